import { interpolateViridis } from 'd3-scale-chromatic';
import type { Chart, ChartAxis } from '../../sdk/finding.ts';
import { withUnit } from '../../sdk/format.ts';
import { axisUnit } from './curves.ts';
import type { Figure, PlotAxis, Range, Theme } from './figure.ts';
import { extentOf, fieldScale } from './scale.ts';
import { figureToSvg } from './svg.ts';

/** Curves keep this part of their range clear of the frame. */
const MARGIN = 0.04;
const MOST_SAMPLES = 15;
/** A map counts as negative if it rises above zero by less than this part of its depth. */
const SLIGHT_RISE = 0.1;

function shown({ isLog }: ChartAxis, values: number[]): number[] {
  return isLog ? values.map((value) => Math.abs(value) || NaN) : values;
}

function axisOf({ name, unit, isLog = false }: ChartAxis, values: number[]): PlotAxis {
  const isMagnitude = isLog && values.some((value) => value < 0);
  return { label: withUnit(isMagnitude ? `|${name}|` : name, unit), isLog };
}

function rangeOf(axis: ChartAxis, values: number[], margin: number): Range {
  const { low, high } = extentOf(shown(axis, values));
  if (!axis.isLog) return [low - margin * (high - low), high + margin * (high - low)];
  const factor = Math.max(high / low || 1, 1.5) ** margin;
  return high > 0 ? [low / factor, high * factor] : [1, 10];
}

/** The edges of the cells around ascending values. */
function edgesOf({ isLog }: ChartAxis, values: number[]): number[] {
  const between = (a: number, b: number) => (isLog ? Math.sqrt(a * b) : (a + b) / 2);
  const inner = values.slice(1).map((value, at) => between(values[at], value));
  const mirrored = (end: number, edge = end) => (isLog ? (end * end) / edge : 2 * end - edge);
  const [first, last] = [values[0], values[values.length - 1]];
  // A few values are samples, each amid its cell. Many are a field, which ends where they do.
  return values.length > MOST_SAMPLES
    ? [first, ...inner, last]
    : [mirrored(first, inner[0]), ...inner, mirrored(last, inner.at(-1))];
}

function heatMap(
  chart: Chart,
  { x, y, values, color }: Required<Chart>['map'],
): Pick<Figure, 'patches' | 'colorBar'> {
  const { unit, factor } = axisUnit(color.unit, [values], color.isLog);
  const sizes = shown(color, values).map((value) => value / factor);
  const extent = extentOf(sizes);
  // In a negative map too, the largest in size is the brightest.
  const isNegative = extent.high < -SLIGHT_RISE * extent.low;
  const colorAt = (position: number) => interpolateViridis(isNegative ? 1 - position : position);
  const scale = fieldScale(extent, { isLog: color.isLog ?? false, isCentred: false });
  const [xs, ys] = [edgesOf(chart.x, x), edgesOf(chart.y, y)];
  const patches = sizes.flatMap((size, at) => {
    const [i, j] = [at % x.length, Math.floor(at / x.length)];
    const corners: [number, number][] = [
      [xs[i], ys[j]],
      [xs[i + 1], ys[j]],
      [xs[i + 1], ys[j + 1]],
      [xs[i], ys[j + 1]],
    ];
    return Number.isFinite(size) ? { corners, color: colorAt(scale.toUnit(size)) } : [];
  });
  return {
    patches,
    colorBar: { label: axisOf({ ...color, unit }, values).label, scale, colorAt },
  };
}

function prefixed(chart: Chart, key: 'x' | 'y'): Chart {
  if (chart.map) return chart;
  const lists = chart.series.map((own) => own[key]);
  const { unit, factor } = axisUnit(chart[key].unit, lists, chart[key].isLog);
  const series = chart.series.map((own) => ({
    ...own,
    [key]: own[key].map((value) => value / factor),
  }));
  return { ...chart, [key]: { ...chart[key], unit }, series };
}

/** A picture of a place keeps its proportions. */
function showsSpace({ x, y }: Chart): boolean {
  return x.unit === y.unit && [x, y].every(({ name, isLog }) => /^[xyz]$/.test(name) && !isLog);
}

export function chartToSvg(given: Chart, theme: Theme = 'light'): string {
  const chart = prefixed(prefixed(given, 'x'), 'y');
  const { series, map } = chart;
  const all = (key: 'x' | 'y') => [
    ...series.flatMap((own) => own[key]),
    ...(map ? edgesOf(chart[key], map[key]) : []),
  ];
  const isWhole = (key: 'x' | 'y') =>
    chart[key].unit === '' &&
    [...series.flatMap((own) => own[key]), ...(map?.[key] ?? [])].every(Number.isInteger);
  const figure: Figure = {
    x: { ...axisOf(chart.x, all('x')), isWhole: isWhole('x') },
    y: { ...axisOf(chart.y, all('y')), isWhole: isWhole('y') },
    isToScale: showsSpace(chart),
    // Blue would be lost on a map.
    curves: series.map((own, at) => ({
      ...own,
      x: shown(chart.x, own.x),
      y: shown(chart.y, own.y),
      colorIndex: map ? at + 1 : at,
    })),
    ...(map && heatMap(chart, map)),
  };
  const margin = map ? 0 : MARGIN;
  const ranges = { x: rangeOf(chart.x, all('x'), margin), y: rangeOf(chart.y, all('y'), margin) };
  return figureToSvg(figure, ranges, theme);
}
