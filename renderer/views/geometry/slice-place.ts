import { extentOf } from '../../../core/formats/plots/scale.ts';
import type { Grid, Values } from './grid.ts';
import { slice } from './surfaces.ts';

/** Slices that show less than this part of a field's range miss what there is to see. */
const LEAST_SEEN = 0.25;

/** Where slices across `axes` start, from 0 to 1: in the middle, or else through the field's peak. */
export function slicePlaces(grid: Grid, values: Values, axes: number[]): number[] {
  const bounds = grid.shownBounds();
  const isShown = grid.shownPoints();
  const whole = extentOf(values, isShown);
  const seen = axes.map((axis) =>
    extentOf(slice(grid, values, axis, (bounds[axis][0] + bounds[axis][1]) / 2).values),
  );
  if (seen.some(({ low, high }) => high - low >= LEAST_SEEN * (whole.high - whole.low)))
    return [0.5, 0.5, 0.5];

  const extreme = -whole.low > whole.high ? whole.low : whole.high;
  const peak = grid.position(isShown.findIndex((own, at) => own > 0 && values[at] === extreme));
  return bounds.map(([low, high], axis) =>
    Math.min(Math.max((peak[axis] - low) / (high - low), 0), 1),
  );
}
