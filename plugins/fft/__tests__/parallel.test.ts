import { Scope } from 'debye/numerics';
import { ONE_THREAD } from 'debye/sdk';
import { describe, expect, it } from 'vitest';
import { runHere, withThreads } from '../../../test/support/in-process.ts';
import { planBinaryExchange } from '../bsp/binary-exchange.ts';
import { BspComputer } from '../bsp/computer.ts';
import { groupCyclicSeconds } from '../bsp/cost.ts';
import { planGroupCyclic } from '../bsp/group-cyclic.ts';
import { relativeError } from '../relative-error.ts';
import solver from '../solvers/parallel.ts';
import { transformArray } from '../transforms/arrays.ts';
import { directSum, errorOf, randomValues } from './support.ts';

function transformWith(shape, planOf, samples, sign, threads = ONE_THREAD) {
  using scope = new Scope();
  using computer = new BspComputer(shape, threads);
  return computer.run(planOf(scope, shape), samples, sign).transform;
}

const groupCyclic =
  (layout, isBalanced = false) =>
  (scope, shape) =>
    planGroupCyclic(scope, shape, { layout, isBalanced });

describe('the group-cyclic transform', () => {
  it.each([
    ['block', false, 1],
    ['block', true, -1],
    ['cyclic', false, -1],
    ['cyclic', true, 1],
  ])('is the sequential one for every p < N (%s, balanced: %s)', (layout, isBalanced, sign) => {
    for (let points = 4; points <= 512; points *= 2) {
      const samples = randomValues(2 * points);
      const exact = transformArray(samples, { kind: 'complex', counts: [points], axes: [0], sign });
      for (let processors = 1; processors < points; processors *= 2) {
        const ours = transformWith(
          { points, processors },
          groupCyclic(layout, isBalanced),
          samples,
          sign,
        );
        expect(relativeError(ours, exact), `${points}, ${processors}`).toBeLessThan(1e-14);
      }
    }
  });

  it('gives the same bits on two threads as on one', () => {
    const [shape, samples] = [{ points: 1024, processors: 64 }, randomValues(2048)];
    const [one, two] = [ONE_THREAD, withThreads(2)].map((threads) =>
      transformWith(shape, groupCyclic('block'), samples, -1, threads),
    );
    expect(two).toEqual(one);
  });

  it("has the phases of Inda and Bisseling's Figure 1", async () => {
    const { scalars, tables, findings } = await runHere(solver, { points: 32, processors: 8 });
    const owners = findings[0].chart.map.values;

    expect(tables.supersteps.group.values.filter(Number.isFinite)).toEqual([1, 4, 8]);
    expect(scalars.permutations.value).toBe(4);
    expect([0, 1, 2].map((phase) => owners[32 * phase + 21])).toEqual([5, 5, 5]);
    expect([0, 1, 2].map((phase) => owners[32 * phase + 14])).toEqual([3, 2, 6]);
  });

  it.each([
    ['block', 3],
    ['cyclic', 1],
  ])('needs, with the %s layout, %i permutations that each send half', async (layout, count) => {
    const { tables } = await runHere(solver, { points: 512, processors: 2, layout });
    expect(tables.supersteps.wordsSent.values.filter(Boolean)).toEqual(Array(count).fill(256));
  });

  it.each([
    [65536, 2, 1.14, 479, 70.3],
    [65536, 64, 3.05, 3861, 2.9],
    [512, 32, 2.77, 2024, 0.26],
    [512, 64, 3.05, 3861, 0.46],
  ])(
    "costs what the paper's Table 3 predicts for %i points on %i",
    (points, processors, gap, latency, milliseconds) => {
      const seconds = groupCyclicSeconds({ points, processors }, 'block', {
        speed: 34.9e6,
        gap,
        latency,
      });
      expect(errorOf(1e3 * seconds, milliseconds)).toBeLessThan(0.02);
    },
  );

  it('adds its supersteps up to that cost, and transforms given samples', async () => {
    const machine = { speed: 34.9e6, gap: 3.05, latency: 3861 };
    const { scalars, tables } = await runHere(solver, {
      values: Array(512).fill(1),
      processors: 64,
      machine,
    });
    expect(errorOf(scalars.predictedTime.value, 0.46e-3)).toBeLessThan(0.02);
    expect(tables.transform.real.values.slice(0, 2)).toEqual([512, 0]);
  });
});

it.each([[[8, 9]], [[0, 1]], [[6, 3]]])(
  'the binary exchange is the direct sum with the processor in the bits %j',
  (bits) => {
    const samples = randomValues(2048);
    const planOf = (scope, shape) => planBinaryExchange(scope, shape, bits);
    const ours = transformWith({ points: 1024, processors: 4 }, planOf, samples, 1, withThreads(2));
    expect(relativeError(ours, directSum(samples, [1024], 1))).toBeLessThan(1e-14);
  },
);

it.each([
  [{ points: 8, processors: 8 }, /processors: Too many/],
  [{ points: 12 }, /points: Use a power of two/],
  [{ values: [1, 2, 3] }, /values: There are 3 samples/],
  [{ imaginaryValues: [1, 2, 3, 4] }, /values: There are no samples/],
])('fft.parallel refuses %j', async (input, message) => {
  await expect(runHere(solver, input)).rejects.toThrow(message);
});
