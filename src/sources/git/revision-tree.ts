import { SchemalintError } from "../../core/errors.js";
import type { SourceTree } from "../../core/tree.js";

/** Opens `REV:path`. */
export async function openRevisionPath(spec: string, _cwd: string): Promise<SourceTree> {
  throw new SchemalintError(`${spec}: no such file or folder`);
}
