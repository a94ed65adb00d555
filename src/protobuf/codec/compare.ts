import type { DataLayer, Direction } from "../../core/verdict.js";
import { sameDefault } from "../compat/defaults.js";
import { acceptsJsonKey } from "../compat/json.js";
import { mapEntryOf } from "../elements.js";
import { reservesNumber } from "../members.js";
import type { Field, FieldType, Message } from "../model.js";
import { differInJsonForm, sameJsonForm, unwrap } from "./json-forms.js";
import { EMPTY_REGISTRY, type Registry, typeInUrl, unsetValueOf, valueAt } from "./lookup.js";
import { counterpartOf, samePlainValue, type TypeInVersion } from "./meaning.js";
import { readBinary } from "./read-binary.js";
import {
  isMessageValue,
  isOmitted,
  isZero,
  MAX_DEPTH,
  type MessageValue,
  mapKeyOf,
  type Reading,
  type Rejection,
  type Value,
} from "./value.js";
import { wellKnownKind } from "./well-known.js";
import { writtenFields } from "./write-binary.js";

/** A field and what it holds: nothing while it is unset. */
export interface Slot {
  readonly field: Field;
  readonly values: readonly Value[];
}

export interface Difference {
  /** `skipped`: the reader declares no such field, which is no harm. */
  readonly kind: "lost" | "changed" | "rejected" | "skipped";
  /** From the root. The writer's fields, except for a rejection and for a field that only the reader has. */
  readonly path: readonly Field[];
  readonly written?: Slot;
  readonly read?: Slot;
  /** The reader's type that skipped the field. */
  readonly skippedBy?: Message;
  readonly rejection?: Rejection;
}

export interface CompareOptions {
  readonly layer: DataLayer;
  /** Default: backward, so the writer is the old version. It decides whether a field was renamed or replaced. */
  readonly direction?: Direction;
  readonly writerRegistry?: Registry;
  readonly readerRegistry?: Registry;
}

/** Keeps what it learns about each pair of types, so make one for all messages of two versions. */
export type Comparer = (written: MessageValue, reading: Reading) => Difference[];

type Harm = "lost" | "changed" | undefined;
type FieldPairs = readonly (readonly [Field, Field])[];

interface Context extends Required<CompareOptions> {
  /** By writer's and reader's type, the fields whose defaults differ. `undefined` leaves unset fields alone. */
  readonly changedDefaults: Map<Message, Map<Message, FieldPairs>> | undefined;
  path: Field[];
  found: Difference[];
}

const UNSET: readonly Value[] = [];
const SAME: undefined = undefined;

const hasDefault = ({ cardinality, type }: Field): boolean =>
  cardinality !== "repeated" && (type.kind === "scalar" || type.kind === "enum");

const isBytes = (type: FieldType): boolean => type.kind === "scalar" && type.name === "bytes";

const agreeWhenUnset = (writer: Field, reader: Field): boolean =>
  !hasDefault(writer) || !hasDefault(reader) || sameDefault({ old: writer, new: reader });

function compareAny(context: Context, written: MessageValue, read: MessageValue): Harm {
  const url = String(valueAt(written, 1));
  const [writerType, readerType] = [typeInUrl(url, context.writerRegistry), typeInUrl(url, context.readerRegistry)];
  const unpack = (type: Message, any: MessageValue, registry: Registry): Reading =>
    readBinary(type, valueAt(any, 2) as Uint8Array, { registry });
  const meant = writerType && context.path.length < MAX_DEPTH && unpack(writerType, written, context.writerRegistry);
  if (!meant || meant.rejections.length > 0 || url !== valueAt(read, 1)) {
    return void compareMessages(context, written, read);
  }
  if (!readerType) return "lost";
  compareReading(context, meant.value, unpack(readerType, read, context.readerRegistry));
  return SAME;
}

/** Differences inside two messages are recorded at their own fields. */
function compareValues(context: Context, writer: Field, written: Value, reader: Field, read: Value): Harm {
  const [from, to] = [writer.type, reader.type];
  if (from.kind === "opaque" || to.kind === "opaque") {
    const sameName = from.name.split(".").at(-1) === to.name.split(".").at(-1);
    return sameName && (from.kind !== to.kind || samePlainValue(from, written, to, read)) ? SAME : "changed";
  }
  if (context.layer === "json") {
    const [sent, got] = [unwrap(writer, written), unwrap(reader, read)];
    if (sent || got) return compareValues(context, ...(sent ?? [writer, written]), ...(got ?? [reader, read]));
  }
  if (!isMessageValue(written) && !isMessageValue(read))
    return samePlainValue(from, written, to, read) ? SAME : "changed";
  if (isMessageValue(written) && isMessageValue(read)) {
    if (wellKnownKind(from) === "Any" && wellKnownKind(to) === "Any") return compareAny(context, written, read);
    return void compareMessages(context, written, read);
  }
  if (!isBytes(from) && !isBytes(to)) return "changed";
  // The reader of a message's bytes has them all; the reader of bytes as a message has what it understood.
  if (isMessageValue(read)) return read.unknown ? "lost" : SAME;
  const leavesNoBytes = context.layer === "wire" && writtenFields(written as MessageValue).length === 0;
  return isZero(read) && !leavesNoBytes ? "lost" : SAME;
}

/** The reader's values in the writer's order. A map has none of its own. */
function alignEntries(written: Slot, read: Slot): readonly Value[] {
  if (read.values.length < 2 || !mapEntryOf(written.field) || !mapEntryOf(read.field)) return read.values;
  const byKey = new Map(read.values.map((entry) => [mapKeyOf(entry as MessageValue), entry]));
  const aligned = written.values.map((entry) => byKey.get(mapKeyOf(entry as MessageValue)));
  return aligned.every((entry) => entry !== undefined) ? aligned : read.values;
}

function harmIn(context: Context, written: Slot, read: Slot): Harm {
  const [writer, reader] = [written.field, read.field];
  let [meant, got] = [written.values, alignEntries(written, read)];
  if (got.length === 0) {
    if (isOmitted(writer, meant)) return agreeWhenUnset(writer, reader) ? SAME : "changed";
    if (reader.cardinality !== "implicit" && !reader.parent?.isMapEntry) return "lost";
    const fallback = unsetValueOf(reader);
    return meant.length === 1 && !compareValues(context, writer, meant[0] ?? fallback, reader, fallback)
      ? SAME
      : "lost";
  }
  if (meant.length === 0 && (hasDefault(writer) || writer.parent?.isMapEntry)) meant = [unsetValueOf(writer)];
  if (context.layer === "json" && meant.length > 0 && differInJsonForm(writer, reader)) {
    return sameJsonForm([writer, meant, context.writerRegistry], [reader, got, context.readerRegistry])
      ? SAME
      : "changed";
  }
  if (meant.length !== got.length) return got.length < meant.length ? "lost" : "changed";
  let harm: Harm;
  for (let index = 0; index < meant.length && !harm; index++) {
    harm = compareValues(context, writer, meant[index] as Value, reader, got[index] as Value);
  }
  return harm;
}

function compareField(context: Context, written: MessageValue, writer: Field, read: MessageValue, reader: Field): void {
  const mine: Slot = { field: writer, values: written.fields.get(writer) ?? UNSET };
  const theirs: Slot = { field: reader, values: read.fields.get(reader) ?? UNSET };
  context.path.push(writer);
  const kind = harmIn(context, mine, theirs);
  if (kind && (kind === "lost" || !wasUnknown(written, reader))) {
    context.found.push({ kind, path: [...context.path], written: mine, read: theirs });
  }
  context.path.pop();
}

/** Stored data can hold more than its own version knows; a reader that understands it does no harm. */
function wasUnknown({ type, unknown, ignoredKeys }: MessageValue, reader: Field): boolean {
  if (ignoredKeys) return ignoredKeys.some((key) => acceptsJsonKey(reader, key));
  const { number } = reader;
  if (!unknown?.some((field) => field.number === number)) return false;
  return !reservesNumber(type, number);
}

function changedDefaultsOf(context: Context, writer: TypeInVersion, reader: TypeInVersion): FieldPairs {
  if (!context.changedDefaults) return [];
  const byReader = context.changedDefaults.get(writer.type) ?? new Map<Message, FieldPairs>();
  let pairs = byReader.get(reader.type);
  if (!pairs) {
    const fields = [...writer.type.fields, ...(writer.registry.extensions.get(writer.type.fullName)?.all ?? [])];
    pairs = fields.flatMap((field) => {
      const other = counterpartOf(field, writer, reader, context.layer, context.direction === "backward");
      return other && !agreeWhenUnset(field, other) ? [[field, other] as const] : [];
    });
    context.changedDefaults.set(writer.type, byReader.set(reader.type, pairs));
  }
  return pairs;
}

/** A JSON reader also takes its field's declared name, so a counterpart can be one in a single direction. */
function wasMeantFor(
  context: Context,
  written: MessageValue,
  writer: TypeInVersion,
  reader: TypeInVersion,
  target: Field,
): boolean {
  const { layer, direction } = context;
  return [...written.fields.keys()].some(
    (field) => counterpartOf(field, writer, reader, layer, direction === "backward") === target,
  );
}

function compareMessages(context: Context, written: MessageValue, read: MessageValue): void {
  const { layer, direction, path, found } = context;
  const writer: TypeInVersion = { type: written.type, registry: context.writerRegistry };
  const reader: TypeInVersion = { type: read.type, registry: context.readerRegistry };
  for (const [field, values] of written.fields) {
    const other = counterpartOf(field, writer, reader, layer, direction === "backward");
    if (other) compareField(context, written, field, read, other);
    else if (!isOmitted(field, values)) {
      found.push({ kind: "skipped", path: [...path, field], written: { field, values }, skippedBy: read.type });
    }
  }
  for (const [field, values] of read.fields) {
    const source = counterpartOf(field, reader, writer, layer, direction === "forward");
    if (source && !written.fields.has(source)) compareField(context, written, source, read, field);
    else if (!source && !wasUnknown(written, field) && !wasMeantFor(context, written, writer, reader, field)) {
      found.push({ kind: "changed", path: [...path, field], read: { field, values } });
    }
  }
  for (const [mine, theirs] of changedDefaultsOf(context, writer, reader)) {
    if (!written.fields.has(mine) && !read.fields.has(theirs)) compareField(context, written, mine, read, theirs);
  }
}

function compareReading(context: Context, written: MessageValue, { value, rejections }: Reading): void {
  for (const rejection of rejections) {
    context.found.push({ kind: "rejected", path: [...context.path, ...rejection.path], rejection });
  }
  if (rejections.length === 0) compareMessages(context, written, value);
}

function contextOf(options: CompareOptions, changedDefaults: Context["changedDefaults"]): Context {
  const { layer, direction = "backward", writerRegistry = EMPTY_REGISTRY, readerRegistry = EMPTY_REGISTRY } = options;
  return { layer, direction, writerRegistry, readerRegistry, changedDefaults, path: [], found: [] };
}

/** Compares what a writer meant with what a reader got, field by field. No differences: they are the same. */
export function createComparer(options: CompareOptions): Comparer {
  const context = contextOf(options, new Map());
  return (written, reading) => {
    context.path = [];
    context.found = [];
    compareReading(context, written, reading);
    return context.found;
  };
}

/** Compares one field with the reader's, at a cost that does not depend on the others. */
export function compareFields(
  [written, writer]: readonly [MessageValue, Field],
  [read, reader]: readonly [MessageValue, Field],
  options: CompareOptions,
): Difference[] {
  const context = contextOf(options, undefined);
  compareField(context, written, writer, read, reader);
  return context.found;
}
