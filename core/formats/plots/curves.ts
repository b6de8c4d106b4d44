import type { Column, Table } from '../../sdk/result.ts';
import { extentOf } from './scale.ts';

/** Values that span more decades than this are first shown on a log axis. */
const LINEAR_DECADES = 2.5;
/** An axis with more quantities than this takes its table's name. */
const MOST_NAMED = 2;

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

/** The columns after the first, by their unit, each group with a name. */
export function columnGroups(
  table: Table,
  fallback: string,
): { name: string; unit: string; columns: string[] }[] {
  const byUnit = Map.groupBy(Object.keys(table).slice(1), (name) => table[name].unit);
  return [...byUnit].map(([unit, columns]) => {
    const stems = [...new Set(columns.map((name) => name.split('.')[0]))];
    const shared = stems.length <= MOST_NAMED ? stems.join(', ') : fallback;
    return { name: columns.length === 1 ? columns[0] : shared, unit, columns };
  });
}

export function spansDecades({ values }: Pick<Column, 'values'>): boolean {
  const { low, high, least } = extentOf(values);
  return Math.max(-low, high) > least * 10 ** LINEAR_DECADES;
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
