import { memberNamed } from "../members.js";
import type { EnumValue, Field } from "../model.js";
import type { Pair } from "../subjects.js";

type Default = bigint | number | boolean | string | Uint8Array | EnumValue;

const isEnumValue = (value: Default): value is EnumValue => typeof value === "object" && "kind" in value;

/** Whether a reader of this field ever falls back on a default. */
export const usesDefault = ({ cardinality }: Field): boolean =>
  cardinality === "explicit" || cardinality === "implicit";

/** What an unset field reads as; `undefined` for a message. */
export function defaultOf({ type, defaultValue }: Field): Default | undefined {
  if (type.kind === "enum")
    return (typeof defaultValue === "string" && memberNamed(type, defaultValue)) || type.values[0];
  if (defaultValue !== undefined || type.kind !== "scalar") return defaultValue;
  if (type.name === "string" || type.name === "bytes") return "";
  return type.name === "bool" ? false : 0n;
}

/** A name that both enums have carries the meaning, wherever it moved; otherwise the number does. */
export function sameEnumValue(before: EnumValue, after: EnumValue): boolean {
  const successor = memberNamed(after.parent, before.name);
  if (successor) return successor.number === after.number;
  return (memberNamed(before.parent, after.name) ?? after).number === before.number;
}

function comparable(value: Default, asFloat: boolean): string {
  if (typeof value === "string" || value instanceof Uint8Array) return `bytes ${Buffer.from(value).toString("hex")}`;
  const number = isEnumValue(value) ? value.number : value;
  if (asFloat) return String(Math.fround(Number(number)));
  return String(typeof number === "number" && !Number.isInteger(number) ? number : BigInt(number));
}

export function sameDefault(pair: Pair<Field>): boolean {
  const [before, after] = [defaultOf(pair.old), defaultOf(pair.new)];
  if (before === undefined || after === undefined) return before === after;
  if (isEnumValue(before) && isEnumValue(after)) return sameEnumValue(before, after);
  const asFloat = [pair.old, pair.new].some(({ type }) => type.kind === "scalar" && type.name === "float");
  return comparable(before, asFloat) === comparable(after, asFloat);
}

export function defaultText(field: Field): string {
  const value = defaultOf(field);
  if (value === undefined) return "unset";
  if (value instanceof Uint8Array) return JSON.stringify(Buffer.from(value).toString("latin1"));
  if (typeof value === "string") return field.type.kind === "opaque" ? value : JSON.stringify(value);
  if (typeof value === "number" && field.type.kind === "scalar" && field.type.name === "float")
    return String(Number(value.toPrecision(7)));
  return isEnumValue(value) ? value.name : String(value);
}
