import type { SchemalintError } from "../core/errors.js";
import { printable } from "./terminal.js";

export function renderError(error: SchemalintError, _color: boolean): string {
  return `${printable(error.message)}\n${error.hint ? `hint: ${printable(error.hint)}\n` : ""}`;
}
