import { mentionsAny } from "../../core/encoding.js";
import { SchemalintError } from "../../core/errors.js";
import { readDiskFile } from "../disk.js";
import { isWithin, statOf } from "./folders.js";
import type { Entry } from "./listing.js";
import { readObjects } from "./objects.js";
import type { GitPlace } from "./process.js";
import { followLinks, type Snapshot, type Snapshots } from "./snapshot.js";

type Content = Uint8Array | undefined;

export interface Reading {
  readonly snapshots: Snapshots;
  readonly snapshot: Snapshot;
  displayPath(path: string): string;
}

/** Above this many files it pays to ask which are unchanged on disk, where reading needs no inflating. */
const FEW_FILES = 200;
const SEARCHED_AT_ONCE = 1000;

/** By words, then by blob id: most files are the same on both sides. */
const searches = new WeakMap<Snapshots, Map<string, Map<string, boolean>>>();

/** Ignored files (generated code, downloaded imports) and those outside the repository are the same in every state. */
async function readUnversioned({ snapshots, displayPath }: Reading, path: string): Promise<Content> {
  if (!statOf(path)?.isFile()) return undefined;
  if (isWithin(snapshots.repository.top, path)) {
    const workTree = await snapshots.workTree();
    if (workTree.files.has(followLinks(workTree, path))) return undefined;
  }
  return readDiskFile(path, displayPath);
}

/** `diskCopies`: a file may be read from disk where it has the same id there. */
export async function readFiles(reading: Reading, paths: readonly string[], diskCopies?: Snapshot): Promise<Content[]> {
  const { snapshot, displayPath } = reading;
  const contents: Content[] = paths.map(() => undefined);
  const stored = new Map<GitPlace, { index: number; path: string; id: string }[]>();
  for (const [index, given] of paths.entries()) {
    const path = followLinks(snapshot, given);
    const entry = snapshot.files.get(path);
    if (!entry) contents[index] = await readUnversioned(reading, path);
    else if (snapshot.onDisk || entry.id === diskCopies?.files.get(path)?.id || entry.id === undefined) {
      contents[index] = readDiskFile(path, displayPath);
    }
    if (contents[index] || entry?.id === undefined) continue;
    const batch = stored.get(entry.place) ?? [];
    batch.push({ index, path, id: entry.id });
    stored.set(entry.place, batch);
  }
  for (const [place, batch] of stored) {
    const objects = await readObjects(
      place,
      batch.map(({ id }) => id),
    );
    batch.forEach(({ index, path, id }, position) => {
      contents[index] = objects[position]?.content;
      if (!contents[index]) throw new SchemalintError(`${displayPath(path)}: the repository lacks its object, ${id}`);
    });
  }
  return contents;
}

export function entryOf(snapshot: Snapshot, path: string): Entry | undefined {
  return snapshot.files.get(followLinks(snapshot, path));
}

export async function searchFiles(
  reading: Reading,
  paths: readonly string[],
  words: readonly string[],
): Promise<string[]> {
  const { snapshots, snapshot } = reading;
  const byWords = searches.get(snapshots) ?? new Map<string, Map<string, boolean>>();
  const known = byWords.get(words.join("\n")) ?? new Map<string, boolean>();
  searches.set(snapshots, byWords.set(words.join("\n"), known));

  const keyOf = (path: string): string => entryOf(snapshot, path)?.id ?? path;
  const unknown = paths.filter((path) => !known.has(keyOf(path)));
  const diskCopies = unknown.length > FEW_FILES && !snapshots.repository.bare ? await snapshots.workTree() : undefined;
  for (let start = 0; start < unknown.length; start += SEARCHED_AT_ONCE) {
    const batch = unknown.slice(start, start + SEARCHED_AT_ONCE).filter((path) => !known.has(keyOf(path)));
    const contents = await readFiles(reading, batch, diskCopies);
    batch.forEach((path, index) => {
      const bytes = contents[index];
      if (bytes) known.set(keyOf(path), mentionsAny(bytes, words));
    });
  }
  return paths.filter((path) => known.get(keyOf(path)));
}
