import { pairingKey, type Sides } from "./tree.js";

/** The two versions of one file. */
export interface FileVersions {
  readonly key: string;
  readonly oldPath: string | undefined;
  readonly newPath: string | undefined;
  /** Added, deleted, or different in content. Files that were named singly always count as changed. */
  readonly changed: boolean;
}

const COMPARED_AT_ONCE = 256;

const differ = (a: Uint8Array | undefined, b: Uint8Array | undefined): boolean =>
  !a || !b || Buffer.compare(a, b) !== 0;

/** Pairs the files of both sides, and tells which changed: by content id where there is one, else by their bytes. */
export async function matchFiles(sides: Sides): Promise<FileVersions[]> {
  const files = new Map<
    string,
    { key: string; oldPath: string | undefined; newPath: string | undefined; changed: boolean }
  >();
  for (const oldPath of sides.old.paths) {
    const key = pairingKey(sides.old, oldPath);
    files.set(key, { key, oldPath, newPath: undefined, changed: true });
  }
  const undecided: { file: { changed: boolean }; oldPath: string; newPath: string }[] = [];
  for (const newPath of sides.new.paths) {
    const key = pairingKey(sides.new, newPath);
    const file = files.get(key);
    if (file?.oldPath === undefined) {
      files.set(key, { key, oldPath: undefined, newPath, changed: true });
      continue;
    }
    file.newPath = newPath;
    if (sides.new.single) continue;
    const id = sides.old.contentId(file.oldPath);
    if (id !== undefined && id === sides.new.contentId(newPath)) file.changed = false;
    else if (sides.old.peek && sides.new.peek)
      file.changed = differ(sides.old.peek(file.oldPath), sides.new.peek(newPath));
    else undecided.push({ file, oldPath: file.oldPath, newPath });
  }
  for (let start = 0; start < undecided.length; start += COMPARED_AT_ONCE) {
    const batch = undecided.slice(start, start + COMPARED_AT_ONCE);
    const [before, after] = await Promise.all([
      sides.old.read(batch.map(({ oldPath }) => oldPath)),
      sides.new.read(batch.map(({ newPath }) => newPath)),
    ]);
    batch.forEach(({ file }, index) => {
      file.changed = differ(before[index], after[index]);
    });
  }
  return [...files.values()];
}
