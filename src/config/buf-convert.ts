import { posix } from "node:path";
import type { RuleInfo } from "../core/rule.js";
import { LAYERS, type Layer } from "../core/verdict.js";
import type { BufBreaking, BufModule } from "./buf-file.js";
import { bufRulesOf } from "./buf-rules.js";
import { escapeGlob } from "./globs.js";
import type { Override } from "./model.js";

/** From the most lenient category to the strictest. */
const CATEGORY_LAYERS: ReadonlyMap<string, readonly Layer[]> = new Map([
  ["WIRE", ["wire"]],
  ["WIRE_JSON", ["wire", "json"]],
  ["CSR", ["wire", "json", "source"]],
  ["PACKAGE", ["wire", "json", "source"]],
  ["FILE", ["wire", "json", "source"]],
]);

/** A buf.yaml in the config's own terms. Every glob ends in `.proto`, as buf has no say over other schemas. */
export interface Conversion {
  readonly ignores: readonly string[];
  readonly overrides: readonly Override[];
  /** What did not carry over. */
  readonly caveats: readonly string[];
}

const expand = (ids: readonly string[]): string[] => ids.flatMap((id) => bufRulesOf(id) ?? []);
const covers = (folder: string, path: string): boolean => folder === "." || `${path}/`.startsWith(`${folder}/`);
const foldersOf = ({ includes, path }: BufModule): readonly string[] => (includes.length > 0 ? includes : [path]);

/** A single rule brings in the layers of the most lenient category that holds it. */
function layersOf(ids: readonly string[]): Layer[] {
  const ofRule = (rule: string): readonly Layer[] =>
    [...CATEGORY_LAYERS].find(([category]) => bufRulesOf(category)?.includes(rule))?.[1] ?? [];
  const layers = new Set(ids.flatMap((id) => CATEGORY_LAYERS.get(id) ?? expand([id]).flatMap(ofRule)));
  return LAYERS.filter((layer) => layers.has(layer));
}

/**
 * Our rules of which buf would run no counterpart. One that a category only lacks stays on where it concerns that
 * category's data: whoever asks for WIRE wants to hear of every break on the wire.
 */
function rulesOff(use: readonly string[], except: readonly string[], rules: readonly RuleInfo[]): RuleInfo[] {
  const excepted = new Set(expand(except));
  const used = new Set(expand(use));
  const checked = layersOf(use);
  const whole: Layer[] = layersOf(use.filter((id) => CATEGORY_LAYERS.has(id))).filter((layer) => layer !== "source");
  return rules.filter(({ buf = [], layers }) => {
    const counterparts = expand(buf);
    if (counterparts.length === 0 || !layers.some((layer) => checked.includes(layer))) return false;
    if (counterparts.some((id) => used.has(id) && !excepted.has(id))) return false;
    return counterparts.some((id) => excepted.has(id)) || !layers.some((layer) => whole.includes(layer));
  });
}

function switchedOff(rules: readonly RuleInfo[]): Pick<Override, "rules"> {
  return rules.length > 0 ? { rules: Object.fromEntries(rules.map(({ id }) => [id, "off" as const])) } : {};
}

function usedIds({ use }: BufBreaking): readonly string[] {
  return use.length > 0 ? use : ["FILE"];
}

function caveatsOf(breaking: BufBreaking, rules: readonly RuleInfo[]): string[] {
  const use = usedIds(breaking);
  const exceptions = [...breaking.except, ...breaking.ignoreOnly.keys()];
  const foreign = [...use, ...exceptions].filter((id) => !bufRulesOf(id));
  const off = rulesOff(use, exceptions, rules);
  const stillOn = exceptions.flatMap((id) => {
    const on = rules.filter((rule) => rule.buf?.includes(id) && expand(use).includes(id) && !off.includes(rule));
    return on.length > 0 ? [`${id} is still checked, as a part of ${on.map((rule) => rule.id).join(", ")}`] : [];
  });
  return [...foreign.map((id) => `${id} is not one of buf's own rules, and has no effect`), ...stillOn];
}

function overridesOf(module: BufModule, rules: readonly RuleInfo[], glob: (path: string) => string): Override[] {
  const { breaking } = module;
  if (!breaking) return [];
  const use = usedIds(breaking);
  const off = rulesOff(use, breaking.except, rules);
  const whole: Override = {
    paths: foldersOf(module).map(glob),
    // buf knows no api layer, so leaving it out of a buf.yaml was nobody's choice.
    layers: LAYERS.filter((layer) => layer === "api" || layersOf(use).includes(layer)),
    ...(breaking.ignoreUnstable && { exemptUnstable: true }),
    ...switchedOff(off),
  };
  const parts = withinModule(module, [...breaking.ignoreOnly.values()].flat()).flatMap((path) => {
    const ids = [...breaking.ignoreOnly].filter(([, paths]) => paths.some((other) => covers(other, path)));
    const alsoOff = rulesOff(use, [...breaking.except, ...ids.map(([id]) => id)], rules).filter(
      (rule) => !off.includes(rule),
    );
    return alsoOff.length > 0 ? [{ paths: [glob(path)], ...switchedOff(alsoOff) }] : [];
  });
  return [whole, ...parts];
}

/** A section that the modules share may name paths of other modules, or a folder above this one. */
function withinModule(module: BufModule, paths: readonly string[]): string[] {
  const narrowed = paths.map((path) => (covers(path, module.path) ? module.path : path));
  return [...new Set(narrowed.filter((path) => covers(module.path, path)))];
}

/** `prefix` leads from the folder of the config to that of the buf.yaml. */
export function convertBuf(modules: readonly BufModule[], rules: readonly RuleInfo[], prefix = "."): Conversion {
  const glob = (path: string): string =>
    posix.join(escapeGlob(posix.join(prefix, path)), path.endsWith(".proto") ? "" : "**/*.proto");
  const excluded = modules.flatMap(({ excludes }) => excludes);
  // What one module excludes may be another module.
  const claimed = modules.flatMap(foldersOf).filter((folder) => excluded.some((path) => covers(path, folder)));
  const ignored = modules.flatMap((module) => withinModule(module, module.breaking?.ignore ?? []));
  const outerFirst = modules.toSorted((a, b) => a.path.length - b.path.length);
  return {
    ignores: [...excluded.map(glob), ...claimed.map((folder) => `!${glob(folder)}`), ...ignored.map(glob)],
    overrides: outerFirst.flatMap((module) => overridesOf(module, rules, glob)),
    caveats: [...new Set(modules.flatMap(({ breaking }) => (breaking ? caveatsOf(breaking, rules) : [])))],
  };
}
