// A study and its result as one HTML file, with no script and nothing to fetch.
import type { Chart, Finding } from '../sdk/finding.ts';
import { formatNumber, formatQuantity, withUnit } from '../sdk/format.ts';
import type { Preview, Result, Table } from '../sdk/result.ts';
import { typedForm } from '../sdk/ui/number-text.ts';
import { chartToSvg } from './plots/chart.ts';
import {
  columnGroups,
  curvesOf,
  hasCurves,
  redundantColumns,
  spansDecades,
} from './plots/curves.ts';
import { meshSections } from './plots/sections.ts';
import { escapeXml } from './xml.ts';

/** A larger table is only named: it belongs in a CSV file. */
const MOST = { rows: 50, columns: 10 };

const STYLE = `
@page { margin: 16mm; }
body { max-width: 180mm; margin: 24px auto; color: #1c222b; font: 10pt/1.45 system-ui, sans-serif; }
h1 { margin: 0; font-size: 20pt; }
h2 { margin: 1.4em 0 0.5em; border-bottom: 1px solid #bbb; font-size: 13pt; }
h2, h3, figcaption { break-after: avoid; }
figure, tr, dl div { break-inside: avoid; }
figure { margin: 0 0 1em; }
figure svg { display: block; width: 72%; height: auto; margin: 0.4em auto 0; }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 4mm; }
.pair svg { width: 100%; }
.muted { color: #565f6d; }
.warning { padding-left: 8px; border-left: 3px solid #c77700; }
dl { columns: 2; column-gap: 10mm; margin: 0; }
dl.wide { columns: 1; }
dl div { display: flex; justify-content: space-between; gap: 6mm; border-bottom: 1px solid #eee; }
dd { margin: 0; text-align: right; overflow-wrap: anywhere; }
table { width: 100%; border-collapse: collapse; font-size: 8pt; }
th, td { padding: 1px 4px; border-bottom: 1px solid #eee; text-align: right; overflow-wrap: anywhere; }
@media print { body { margin: 0 auto; } }`;

export interface ReportParts {
  name: string;
  solver: string;
  input: unknown;
  result: Pick<Result, 'scalars' | 'tables' | 'warnings' | 'findings' | 'failure'>;
  /** Which plugin ran it, and when. */
  provenance: string;
  preview?: Pick<Preview, 'mesh' | 'markers'>;
}

function element(tag: string, text: string, className?: string): string {
  return `<${tag}${className ? ` class="${className}"` : ''}>${escapeXml(text)}</${tag}>`;
}

function section(title: string, parts: string[]): string[] {
  return parts.length > 0 ? [element('h2', title), ...parts] : [];
}

function figure(caption: string, svg = ''): string {
  return `<figure>${element('figcaption', caption)}${svg}</figure>`;
}

function list(entries: [string, string][], className = ''): string[] {
  const rows = entries.map(
    ([name, value]) => `<div>${element('dt', name)}${element('dd', value)}</div>`,
  );
  return rows.length > 0 ? [`<dl class="${className}">`, ...rows, '</dl>'] : [];
}

function inline(value: unknown): string {
  if (typeof value !== 'object' || !value) return typedForm(value);
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  return Object.entries(value)
    .map(([key, own]) => `${key} ${inline(own)}`)
    .join(', ');
}

/** A row for each part of the input that is small enough for a line. */
function settings(value: unknown, path: string[] = []): [string, string][] {
  const children = typeof value === 'object' && value ? Object.entries(value) : [];
  const isFlat = (own: unknown) =>
    typeof own !== 'object' ||
    (Array.isArray(own) && own.flat().every((item) => typeof item !== 'object'));
  if (path.length > 0 && children.every(([, own]) => isFlat(own)))
    return [[path.join('.'), inline(value)]];
  const plain = path.length > 0 ? children.filter(([, own]) => isFlat(own)) : [];
  return [
    ...(plain.length > 0 ? settings(Object.fromEntries(plain), path) : []),
    ...children
      .filter((child) => !plain.includes(child))
      .flatMap(([key, own]) => settings(own, [...path, key])),
  ];
}

/** For a solver that has no findings of its own: each table's columns, by their unit. */
function plotsOf(name: string, table: Table): Finding[] {
  if (!hasCurves(table)) return [];
  const [[abscissa, first]] = Object.entries(table);
  return columnGroups(table, name).map(({ name: shown, unit, columns }) => {
    const redundant = redundantColumns(table, columns);
    const series = curvesOf(
      [{ label: '', table }],
      columns.filter((column) => !redundant.includes(column)),
    );
    const chart: Chart = {
      x: {
        name: abscissa,
        unit: first.unit,
        isLog: first.values.every((value) => value > 0) && spansDecades(first),
      },
      y: { name: shown, unit, isLog: series.some(({ y }) => spansDecades({ values: y })) },
      series,
    };
    return { text: `${shown} against ${abscissa}`, chart };
  });
}

function dataTable(name: string, table: Table): string[] {
  const columns = Object.entries(table);
  const rowCount = columns[0]?.[1].values.length ?? 0;
  if (rowCount > MOST.rows || columns.length > MOST.columns) {
    const note = `${rowCount} rows of ${columns.length} columns: export the result to get them as CSV.`;
    return [element('h3', name), element('p', note, 'muted')];
  }
  const head = columns.map(([column, { unit }]) => element('th', withUnit(column, unit)));
  const rows = Array.from({ length: rowCount }, (_, row) =>
    columns.map(([, { values }]) => element('td', formatNumber(values[row]))),
  );
  return [
    element('h3', name),
    `<table><thead><tr>${head.join('')}</tr></thead>`,
    ...rows.map((cells) => `<tr>${cells.join('')}</tr>`),
    '</table>',
  ];
}

export function reportToHtml({
  name,
  solver,
  input,
  result,
  provenance,
  preview,
}: ReportParts): string {
  const tables = Object.entries(result.tables);
  const findings = result.findings ?? tables.flatMap((entry) => plotsOf(...entry));
  const cautions = [...(result.failure ? [result.failure] : []), ...result.warnings];
  const sections = preview?.mesh?.regions ? meshSections(preview.mesh, preview.markers) : [];
  const figures = Object.entries(result.scalars).map(([own, { value, unit }]): [string, string] => [
    own,
    formatQuantity(value, unit),
  ]);
  return [
    '<!doctype html><html lang="en"><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    element('title', name),
    `<style>${STYLE}</style>`,
    element('h1', name),
    element('p', `${solver}, ${provenance}`, 'muted'),
    ...cautions.map((caution) => element('p', caution, 'warning')),
    ...section(
      'Device',
      sections.length > 0
        ? [
            '<div class="pair">',
            ...sections.map(({ caption, svg }) => figure(caption, svg)),
            '</div>',
          ]
        : [],
    ),
    ...section('Figures', list(figures)),
    ...section(
      'Results',
      findings.map(({ text, chart }) => figure(text, chart && chartToSvg(chart))),
    ),
    ...section('Settings', [
      ...list(settings(input), 'wide'),
      element('p', 'All others are at their defaults.', 'muted'),
    ]),
    ...section(
      'Tables',
      tables.flatMap((entry) => dataTable(...entry)),
    ),
    '</html>\n',
  ].join('\n');
}
