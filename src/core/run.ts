import { SchemalintError } from "./errors.js";
import type { Format, Run } from "./format.js";
import type { FormatSummary } from "./report.js";
import type { Detection, FormatName, Observation, ProbeOf, RuleContext, RuleInfo } from "./rule.js";
import type { Settings } from "./settings.js";

/** What the rules found, before policy. Analyses of several bases can be joined. */
export interface Analysis {
  readonly detections: Detection[];
  readonly remarks: Set<string>;
  readonly formats: FormatSummary[];
}

type Check = (subject: unknown, context: RuleContext) => Iterable<Observation>;
type RuleOfAnyShape = RuleInfo & { readonly check: object };

export function emptyAnalysis(): Analysis {
  return { detections: [], remarks: new Set(), formats: [] };
}

function checksByKind(rules: readonly RuleOfAnyShape[]): Map<PropertyKey, { id: string; check: Check }[]> {
  const checks = new Map<PropertyKey, { id: string; check: Check }[]>();
  for (const { id, check: visitors } of rules) {
    for (const [kind, check] of Object.entries(visitors))
      checks.set(kind, [...(checks.get(kind) ?? []), { id, check }]);
  }
  return checks;
}

/** Connects a format to its rules. What they find is added to `analysis`. */
export function startRun<F extends FormatName>(
  format: Format<F>,
  rules: readonly RuleOfAnyShape[],
  settings: Settings,
  analysis: Analysis,
): Run<F> {
  const checks = checksByKind(rules);
  const collect = (kind: PropertyKey, subject: unknown, into: Detection[]): Detection[] => {
    for (const { id, check } of checks.get(kind) ?? []) {
      try {
        for (const observation of check(subject, settings))
          into.push({ ...observation, rule: id, format: format.name });
      } catch (error) {
        if (error instanceof SchemalintError) throw error;
        throw new SchemalintError(`rule ${id} failed: ${error instanceof Error ? error.message : String(error)}`);
      }
    }
    return into;
  };
  return {
    settings,
    visit: (kind, subject) => void collect(kind, subject, analysis.detections),
    inspect: (kind, subject) => collect(kind, subject, []) as Detection<ProbeOf<F>>[],
    remark: (text) => void analysis.remarks.add(text),
    skipBrokenOld: (error, at) =>
      void collect("unreadableBase", { error, at, layers: format.layers }, analysis.detections),
  };
}
