import type { TextEdit } from "../core/source-text.js";
import type { Enum, Message, NumberRange } from "./model.js";

export interface Reservation {
  readonly ranges: readonly Pick<NumberRange, "from" | "to">[];
  readonly names: readonly string[];
}

/** The edits that add `reserved` statements to a message or enum, in its file's own spelling and layout. */
export function reservationEdits(_owner: Message | Enum, _reservation: Reservation): TextEdit[] {
  return [];
}
