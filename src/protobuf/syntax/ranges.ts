import type { NumberRange } from "../model.js";

export const sortedRanges = (ranges: readonly NumberRange[]): NumberRange[] =>
  ranges.toSorted((a, b) => a.from - b.from);

/** Finds the range that holds a number, among ranges that do not overlap. */
export function rangeFinder(ranges: readonly NumberRange[]): (number: number) => NumberRange | undefined {
  const sorted = sortedRanges(ranges);
  return (number) => {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const range = sorted[middle] as NumberRange;
      if (number < range.from) high = middle;
      else if (number > range.to) low = middle + 1;
      else return range;
    }
    return undefined;
  };
}
