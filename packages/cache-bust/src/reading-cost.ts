/** Roughly how many milliseconds it takes to pass a file of this size through a hash. */
export function readingCost(size: number): number {
  return 0.03 + size / 1e6;
}
