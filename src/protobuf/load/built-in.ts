import { linkFile } from "../link/link.js";
import { everydayText } from "../link/well-known.js";
import type { ProtoFile } from "../model.js";
import { parseFile } from "../syntax/parse.js";

export async function builtInFile(name: string): Promise<ProtoFile | undefined> {
  const text = everydayText(name);
  if (text === undefined) return undefined;
  const file = parseFile({ path: `/${name}`, displayPath: name, text });
  file.name = name;
  linkFile(file);
  return file;
}
