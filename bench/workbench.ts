import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { devNull } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Command, Measurement } from "./measure.js";

const CLI = fileURLToPath(new URL("../bin/schemalint.js", import.meta.url));

/** A run of the built CLI that must fail the check, and say `finds`. */
export function schemalint(cwd: string, args: readonly string[], finds: string): Command {
  return { argv: [process.execPath, CLI, ...args], cwd, status: 1, finds };
}

export function writeFiles(root: string, files: Iterable<readonly [string, string | Uint8Array]>): void {
  for (const [name, content] of files) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
}

export function git(cwd: string, args: readonly string[], input?: string): void {
  const identity = ["-c", "user.name=bench", "-c", "user.email=bench@example.invalid", "-c", "gc.auto=0"];
  const env = { ...process.env, GIT_CONFIG_GLOBAL: devNull };
  execFileSync("git", [...identity, ...args], { cwd, env, input, stdio: ["pipe", "ignore", "inherit"] });
}

export const numbered = <T>(count: number, make: (number: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index + 1));

export function costOf({ seconds, peakMb }: Measurement): string {
  const time = seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
  return peakMb === undefined ? time : `${time}, ${Math.round(peakMb)} MB`;
}

export const times = (ratio: number): string => `${ratio.toFixed(ratio < 3 ? 2 : ratio < 20 ? 1 : 0)}×`;

/** One part of the benchmark. It builds its inputs in `folder`, and yields the rows of a table. */
export interface Suite {
  readonly columns: readonly string[];
  rows(folder: string): AsyncIterable<readonly string[]>;
}
