import type { AnyRule } from "../core/rule.js";
import { defaultSettings, type Settings } from "../core/settings.js";
import type { Layer, Mode } from "../core/verdict.js";
import { treePath } from "../sources/paths.js";

/** What every function of the library takes. An option that is given wins over the config. */
export interface Options {
  /** The folder that relative paths start from. Default: the process's. */
  readonly cwd?: string;
  /** A config file, or `false` to use none. Default: found upward from `cwd`. */
  readonly config?: string | false;
  /** The layers that can fail the check. Default: wire, json and api. */
  readonly layers?: readonly Layer[];
  /** The directions that can fail the check. Default: the format's own. */
  readonly mode?: Mode;
  /** Warnings fail too. */
  readonly strict?: boolean;
  /** JSON readers reject unknown fields. */
  readonly strictJson?: boolean;
  /** Import roots. */
  readonly include?: readonly string[];
  /** The language of files whose name does not tell. */
  readonly schemaFormat?: string;
  /** Analyse every file, not only those that the change can reach. */
  readonly fullAnalysis?: boolean;
  /** Which findings get witnesses. Default: all. */
  readonly witnesses?: Settings["witnesses"];
  /** Rules to run beside the built-in ones. */
  readonly rules?: readonly AnyRule[];
  readonly onProgress?: Settings["progress"];
}

export async function resolveSettings(options: Options): Promise<Settings> {
  const cwd = treePath(process.cwd(), options.cwd ?? ".");
  const defaults = defaultSettings(cwd);
  return {
    ...defaults,
    layers: options.layers ?? defaults.layers,
    mode: options.mode,
    strict: options.strict ?? false,
    strictJson: options.strictJson ?? false,
    includes: (options.include ?? []).map((folder) => treePath(cwd, folder)),
    fullAnalysis: options.fullAnalysis ?? false,
    witnesses: options.witnesses ?? defaults.witnesses,
    customRules: options.rules ?? [],
    formatOf: () => options.schemaFormat,
    progress: options.onProgress ?? defaults.progress,
  };
}
