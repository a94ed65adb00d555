import { posix } from "node:path";
import type { ComparedFile, ProtoFile, Schema } from "../model.js";
import type { Pair } from "../subjects.js";
import { type Matching, matchBy, startMatching } from "./matching.js";
import { indexByFeatures } from "./similarity.js";

function topLevelNames({ file }: ComparedFile): string[] {
  return [...file.messages, ...file.enums, ...file.services, ...file.extensions].map(({ name }) => name);
}

/** A file that moved, perhaps to another package, still declares most of its names. */
function matchByContent(matching: Matching<ComparedFile>): void {
  const alikeTo = indexByFeatures(matching.new, topLevelNames);
  const taken = new Set<ComparedFile>();
  matching.old = matching.old.filter((old) => {
    const size = topLevelNames(old).length;
    const heir = alikeTo(old).find(({ candidate, shared }) => !taken.has(candidate) && shared * 2 > size)?.candidate;
    if (!heir) return true;
    taken.add(heir);
    matching.pairs.push({ old, new: heir });
    return false;
  });
  matching.new = matching.new.filter((file) => !taken.has(file));
}

export function matchProtoFiles(schemas: Pair<Schema>): Matching<ProtoFile> {
  const matching = matchBy(startMatching(schemas.old.files, schemas.new.files), ({ key }) => key);
  matchBy(matching, ({ file }) => `${file.package} ${file.name}`);
  matchBy(
    matching,
    (compared) => `${compared.file.package} ${posix.basename(compared.key)} ${topLevelNames(compared)}`,
  );
  matchBy(matching, (compared) => `${posix.basename(compared.key)} ${topLevelNames(compared)}`);
  matchByContent(matching);
  return {
    pairs: matching.pairs.map((pair) => ({ old: pair.old.file, new: pair.new.file })),
    old: matching.old.map(({ file }) => file),
    new: matching.new.map(({ file }) => file),
  };
}
