import { SchemalintError } from "../../core/errors.js";
import { type DataInput, dataFiles } from "../../replay/data-files.js";
import { unframe } from "../../replay/framing.js";
import { bytesFromText, readPayload } from "../../replay/payload.js";
import type { Framing, PayloadEncoding } from "../../replay/report.js";
import { fromBase64, fromHex } from "../../replay/text-bytes.js";
import { existsOnDisk } from "../../sources/disk.js";
import { asBuffer } from "../codec/value.js";
import { afterMessageIndexes } from "../replay/confluent.js";
import { delimitedMessages } from "./diagnose.js";

export interface PayloadSource {
  readonly cwd: string;
  readonly encoding?: PayloadEncoding;
  readonly framing?: Framing;
  /** Which message of a stream, from 1. */
  readonly record?: number;
}

export interface Payload {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly remarks: readonly string[];
}

/** Hex or base64 that names no file is the payload itself. */
function asData(input: DataInput, { cwd, encoding }: PayloadSource): DataInput {
  if (typeof input !== "string" || input === "-" || input === "" || existsOnDisk(input, cwd)) return input;
  const spelling = fromHex(input) ? "hex" : fromBase64(input) ? "base64" : undefined;
  if (spelling && (encoding === "hex" || encoding === "base64"))
    return { name: "the argument", content: Buffer.from(input) };
  const hint = spelling && `if it is the payload itself, pass --encoding ${spelling}`;
  throw new SchemalintError(`${input}: no such file or folder`, { hint });
}

/** The one message that the user means, out of its encoding and framing. */
export async function openPayload(input: DataInput, source: PayloadSource): Promise<Payload> {
  const { encoding = "binary", framing, record = 1 } = source;
  const [file, ...others] = dataFiles(asData(input, source), source.cwd);
  if (!file || others.length > 0) {
    throw new SchemalintError(`${input}: decode takes one payload, not a folder`, { hint: "replay reads folders" });
  }
  const content = await readPayload(file);
  const bytes = encoding === "hex" || encoding === "base64" ? bytesFromText(file.name, content, encoding) : content;
  const messages = (encoding === "delimited" ? delimitedMessages(bytes) : [bytes]).flatMap((piece) =>
    framing && typeof piece !== "string"
      ? unframe(asBuffer(piece), framing, { afterSchemaId: afterMessageIndexes })
      : [piece],
  );
  const message = messages[record - 1] ?? `there is no record ${record}, of ${messages.length}`;
  if (typeof message === "string") throw new SchemalintError(`${file.name}: ${message}`);
  const remarks = messages.length > 1 ? [`record ${record} of ${messages.length}; choose another with --record`] : [];
  return { name: file.name, bytes: message, remarks };
}
