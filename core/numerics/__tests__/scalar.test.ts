import { expect, it, vi } from 'vitest';
import { cubicThrough, erfc, findMinimum, findRoot, studentHalfWidth, tabulate } from '../index.ts';

it('finds a root in far fewer steps than bisection, and one at a jump too', () => {
  const smooth = vi.fn((x) => Math.exp(x) - 3);

  expect(findRoot(smooth, -10, 10)).toBeCloseTo(Math.log(3), 10);
  expect(smooth.mock.calls.length).toBeLessThan(16);
  expect(findRoot((x) => (x < 0.3 ? 1 : -1), 0, 1)).toBeCloseTo(0.3, 10);
  expect(() => findRoot(Math.exp, 0, 1)).toThrow('No sign change');
});

it('finds a minimum, and ends where rounding is coarser than the part asked for', () => {
  const far = 1e9 + 3e-4;

  expect(findMinimum(Math.cos, 1, 5)).toBeCloseTo(Math.PI, 5);
  expect(findMinimum((x) => Math.abs(x - far), 1e9, 1e9 + 1e-3)).toBeCloseTo(far, 6);
});

it('interpolates a parabola exactly, and a cubic given its slopes', () => {
  const xs = [0, 1, 2.5, 3];
  const cube = (x) => ({ value: x ** 3, slope: 3 * x * x });

  expect(
    cubicThrough(
      xs,
      xs.map((x) => x * x - x),
    )(0.4),
  ).toBeCloseTo(-0.24, 12);
  expect(tabulate(cube, { low: 0, high: 2, step: 0.5 })(1.2).slope).toBeCloseTo(4.32, 12);
  expect(tabulate(cube, { low: 0, high: 2, step: 0.5 })(3).value).toBeCloseTo(8 + 12, 12);
});

// The values are SciPy's.
it.each([
  [-1, 1.8427007929497148],
  [0.5, 0.4795001221869535],
  [1.5, 0.03389485352468927],
  [5, 1.5374597944280347e-12],
])('has erfc(%d)', (x, expected) => expect(erfc(x) / expected).toBeCloseTo(1, 12));

it.each([
  [1, 12.706],
  [2, 4.303],
  [5, 2.571],
  [30, 2.042],
])("has Student's 95%% point for %d degrees of freedom", (degrees, expected) =>
  expect(studentHalfWidth(0.95, degrees)).toBeCloseTo(expected, 3),
);
