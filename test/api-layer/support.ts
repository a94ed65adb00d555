import { diff } from "../../src/index.js";

/** The report on two proto3 bodies. */
export function compare(before, after, options = {}) {
  const file = (body) => ({
    name: "a.proto",
    text: /^(syntax|edition)/.test(body)
      ? body
      : `syntax = "proto3"; package shop; import "google/protobuf/duration.proto"; import "google/protobuf/timestamp.proto";
         import "google/protobuf/wrappers.proto"; import "google/protobuf/any.proto"; import "missing.proto"; ${body}`,
  });
  return diff(file(before), file(after), { witnesses: "none", ...options });
}

/** The api layer's verdicts, as "backward/forward". */
export async function verdicts(before, after, options = {}) {
  const { backward, forward } = (await compare(before, after, options)).verdicts.api;
  return `${backward}/${forward}`;
}

export const SAME = "safe/safe";
export const TIGHTER = "breaking/safe";
export const LOOSER = "safe/risky";
export const SHIFTED = "breaking/risky";
export const UNKNOWN = "risky/risky";
