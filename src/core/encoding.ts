import { isAscii, isUtf8 } from "node:buffer";

export interface TextEncoding {
  readonly charset: "utf8" | "utf16le" | "utf16be" | "latin1";
  readonly bom: boolean;
}

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/**
 * A legacy code page is read as Latin-1, whichever it is: schema syntax is ASCII in all of them,
 * and Latin-1 gives every byte back when the file is written again.
 */
export function detectEncoding(bytes: Uint8Array): TextEncoding {
  const [first, second, third, fourth] = bytes;
  if (first === 0xff && second === 0xfe) return { charset: "utf16le", bom: true };
  if (first === 0xfe && second === 0xff) return { charset: "utf16be", bom: true };
  if (first && second === 0 && fourth === 0) return { charset: "utf16le", bom: false };
  if (first === 0 && second && third === 0) return { charset: "utf16be", bom: false };
  return { charset: isUtf8(bytes) ? "utf8" : "latin1", bom: first === 0xef && second === 0xbb && third === 0xbf };
}

function bomOf({ charset, bom }: TextEncoding): Uint8Array {
  if (!bom) return Uint8Array.of();
  if (charset === "utf16le") return Uint8Array.of(0xff, 0xfe);
  return charset === "utf16be" ? Uint8Array.of(0xfe, 0xff) : Uint8Array.of(0xef, 0xbb, 0xbf);
}

export function decodeText(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  const body = asBuffer(bytes).subarray(bomOf(encoding).length);
  if (encoding.charset === "utf16be") {
    return Buffer.from(body.subarray(0, body.length & ~1))
      .swap16()
      .toString("utf16le");
  }
  return body.toString(encoding.charset === "utf8" && isAscii(body) ? "latin1" : encoding.charset);
}

export function encodeText(text: string, encoding: TextEncoding): Uint8Array {
  const { charset } = encoding;
  const body = charset === "utf16be" ? Buffer.from(text, "utf16le").swap16() : Buffer.from(text, charset);
  return Buffer.concat([bomOf(encoding), body]);
}

/** Whether a file holds one of the ASCII words, in whatever encoding it was saved. */
export function mentionsAny(bytes: Uint8Array, words: readonly string[]): boolean {
  const content = bytes.subarray(0, 4).includes(0) ? decodeText(bytes) : asBuffer(bytes);
  return words.some((word) => content.includes(word));
}
