import type { Detection } from "../core/rule.js";
import type { Enum, EnumValue, Field, Message, Method, ProtoFile, Service } from "./model.js";

declare module "../core/rule.js" {
  interface Formats {
    protobuf: { subjects: ProtobufSubjects; probe: Probe };
  }
}

export interface Pair<T> {
  readonly old: T;
  readonly new: T;
}

/** One place to look for a witness. The writer is `old` backward, and `new` forward. */
export interface Trial {
  /** The message that is written and read. */
  readonly root: Pair<Message>;
  /** The message-typed fields, map fields and entry values included, that lead from the root to the change. */
  readonly route: readonly Pair<Field>[];
  /**
   * The fields or extensions, of the message at the route's end, that the change concerns. The harm shows when the
   * writer sets one or two of its own, or leaves them out. A side's list is empty where it has no such field.
   */
  readonly fields: Pair<readonly Field[]>;
  /** For a change to an enum: the values to try in `fields`. Empty where a side's own values cannot show it. */
  readonly values?: Pair<readonly EnumValue[]>;
  /** The numbers of the writer's fields mean something else to the reader, even where the types agree. */
  readonly repurposed?: boolean;
}

/** Trials in order of promise. Empty when no message at hand can carry the change. */
export type Probe = readonly Trial[];

/** Two fields with one meaning: on the same number, or the same name on another number. */
export interface FieldPair extends Pair<Field> {
  /** The messages that carry them: the parents, or an extension's extendees where those are at hand. */
  readonly owner: Pair<Message> | undefined;
}

export interface MessagePair extends Pair<Message> {
  readonly fields: readonly FieldPair[];
}

export interface EnumPair extends Pair<Enum> {
  /** The fields that hold this enum in both versions. */
  readonly users: readonly FieldPair[];
}

export interface EnumValuePair extends Pair<EnumValue> {
  readonly owner: EnumPair;
}

/** What the rules find when one existing type is read as another. */
export type Substitution = readonly Detection<Probe>[];

/** What a rule can visit. The messages of map entries are never visited: a map is one field. */
export interface ProtobufSubjects {
  file: Pair<ProtoFile>;
  message: MessagePair;
  field: FieldPair;
  /** A field or extension on a number that was free. */
  fieldAdded: { readonly new: Field; readonly owner: Pair<Message> | undefined };
  fieldRemoved: { readonly old: Field; readonly owner: Pair<Message> };
  enum: EnumPair;
  enumValue: EnumValuePair;
  enumValueAdded: { readonly new: EnumValue; readonly owner: EnumPair };
  enumValueRemoved: { readonly old: EnumValue; readonly owner: EnumPair };
  service: Pair<Service>;
  method: Pair<Method>;

  /** Every message and enum of a changed file's new version, and of every file under `lint`. */
  declaration: Message | Enum;
  /** Under `lint` alone. */
  lintMessage: Message;
  lintEnum: Enum;
  lintMethod: Method;
}
