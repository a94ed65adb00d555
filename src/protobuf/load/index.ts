import { SchemalintError } from "../../core/errors.js";
import type { Run } from "../../core/format.js";
import type { Sides, SourceTree } from "../../core/tree.js";
import type { Schema } from "../model.js";
import type { Pair } from "../subjects.js";

export type LoadContext = Pick<Run<"protobuf">, "settings" | "remark" | "skipBrokenOld">;

/** Parses and links every file of one version. */
export async function loadSchema(_tree: SourceTree, _context: Omit<LoadContext, "skipBrokenOld">): Promise<Schema> {
  throw new SchemalintError("protobuf is not supported yet");
}

/** Parses and links the files of two versions that the change can reach. */
export async function loadSides(_sides: Sides, _context: LoadContext): Promise<Pair<Schema>> {
  throw new SchemalintError("protobuf is not supported yet");
}
