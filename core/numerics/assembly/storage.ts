// Products with matrices in other forms than compressed rows.
import { Integers, Reals } from './arrays';

/** y ← y + A x, entry by entry. */
export function addCoordinateProduct(
  count: i32,
  rows: Integers,
  columns: Integers,
  values: Reals,
  x: Reals,
  y: Reals,
): void {
  for (let k = 0; k < count; k++) y[rows[k]] += values[k] * x[columns[k]];
}

/**
 * y ← y + A x, block by block. Each block has its first row, first column and count of entries. `steps`
 * lead from column to column, and one that passes `side` takes the next of `rowSteps` too.
 */
export function addBlockedProduct(
  blockCount: i32,
  side: i32,
  blocks: Integers,
  steps: StaticArray<i16>,
  rowSteps: StaticArray<i16>,
  values: Reals,
  x: Reals,
  y: Reals,
): void {
  let k = 0;
  let jump = 0;
  for (let block = 0; block < blockCount; block++) {
    let row = blocks[3 * block];
    const left = blocks[3 * block + 1];
    let column = 0;
    let sum = 0.0;
    for (const end = k + blocks[3 * block + 2]; k < end; k++) {
      column += steps[k];
      if (column >= side) {
        column -= side;
        y[row] += sum;
        sum = 0;
        row += rowSteps[jump++];
      }
      sum += values[k] * x[left + column];
    }
    y[row] += sum;
  }
}
