import type { Series } from '../../sdk/finding.ts';
import type { Scale } from './scale.ts';

export interface PlotAxis {
  label: string;
  isLog: boolean;
  /** It counts things, and has no ticks between whole numbers. */
  isWhole?: boolean;
}

/** All that a plot shows, on the screen or in a file. */
export interface Figure {
  x: PlotAxis;
  y: PlotAxis;
  /** A length is drawn the same along both axes. Only files show it so. */
  isToScale?: boolean;
  /** A bare one has no marks at its points, however few. */
  curves: (Series & { colorIndex: number; isBare?: boolean })[];
  /** Filled polygons beneath the curves, and what their colours mean. Only files show them. */
  patches?: { corners: [number, number][]; color: string }[];
  swatches?: { label: string; color: string }[];
  colorBar?: { label: string; scale: Scale; colorAt(position: number): string };
}

export type Theme = keyof typeof COLORS;

export type Range = [number, number];

/** Okabe and Ito's colours, which those with colour blindness can tell apart, tuned for each background. */
const COLORS = {
  light: ['#0068b3', '#d55e00', '#00865f', '#b8508c', '#9a7200', '#3f9fd6', '#555555'],
  dark: ['#56b4e9', '#f0903c', '#2fc79a', '#e08fbd', '#e6d84a', '#8f9bff', '#bbbbbb'],
};

export function curveColor(index: number, theme: Theme): string {
  return COLORS[theme][index % COLORS[theme].length];
}

/** Curves this short show each point. */
export const MOST_MARKED_POINTS = 40;
