import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { PROTOC } from "../../scripts/oracles.js";
import { diff } from "../../src/index.js";
import { scratch } from "../support/cli.js";

const HEADERS = { 2: 'syntax = "proto2";', 3: 'syntax = "proto3";', e: 'edition = "2023";' };
const file = (syntax, body) => ({
  name: "a.proto",
  text: `${HEADERS[syntax]} package shop; message Item {} message Order { ${body} }`,
});

/** Does to the message's body what the step's own words say. */
function follow(step, body) {
  let edited = body;
  for (const [, before, after] of step.matchAll(/replace `([^`]+)` with `([^`]+)`/g)) {
    expect(edited).toContain(before);
    edited = step.endsWith("outside the oneof")
      ? `${edited.replace(before, "")} ${after}`
      : edited.replace(before, after);
  }
  const [, added, oneof] = step.match(/^add `([^`]+)`(?: to the oneof `(\w+)`)?/) ?? [];
  if (oneof) return edited.replace(`oneof ${oneof} {`, `oneof ${oneof} { ${added}`);
  return added ? `${edited} ${added}` : edited;
}

test.each([
  [
    "retiring a required field",
    2,
    "required string note = 2;",
    'reserved 2; reserved "note";',
    'reserved 2; reserved "note";',
  ],
  [
    "the same in an edition",
    "e",
    "string note = 2 [features.field_presence = LEGACY_REQUIRED];",
    "",
    "reserved 2; reserved note;",
  ],
  ["adding a required field", 2, "", "required Item item = 4;", "optional Item item = 4;"],
  ["changing a type", 3, "int32 id = 1; reserved 2 to 4;", "string id = 1; reserved 2 to 4;", "string id_v2 = 5;"],
  [
    "changing a required field's type",
    2,
    "required int32 id = 1;",
    "required string id = 1;",
    "optional string id_v2 = 2;",
  ],
  [
    "changing a type in a oneof",
    3,
    "oneof pay { int32 card = 1; }",
    "oneof pay { string card = 1; }",
    "oneof pay { string card_v2 = 2;",
  ],
  [
    "changing a map",
    3,
    "map<string, int32> tags = 1; bool tags_v2 = 2;",
    "map<int32, Item> tags = 1; bool tags_v2 = 2;",
    "map<int32, Item> tags_v3 = 3;",
  ],
  ["making a field repeated", 3, "int32 id = 18999;", "repeated int32 id = 18999;", "repeated int32 id_v2 = 20000;"],
  ["renaming", 3, "string user_name = 1;", "string login = 1;", 'string login = 1 [json_name = "userName"];'],
  ["renumbering", 3, "string id = 1;", "string id = 7;", "string id_v2 = 7;"],
  [
    "moving into a new oneof",
    3,
    "string card = 1; string iban = 2;",
    "oneof pay { string card = 1; string iban = 2; }",
    "oneof pay { string card_v2 = 3; string iban_v2 = 4; }",
  ],
  [
    "moving into an existing oneof",
    3,
    "oneof pay { string card = 1; } string iban = 2;",
    "oneof pay { string card = 1; string iban = 2; }",
    "oneof pay { string iban_v2 = 3;",
  ],
  [
    "renaming an enum value",
    3,
    "Size size = 1; enum Size { NONE = 0; LARGE = 1; }",
    "Size size = 1; enum Size { NONE = 0; BIG = 1; }",
    'BIG = 1; reserved "LARGE";',
  ],
])("%s fails in one step, and passes when its plan is followed", async (_name, syntax, old, wanted, end) => {
  const direct = await diff(file(syntax, old), file(syntax, wanted));
  const errors = direct.findings.filter(({ severity }) => severity === "error");
  expect(errors).toHaveLength(1);

  let body = old;
  for (const step of errors[0].plan ?? [errors[0].remedy]) {
    const next = follow(step, body);
    const report = await diff(file(syntax, body), file(syntax, next));
    expect(
      report.findings.filter(({ severity }) => severity === "error"),
      step,
    ).toEqual([]);
    const compiled = spawnSync(PROTOC, ["-oa.pb", "a.proto"], {
      cwd: scratch({ "a.proto": file(syntax, next).text }),
      encoding: "utf8",
    });
    expect(compiled.stderr, step).toBe("");
    body = next;
  }
  expect(body).toContain(end);
});
