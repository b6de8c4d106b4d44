/** ‖ours − exact‖ / ‖exact‖, or ‖ours‖ where that is zero. */
export function relativeError(ours: ArrayLike<number>, exact: ArrayLike<number>): number {
  let [miss, size] = [0, 0];
  for (let at = 0; at < exact.length; at++) {
    miss += (ours[at] - exact[at]) ** 2;
    size += exact[at] ** 2;
  }
  return Math.sqrt(miss / (size || 1));
}
