import { quantile } from 'd3-array';
import { withPrefix } from '../../sdk/format.ts';
import type { Column, Table } from '../../sdk/result.ts';
import { extentOf } from './scale.ts';

/** Values that span more decades than this are first shown on a log axis. */
const LINEAR_DECADES = 2.5;
/** An axis with more quantities than this takes its table's name. */
const MOST_NAMED = 3;
/** Plain numbers that differ by more than this are unlike things. */
const ALIKE_RATIO = 20;
/** More dots than this are a blot. */
const MOST_SCATTERED = 5000;

export interface LabelledTable {
  /** Empty when the table is alone in its plot. */
  label: string;
  table: Table;
}

/** One column against the first, sorted by that. */
export interface Curve {
  label: string;
  column: string;
  x: number[];
  y: number[];
}

/** Columns that share an axis. */
export interface ColumnGroup {
  name: string;
  unit: string;
  columns: string[];
}

function largestOf(values: number[]): number {
  const { low, high } = extentOf(values);
  return Math.max(-low, high);
}

/** Rows that share an abscissa, as on a grid of parameters, make no line. A step shares it by twos. */
export function isScatter(sorted: number[]): boolean {
  return sorted.some((own, at) => own === sorted[at + 2]);
}

/** Not so a single row, or the pixels of a picture. */
export function hasCurves(table: Table): boolean {
  const [first, second] = Object.keys(table);
  if (!second || table[first].values.length < 2) return false;
  const { values } = table[first];
  const isPicture = (first === 'x' && second === 'y') || values.length > MOST_SCATTERED;
  return !(isPicture && isScatter(values.toSorted((a, b) => a - b)));
}

/** The columns after the first, by their unit. Without one, only their name or size tells what belongs together. */
export function columnGroups(table: Table, fallback: string): ColumnGroup[] {
  const stemOf = (column: string) => column.split('.')[0];
  function isAlike(one: string, other: string): boolean {
    if (table[one].unit !== table[other].unit) return false;
    if (table[one].unit !== '' || stemOf(one) === stemOf(other)) return true;
    const sizes = [one, other].map((column) => largestOf(table[column].values));
    return Math.max(...sizes) <= ALIKE_RATIO * Math.min(...sizes);
  }

  const groups: string[][] = [];
  for (const column of Object.keys(table).slice(1)) {
    const group = groups.find(([first]) => isAlike(first, column));
    if (group) group.push(column);
    else groups.push([column]);
  }
  return groups.map((columns) => {
    const stems = [...new Set(columns.map(stemOf))];
    const shared = stems.length <= MOST_NAMED ? stems.join(', ') : fallback;
    return {
      name: columns.length === 1 ? columns[0] : shared,
      unit: table[columns[0]].unit,
      columns,
    };
  });
}

/** Where values change sign, the few that lie by the crossing do not count. */
export function spansDecades({ values }: Pick<Column, 'values'>): boolean {
  const { low, high, least } = extentOf(values);
  const small = low < 0 && high > 0 ? quantile(values, 0.25, Math.abs) || least : least;
  return Math.max(-low, high) > small * 10 ** LINEAR_DECADES;
}

/** A linear axis counts in a multiple of its unit, such as nA, where its numbers would need exponents. */
export function axisUnit(unit: string, lists: number[][], isLog = false) {
  const largest = Math.max(0, ...lists.map(largestOf));
  const needsPrefix = !isLog && (largest < 0.1 || largest >= 1e5);
  return (needsPrefix && withPrefix(largest, unit)) || { unit, factor: 1 };
}

/** The columns that add nothing at first sight: one that mirrors another, or is dwarfed by one throughout. */
export function redundantColumns(table: Table, columns: string[]): string[] {
  const total = (name: string) => table[name].values.reduce((sum, value) => sum + (value || 0), 0);
  const everywhere = (
    name: string,
    other: string,
    test: (own: number, theirs: number) => boolean,
  ) =>
    table[name].values.every(
      (own, row) => Number.isNaN(own) || test(own, table[other].values[row]),
    );
  const mirrors = (own: number, theirs: number) => Math.abs(own + theirs) <= 1e-2 * Math.abs(own);
  const isDwarfed = (own: number, theirs: number) => Math.abs(own) < 1e-3 * Math.abs(theirs);
  return columns.filter((name) =>
    columns.some(
      (other) =>
        (total(name) < total(other) && everywhere(name, other, mirrors)) ||
        (total(other) !== 0 && everywhere(name, other, isDwarfed)),
    ),
  );
}

/** The curves of the given columns, from each table that has them against the first table's abscissa. */
export function curvesOf(tables: LabelledTable[], columns: string[]): Curve[] {
  const [abscissa] = Object.keys(tables[0].table);
  return tables
    .filter(({ table }) => Object.hasOwn(table, abscissa))
    .flatMap(({ label, table }) => {
      const all = table[abscissa].values;
      const rows = [...all.keys()]
        .filter((row) => Number.isFinite(all[row]))
        .sort((a, b) => all[a] - all[b]);
      const x = rows.map((row) => all[row]);
      return columns
        .filter((column) => table[column]?.unit === tables[0].table[column].unit)
        .map((column) => ({
          label: label ? `${column}, ${label}` : column,
          column,
          x,
          y: rows.map((row) => table[column].values[row]),
        }));
    });
}

/** A curve as log axes can show it: in magnitude, and without zeros. */
export function onAxes(curve: Curve, isLog: { x: boolean; y: boolean }): Curve {
  const first = isLog.x ? curve.x.filter((value) => value <= 0).length : 0;
  const y = curve.y.slice(first);
  return {
    ...curve,
    x: curve.x.slice(first),
    y: isLog.y ? y.map((value) => Math.abs(value) || NaN) : y,
  };
}

/** Curves as one table. Each run has its own abscissa, since they need not agree. */
export function curvesToTable(
  curves: Curve[],
  abscissa: { name: string; unit: string },
  unit: string,
): Table {
  const table: Table = {};
  curves.forEach(({ label, column, x, y }, at) => {
    if (x !== curves[at - 1]?.x)
      table[abscissa.name + label.slice(column.length)] = { unit: abscissa.unit, values: x };
    table[label] = { unit, values: y };
  });
  return table;
}
