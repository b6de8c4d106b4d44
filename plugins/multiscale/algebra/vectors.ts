// Plain arrays, which threads can be sent and which need no Scope.

export type Values = Float64Array;

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, at) => at);
}

export function productOf(factors: number[]): number {
  return factors.reduce((product, factor) => product * factor, 1);
}

export function largest(values: Iterable<number>): number {
  let most = -Infinity;
  for (const value of values) most = Math.max(most, value);
  return most;
}

/** x + a y */
export function plus(x: Values, a: number, y: ArrayLike<number>): Values {
  const sum = new Float64Array(x.length);
  for (let at = 0; at < x.length; at++) sum[at] = x[at] + a * y[at];
  return sum;
}

/** Copies the runs of `length` values that have the given numbers. */
export function picked<Typed extends Values | Int32Array>(
  all: Typed,
  length: number,
  items: ArrayLike<number>,
  into: Typed,
): Typed {
  for (let at = 0; at < items.length; at++)
    for (let j = 0; j < length; j++) into[at * length + j] = all[items[at] * length + j];
  return into;
}

/** The number of an entry, with the first axis fastest. */
export function entryOf(indices: number[], counts: number[]): number {
  return indices.reduceRight((entry, index, axis) => entry * counts[axis] + index, 0);
}
