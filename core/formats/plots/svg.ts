import type { Series } from '../../sdk/finding.ts';
import { formatTicks } from '../../sdk/format.ts';
import { escapeXml } from '../xml.ts';
import {
  curveColor,
  type Figure,
  MOST_MARKED_POINTS,
  type PlotAxis,
  type Range,
  type Theme,
} from './figure.ts';
import { linearScale, logScale, type Scale } from './scale.ts';

const [LEFT, TOP, WIDTH, HEIGHT] = [90, 20, 600, 380];
/** A shape that is longer than this, for its height, is stretched to fill the frame. */
const LONGEST_TO_SCALE = 3.5;
const LEGEND = { gap: 64, line: 20, letter: 8.2 };
const COLOR_BAR = { gap: 16, width: 14, room: 110, steps: 38 };

const INKS = {
  light: { paper: '#ffffff', grid: '#dddddd', frame: '#555555', text: '#1c222b' },
  dark: { paper: '#16191f', grid: '#363c48', frame: '#a3acba', text: '#e4e7ec' },
};

interface Frame {
  left: number;
  bottom: number;
  width: number;
  height: number;
}

type Place = (x: number, y: number) => string;

function text(x: number, y: number, content: string, attributes = 'text-anchor="middle"'): string {
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${attributes}>${escapeXml(content)}</text>`;
}

function upright(x: number, { height }: Frame, content: string): string {
  return text(-TOP - height / 2, x, content, 'text-anchor="middle" transform="rotate(-90)"');
}

function tickLabels(scale: Scale, draw: (position: number, label: string) => string[]): string[] {
  return formatTicks(scale.ticks).flatMap((label, at) =>
    draw(scale.toUnit(scale.ticks[at]), label),
  );
}

function drawCurve(
  { x, y, style, colorIndex, isBare }: Figure['curves'][number],
  place: Place,
  theme: Theme,
): string {
  const isDrawn = (row: number) => Number.isFinite(x[row] + y[row]);
  const rows = [...y.keys()].filter(isDrawn);
  const line =
    style === 'points'
      ? []
      : rows.map((row) => (isDrawn(row - 1) ? 'L' : 'M') + place(x[row], y[row]));
  const isMarked =
    style === 'points' || (!isBare && style !== 'area' && y.length <= MOST_MARKED_POINTS);
  const dots = isMarked ? rows.map((row) => `M${place(x[row], y[row])}h0`).join('') : '';
  const fill =
    style === 'area' ? ` fill="${curveColor(colorIndex, theme)}" fill-opacity="0.25"` : '';
  // A lone point is meant to be found.
  const isLone = style === 'points' && rows.length === 1;
  const halo = isLone ? `<path d="${dots}" stroke-width="17" stroke="${INKS[theme].paper}"/>` : '';
  return (
    `<g fill="none" stroke="${curveColor(colorIndex, theme)}" stroke-linecap="round">${halo}` +
    `<path d="${line.join('')}" stroke-width="2"${fill}/><path d="${dots}" stroke-width="${isLone ? 12 : 6}"/></g>`
  );
}

function drawColorBar(
  { label, scale, colorAt }: Required<Figure>['colorBar'],
  frame: Frame,
): string[] {
  const { gap, width, room, steps } = COLOR_BAR;
  const { bottom, height } = frame;
  const left = frame.left + frame.width + gap;
  const bands = Array.from({ length: steps }, (_, at) => {
    const size = `width="${width}" height="${height / steps}"`;
    return `<rect x="${left}" y="${bottom - (height * (at + 1)) / steps}" ${size} fill="${colorAt((at + 0.5) / steps)}" shape-rendering="crispEdges"/>`;
  });
  const labels = tickLabels(scale, (position, own) => [
    text(left + width + 5, bottom + 4 - height * position, own, ''),
  ]);
  return [...bands, ...labels, upright(left + room - 4, frame, label)];
}

function drawKey(x: number, y: number, style: Series['style'], color: string): string {
  const shape = {
    line: `<path d="M${x} ${y - 6.5}h15v3h-15z"`,
    points: `<circle cx="${x + 8}" cy="${y - 5}" r="4.5"`,
    area: `<path d="M${x + 2} ${y - 11}h12v12h-12z"`,
  }[style ?? 'line'];
  return `${shape} fill="${escapeXml(color)}"/>`;
}

/** Entries flow like words. */
function drawLegend(
  { curves, swatches = [] }: Figure,
  { left, bottom }: Frame,
  theme: Theme,
): { parts: string[]; bottom: number } {
  const entries = [
    ...swatches.map((own) => ({ ...own, style: 'area' as const })),
    ...curves.map(({ label, colorIndex, style }) => ({
      label,
      color: curveColor(colorIndex, theme),
      style,
    })),
  ];
  let [x, y] = [left, bottom + LEGEND.gap];
  const parts = entries.flatMap(({ label, color, style }) => {
    const width = 36 + LEGEND.letter * label.length;
    if (x > left && x + width > LEFT + WIDTH) [x, y] = [left, y + LEGEND.line];
    x += width;
    return [drawKey(x - width, y, style, color), text(x - width + 20, y, label, '')];
  });
  return { parts, bottom: y + 12 };
}

/** Where the plot's frame lies. One that is to scale gives up some of its width or its height. */
function frameOf({ isToScale }: Figure, { x, y }: { x: Range; y: Range }): Frame {
  const aspect = (x[1] - x[0]) / (y[1] - y[0]);
  const fits = isToScale && Math.max(aspect, 1 / aspect) <= LONGEST_TO_SCALE;
  const width = fits ? Math.min(WIDTH, Math.round(HEIGHT * aspect)) : WIDTH;
  const height = fits ? Math.min(HEIGHT, Math.round(WIDTH / aspect)) : HEIGHT;
  return { left: LEFT + Math.round((WIDTH - width) / 2), width, height, bottom: TOP + height };
}

function scaleOf({ isLog, isWhole }: PlotAxis, range: Range): Scale {
  const scale = isLog ? logScale(...range) : linearScale(...range);
  return isWhole ? { ...scale, ticks: scale.ticks.filter(Number.isInteger) } : scale;
}

/** The figure within the given ranges. */
export function figureToSvg(
  figure: Figure,
  ranges: { x: Range; y: Range },
  theme: Theme = 'light',
): string {
  const ink = INKS[theme];
  const frame = frameOf(figure, ranges);
  const { left, width, height, bottom } = frame;
  const [xScale, yScale] = [scaleOf(figure.x, ranges.x), scaleOf(figure.y, ranges.y)];
  const place: Place = (x, y) =>
    `${(left + width * xScale.toUnit(x)).toFixed(2)} ${(bottom - height * yScale.toUnit(y)).toFixed(2)}`;

  const grid = [
    ...tickLabels(xScale, (position, label) => [
      `<path d="M${left + width * position} ${TOP}v${height}" stroke="${ink.grid}"/>`,
      text(left + width * position, bottom + 18, label),
    ]),
    ...tickLabels(yScale, (position, label) => [
      `<path d="M${left} ${bottom - height * position}h${width}" stroke="${ink.grid}"/>`,
      text(left - 8, bottom + 4 - height * position, label, 'text-anchor="end"'),
    ]),
  ];
  const patches = (figure.patches ?? []).map(({ corners, color }) => {
    const paint = escapeXml(color);
    return `<path d="M${corners.map((corner) => place(...corner)).join('L')}z" fill="${paint}" stroke="${paint}"/>`;
  });
  const legend = drawLegend(figure, frame, theme);
  const paperWidth = LEFT + WIDTH + (figure.colorBar ? COLOR_BAR.gap + COLOR_BAR.room + 6 : 30);
  const area = `x="${left}" y="${TOP}" width="${width}" height="${height}"`;
  // Drawings share a report's page, so clips of one name must have one shape.
  const clip = `area-${width}-${height}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${paperWidth}" height="${legend.bottom}" viewBox="0 0 ${paperWidth} ${legend.bottom}" font-family="sans-serif" font-size="14" fill="${ink.text}">`,
    `<rect width="100%" height="100%" fill="${ink.paper}"/><clipPath id="${clip}"><rect ${area}/></clipPath>`,
    ...grid,
    `<g clip-path="url(#${clip})">`,
    ...patches,
    ...figure.curves.map((curve) => drawCurve(curve, place, theme)),
    '</g>',
    `<rect ${area} fill="none" stroke="${ink.frame}"/>`,
    text(left + width / 2, bottom + 40, figure.x.label),
    upright(left - 74, frame, figure.y.label),
    ...(figure.colorBar ? drawColorBar(figure.colorBar, frame) : []),
    ...legend.parts,
    '</svg>',
  ].join('\n');
}
