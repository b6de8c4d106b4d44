import { addScaled, norm, Scope, type SparseMatrix, type Vector } from 'debye/numerics';
import type { LinearSystem, PreparedLinearSolver } from 'debye/sdk';
import type { NamedMethod } from './general/choice.ts';
import { findResidual } from './residual.ts';

const MOST_ROUNDS = 6;
/** A larger residual may come of a singular matrix, whose x grows until rounding hides b. */
const MOST_ROUNDING = 1e-3;

export interface Task {
  matrix: SparseMatrix;
  b: Vector;
  tolerance: number;
  /** What the method is given: that matrix, or a regular one with one of its solutions. */
  system: LinearSystem;
}

export interface Attempt {
  name: string;
  x: Float64Array;
  iterations: number;
  /** ‖b − A x‖ / ‖b‖ */
  residual: number;
  seconds: number;
  /** What the method said of its error, and when. */
  history: { seconds: number; reduction: number }[];
  /** Why it gave up, if it did. */
  error?: Error;
}

/** A method may measure its error in its own way, so it is asked again for what is left of the true residual. */
export function attempt(
  { name, solver }: NamedMethod,
  { matrix, b, tolerance, system }: Task,
  onSign: () => void,
): Attempt {
  using scope = new Scope();
  const start = performance.now();
  const elapsed = () => (performance.now() - start) / 1000;
  const [x, left, step] = [scope.reals(b.length), scope.reals(b), scope.reals(b.length)];
  const found: Attempt = {
    name,
    x: x.slice(),
    iterations: 0,
    residual: Number(norm(b) > 0),
    seconds: 0,
    history: [],
  };
  let prepared: PreparedLinearSolver | undefined;
  try {
    prepared = solver.prepare(system);
    // By how much the method's own measure has flattered it.
    let flattery = 1;
    for (let round = 0; round < MOST_ROUNDS && found.residual > tolerance; round++) {
      const before = found.residual;
      const asked = Math.min(tolerance / before / flattery, 0.1);
      const { iterations, converged } = prepared.solve(left, step, asked, (reduction) => {
        found.history.push({ seconds: elapsed(), reduction: before * reduction });
        onSign();
      });
      found.iterations += iterations;
      addScaled(1, step, x);
      const residual = findResidual(matrix, b, x, left);
      flattery = 3 * Math.max(residual / before / asked, 1);
      if (residual < before) Object.assign(found, { residual, x: x.slice() });
      if (!converged || !(residual < 0.9 * before)) break;
    }
  } catch (error) {
    found.error = error as Error;
  } finally {
    prepared?.dispose();
  }
  return { ...found, seconds: elapsed() };
}

/** Whether the residual is no more than the rounding of x leaves: ε ‖ |A| |x| ‖. */
export function isAtRounding({ x, residual }: Attempt, { matrix, b }: Task): boolean {
  const { size, rowStart, columns, values } = matrix;
  let squares = 0;
  for (let row = 0; row < size; row++) {
    let bulk = 0;
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++)
      bulk += Math.abs(values[at] * x[columns[at]]);
    squares += bulk ** 2;
  }
  return residual <= Math.min((Number.EPSILON * Math.sqrt(squares)) / norm(b), MOST_ROUNDING);
}
