import { append } from "../../core/collections.js";

/** A feature that many candidates share says nothing, and following it would cost quadratic time. */
const COMMON = 16;

export interface Likeness<T> {
  readonly candidate: T;
  readonly shared: number;
}

/** Returns a search for the candidates that share features with a subject, most alike first. */
export function indexByFeatures<T>(
  candidates: Iterable<T>,
  featuresOf: (item: T) => readonly string[],
): (subject: T) => Likeness<T>[] {
  const index = new Map<string, T[]>();
  for (const candidate of candidates) {
    for (const feature of featuresOf(candidate)) append(index, feature, candidate);
  }
  return (subject) => {
    const features = featuresOf(subject);
    const holders = features.map((feature) => index.get(feature) ?? []).filter((group) => group.length <= COMMON);
    const own = new Set(features);
    return [...new Set(holders.flat())]
      .map((candidate) => ({ candidate, shared: featuresOf(candidate).filter((feature) => own.has(feature)).length }))
      .sort((a, b) => b.shared - a.shared);
  };
}
