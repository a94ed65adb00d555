import type { SourceTree } from "../../core/tree.js";
import { diskTree } from "../disk.js";
import { SKIPPED_FOLDERS } from "../paths.js";
import { entryOf, type Reading, readFiles, searchFiles } from "./contents.js";
import { asFolder, isWithin, statOf } from "./folders.js";
import { followLinks, type Snapshot } from "./snapshot.js";

const SKIPPED = [...SKIPPED_FOLDERS].map((name) => `/${name}/`);

/**
 * The files at and below the roots, sorted. As on disk, links are followed last, so that a file reached both ways
 * is listed once, under its real name.
 */
export function filesUnder(snapshot: Snapshot, roots: readonly string[]): string[] {
  const names = new Map<string, string>();
  const entered = new Set<string>();
  const queue = [...roots];
  for (const root of queue) {
    const real = followLinks(snapshot, root);
    if (entered.has(real)) continue;
    entered.add(real);
    if (snapshot.files.has(real)) {
      if (!names.has(real)) names.set(real, root);
      continue;
    }
    const folder = asFolder(real);
    const isBelow = (path: string): boolean =>
      path.startsWith(folder) && !SKIPPED.some((name) => path.includes(name, folder.length - 1));
    const nameOf = (path: string): string => (root === real ? path : asFolder(root) + path.slice(folder.length));
    for (const path of snapshot.files.keys()) {
      if (isBelow(path) && !names.has(path)) names.set(path, nameOf(path));
    }
    for (const link of snapshot.links.keys()) {
      // A link to a folder above would pull in everything beside the root.
      if (isBelow(link) && !isWithin(followLinks(snapshot, link), real)) queue.push(nameOf(link));
    }
  }
  return [...names.values()].sort();
}

/** A folder that is ignored, or outside the repository, is listed from disk. */
async function listFolder({ snapshot, snapshots }: Reading, folder: string, deep: boolean): Promise<string[]> {
  let files = filesUnder(snapshot, [folder]);
  if (files.length === 0 && statOf(folder)?.isDirectory() && !snapshots.repository.bare) {
    if (filesUnder(await snapshots.workTree(), [folder]).length === 0) files = [...diskTree(folder, folder).paths];
  }
  return files.filter((path) => path !== folder && (deep || !path.includes("/", asFolder(folder).length)));
}

export type TreeShape = Pick<SourceTree, "label" | "base" | "single" | "paths" | "revision">;

export function gitTree(reading: Reading, shape: TreeShape): SourceTree {
  const { snapshot, snapshots, displayPath } = reading;
  const compared = new Set(shape.paths);
  return {
    ...shape,
    neighbours: filesUnder(snapshot, [snapshots.repository.top]).filter((path) => !compared.has(path)),
    read: (paths) => readFiles(reading, paths),
    list: (folder, deep) => listFolder(reading, folder, deep),
    contentId: (path) => entryOf(snapshot, path)?.id,
    search: (paths, words) => searchFiles(reading, paths, words),
    displayPath,
  };
}
