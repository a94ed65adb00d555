import { posix } from "node:path";
import { SchemalintError } from "../../core/errors.js";
import type { Sides, SourceTree } from "../../core/tree.js";
import { pathDisplay } from "../paths.js";
import { entryOf } from "./contents.js";
import type { Base } from "./default-base.js";
import { commonFolder, statOf } from "./folders.js";
import { gitRecords } from "./process.js";
import { pathIn, type Repository } from "./repository.js";
import type { Snapshot, Snapshots } from "./snapshot.js";
import { filesUnder, gitTree } from "./tree.js";

/** The part of a repository that a command looks at, in its present state: the work tree or the index. */
export interface Scope {
  readonly snapshots: Snapshots;
  readonly live: Snapshot;
  readonly roots: readonly string[];
  displayPath(path: string): string;
}

export function openScope(snapshots: Snapshots, live: Snapshot, roots: readonly string[], cwd: string): Scope {
  const { repository } = snapshots;
  const displayPath = pathDisplay(pathIn(repository, cwd) ?? cwd, "");
  const inside = (root: string): string => {
    const path = pathIn(repository, root);
    if (path === undefined) throw new SchemalintError(`${displayPath(root)}: outside the repository ${repository.top}`);
    return path;
  };
  return { snapshots, live, roots: roots.map(inside), displayPath };
}

export function requireWorkTree({ bare, top }: Repository): void {
  if (!bare) return;
  throw new SchemalintError(`${top}: a bare repository has no work tree`, {
    hint: "compare two revisions with `schemalint diff OLD:path NEW:path`",
  });
}

/** The roots that are neither on disk nor in the snapshot. */
export function absentRoots(roots: readonly string[], snapshot: Snapshot): string[] {
  return roots.filter((root) => !statOf(root) && filesUnder(snapshot, [root]).length === 0);
}

/** A path that no version has is a slip, and must not pass as "nothing changed". */
export function rejectRoots({ displayPath }: Scope, [absent]: readonly string[]): void {
  if (absent !== undefined) throw new SchemalintError(`${displayPath(absent)}: no such file or folder`);
}

function shapeOf(
  { roots, live, snapshots, displayPath }: Scope,
  old: Snapshot,
): Pick<SourceTree, "label" | "base" | "single"> {
  const isFile = (root: string): boolean => (entryOf(live, root) ?? entryOf(old, root)) !== undefined;
  return {
    label: roots
      .map((root) => (root === snapshots.repository.top ? "this repository" : displayPath(root) || "."))
      .join(", "),
    base: commonFolder(roots.map((root) => (isFile(root) ? posix.dirname(root) : root))),
    single: roots.length === 1 && roots.every(isFile),
  };
}

export function liveTree(scope: Scope): SourceTree {
  const { live, roots } = scope;
  return gitTree({ ...scope, snapshot: live }, { ...shapeOf(scope, live), paths: filesUnder(live, roots) });
}

/** Git pairs the tracked files by likeness. One moved without `git mv` is known by its name, if that is unambiguous. */
async function findMoves(scope: Scope, old: Snapshot, commit: string): Promise<[from: string, to: string][]> {
  const { live, snapshots } = scope;
  const flags = ["-M", "-z", "--name-status", "--diff-filter=R", ...(live.onDisk ? [] : ["--cached"])];
  const records = await gitRecords(snapshots.repository, ["diff-index", ...flags, commit, "--"]);
  const absolute = (index: number): string => posix.join(snapshots.repository.top, records[index] ?? "");
  const moves = new Map<string, string>();
  for (let index = 0; index < records.length; index += 3) moves.set(absolute(index + 1), absolute(index + 2));

  const targets = new Set(moves.values());
  const arrivals = new Map<string, string | undefined>();
  for (const path of live.files.keys()) {
    const name = posix.basename(path);
    if (!old.files.has(path) && !targets.has(path)) arrivals.set(name, arrivals.has(name) ? undefined : path);
  }
  for (const path of old.files.keys()) {
    const target = live.files.has(path) || moves.has(path) ? undefined : arrivals.get(posix.basename(path));
    if (target !== undefined) moves.set(path, target);
  }
  return [...moves];
}

/** A file that moved into or out of the scope brings its other version along, or its change would go unseen. */
async function addMoved(
  scope: Scope,
  old: Snapshot,
  commit: string,
  before: Set<string>,
  after: Set<string>,
): Promise<void> {
  const { live } = scope;
  const some = (paths: Iterable<string>, inside: (path: string) => boolean, other: Snapshot): boolean =>
    [...paths].some((path) => inside(path) && !entryOf(other, path));
  const always = (): boolean => true;
  const movedIn = some(after, always, old) && some(old.files.keys(), (path) => !before.has(path), live);
  const movedOut = some(before, always, live) && some(live.files.keys(), (path) => !after.has(path), old);
  if (!movedIn && !movedOut) return;
  for (const [from, to] of await findMoves(scope, old, commit)) {
    if (!before.has(from) && !after.has(to)) continue;
    before.add(from);
    after.add(to);
  }
}

/** The scope's files in a base and now. */
export async function sidesOf(scope: Scope, old: Snapshot, { commit, label }: Base): Promise<Sides> {
  const { live, roots } = scope;
  const [before, after] = [new Set(filesUnder(old, roots)), new Set(filesUnder(live, roots))];
  const count = before.size + after.size;
  if (commit !== undefined) await addMoved(scope, old, commit, before, after);
  const shape = shapeOf(scope, old);
  const base =
    count === before.size + after.size
      ? shape.base
      : commonFolder([shape.base, ...[...before, ...after].map((path) => posix.dirname(path))]);
  return {
    old: gitTree({ ...scope, snapshot: old }, { ...shape, base, paths: [...before].sort(), revision: label }),
    new: gitTree({ ...scope, snapshot: live }, { ...shape, base, paths: [...after].sort() }),
    tolerateBrokenOld: true,
  };
}
