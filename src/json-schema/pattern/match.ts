import { GaveUp, inTime } from "../budget.js";

const TIME_LIMIT_MS = 1000;
/** Short enough that even exponential backtracking ends soon. */
const HARMLESS_LENGTH = 10;

interface Matcher {
  readonly regex: RegExp;
  /** The longest text that is matched without a time limit. */
  readonly freeLength: number;
  timedOut: boolean;
}

const matchers = new Map<string, Matcher>();

/** With Unicode, as the specification asks, unless the pattern is valid only without. Throws if it is invalid. */
export function toRegExp(pattern: string): RegExp {
  try {
    return new RegExp(pattern, "u");
  } catch {
    return new RegExp(pattern);
  }
}

function freeLengthOf(pattern: string): number {
  const repeats = pattern.match(/[*+?{|]/g)?.length ?? 0;
  if (repeats > 12) return 0;
  return repeats > 3 || /\)[*+{]/.test(pattern) ? HARMLESS_LENGTH : 100;
}

/** Throws `GaveUp` where the pattern backtracks without end. */
export function matches(pattern: string, text: string): boolean {
  let matcher = matchers.get(pattern);
  if (!matcher) {
    matcher = { regex: toRegExp(pattern), freeLength: freeLengthOf(pattern), timedOut: false };
    matchers.set(pattern, matcher);
  }
  if (text.length <= matcher.freeLength) return matcher.regex.test(text);
  const { regex } = matcher;
  const result = matcher.timedOut ? undefined : inTime(TIME_LIMIT_MS, () => regex.test(text));
  if (result !== undefined) return result;
  matcher.timedOut = true;
  throw new GaveUp(`the pattern \`${pattern}\` takes too long to match`);
}
