import type { TextEdit } from "../core/source-text.js";
import type { Enum, Message, Span } from "./model.js";

const UP_TO_SEMICOLON = /(?:\/\/[^\n]*|\/\*[\s\S]*?\*\/|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[^;])*;/y;
/** Nothing but comments up to the end of the line. */
const REST_OF_LINE = /(?:[ \t]|\/\*(?:(?!\*\/).)*\*\/)*(?:\/\/.*)?(?=[\r\n])/y;

function endOfMatch(pattern: RegExp, text: string, offset: number): number | undefined {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** The indentation before an offset, if nothing else stands there on its line. */
function indentBefore(text: string, offset: number): string | undefined {
  let start = offset;
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  return start === 0 || text[start - 1] === "\n" || text[start - 1] === "\r" ? text.slice(start, offset) : undefined;
}

function memberIndent(owner: Message | Enum, closingIndent: string): string {
  const { text } = owner.file.source;
  const members: readonly Span[] =
    owner.kind === "enum"
      ? owner.values
      : [...owner.fields.filter((field) => !field.oneof), ...owner.oneofs, ...owner.messages, ...owner.enums];
  for (const { start } of members) {
    const indent = indentBefore(text, start);
    if (indent !== undefined) return indent;
  }
  return closingIndent + (/\{[ \t]*[\r\n]+([ \t]+)\w/.exec(text)?.[1] ?? "  ");
}

/** The line end in use just before an offset. */
function lineEndAt(text: string, offset: number): string {
  const feed = text.lastIndexOf("\n", offset);
  if (feed < 0) return text.includes("\r") ? "\r" : "\n";
  return text[feed - 1] === "\r" ? "\r\n" : "\n";
}

/** Puts statements after the last `reserved` statement of a body, or else at its end. */
export function insertStatements(owner: Message | Enum, statements: readonly string[]): TextEdit | undefined {
  const { source } = owner.file;
  const { text } = source;
  const brace = owner.end - 1;
  // A map's entry and a descriptor set have no body to write in.
  if (text[brace] !== "}") return undefined;
  const insert = (start: number, replacement: string): TextEdit => ({ source, start, end: start, replacement });
  const closingIndent = indentBefore(text, brace);
  const lines = (offset: number, indent: string): string[] =>
    statements.map((statement) => indent + statement + lineEndAt(text, offset + 1));

  const last = [...owner.reservedRanges, ...owner.reservedNames].sort((a, b) => a.end - b.end).at(-1);
  const statementEnd = last && endOfMatch(UP_TO_SEMICOLON, text, last.end);
  if (last && statementEnd !== undefined && statementEnd <= brace) {
    const lineEnd = endOfMatch(REST_OF_LINE, text, statementEnd);
    if (lineEnd === undefined) return insert(statementEnd, ` ${statements.join(" ")}`);
    const indent =
      indentBefore(text, text.lastIndexOf("reserved", last.start - 1)) ?? memberIndent(owner, closingIndent ?? "");
    return insert(lineEnd + (text.startsWith("\r\n", lineEnd) ? 2 : 1), lines(lineEnd, indent).join(""));
  }
  if (closingIndent === undefined)
    return insert(brace, `${/\s/.test(text.charAt(brace - 1)) ? "" : " "}${statements.join(" ")} `);
  const lineStart = brace - closingIndent.length;
  return insert(lineStart, lines(lineStart - 2, memberIndent(owner, closingIndent)).join(""));
}
