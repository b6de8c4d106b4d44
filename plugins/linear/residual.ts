import { combine, multiply, norm, type SparseMatrix, type Vector } from 'debye/numerics';

/** left ← b − A x. Returns ‖left‖ / ‖b‖, or ‖left‖ where b is zero. */
export function findResidual(matrix: SparseMatrix, b: Vector, x: Vector, left: Vector): number {
  multiply(matrix, x, left);
  combine(1, b, -1, left);
  return norm(left) / (norm(b) || 1);
}
