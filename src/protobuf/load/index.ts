import { posix } from "node:path";
import { matchFiles } from "../../core/changes.js";
import type { Run } from "../../core/format.js";
import { pairingKey, type Sides, type SourceTree, sourceTextOf } from "../../core/tree.js";
import { linkFile } from "../link/link.js";
import type { ComparedFile, ProtoFile, Schema } from "../model.js";
import type { Pair } from "../subjects.js";
import { parseFile } from "../syntax/parse.js";
import { builtInFile } from "./built-in.js";

export type LoadContext = Pick<Run<"protobuf">, "settings" | "remark" | "skipBrokenOld">;

/** Parses and links every file of one version. */
export async function loadSchema(tree: SourceTree, context: Omit<LoadContext, "skipBrokenOld">): Promise<Schema> {
  const loaded = new Map<string, ProtoFile | undefined>();
  const load = async (path: string): Promise<ProtoFile | undefined> => {
    if (loaded.has(path)) return loaded.get(path);
    const [bytes] = await tree.read([path]);
    const file = bytes && parseFile(sourceTextOf(tree, path, bytes));
    loaded.set(path, file);
    if (!file) return undefined;
    if (!tree.single) file.name = pairingKey(tree, path);
    const roots = [...context.settings.includes];
    for (let folder = path; folder !== "/"; roots.push(folder)) folder = posix.dirname(folder);
    for (const imported of file.imports) {
      for (const root of roots) imported.file ??= await load(posix.join(root, imported.path));
      imported.file ??= loaded.get(imported.path) ?? (await builtInFile(imported.path));
      loaded.set(imported.path, imported.file);
      if (!imported.file) context.remark(`import "${imported.path}" was not found`);
    }
    linkFile(file);
    return file;
  };
  const files: ComparedFile[] = [];
  for (const path of tree.paths) {
    const file = await load(path);
    if (file) files.push({ file, key: pairingKey(tree, path), changed: true });
  }
  return { files };
}

/** Parses and links the files of two versions that the change can reach. */
export async function loadSides(sides: Sides, context: LoadContext): Promise<Pair<Schema>> {
  const changed = new Set((await matchFiles(sides)).filter((file) => file.changed).map(({ key }) => key));
  const load = async (tree: SourceTree): Promise<Schema> => ({
    files: (await loadSchema(tree, context)).files.map((file) => ({ ...file, changed: changed.has(file.key) })),
  });
  return { old: await load(sides.old), new: await load(sides.new) };
}
