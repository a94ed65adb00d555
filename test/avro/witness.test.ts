import { expect, test } from "vitest";
import { diffSchemas, field, holding, record } from "./support.js";

const decimal = (precision, scale) => ({ type: "bytes", logicalType: "decimal", precision, scale });
const logical = (type, logicalType) => ({ type, logicalType });

test.each([
  [decimal(10, 2), decimal(10, 4), "043039", "123.45", "{ f: 1.2345 }"],
  [decimal(4, 0), decimal(3, 0), "0404d2", "1234", "4 digits do not fit a precision of 3"],
  [
    logical("long", "timestamp-millis"),
    logical("long", "timestamp-micros"),
    "8088a9ce9863",
    "2024-01-01T12:00:00Z",
    "{ f: 1970-01-20T17:21:50.4Z }",
  ],
  [logical("int", "time-millis"), logical("long", "time-micros"), "80b89929", "12:00:00", "{ f: 00:00:43.2 }"],
  ["int", "float", "82808010", "16777217", "{ f: 16777216 }"],
  ["bytes", "string", "02ff", "0xff", '{ f: "\ufffd" }'],
])("%j read as %j", async (old, current, payload, written, read) => {
  const { findings } = await diffSchemas(holding(old), holding(current));
  expect(findings[0].witnesses[0]).toMatchObject({
    direction: "backward",
    payload,
    written: `{ f: ${written} }`,
    read,
  });
});

test("a witness reaches through unions and collections, and shows its own change alone", async () => {
  const schema = (name, ...extra) =>
    record(
      "R",
      field("id", "int"),
      field("by", ["null", { type: "map", values: record("User", field(name, "string", { default: "a" })) }]),
      ...extra,
    );
  const { findings } = await diffSchemas(schema("email"), schema("contact", field("added", "boolean")));
  expect(findings.find(({ rule }) => rule === "field-renamed").witnesses[0]).toMatchObject({
    payload: "020202026b026200",
    written: '{ by: { "k": { email: "b" } }, … }',
    read: '{ by: { "k": { contact: "a" } }, … }',
    outcome: "lost",
  });
});

test("a type whose smallest value is huge or endless gives a reason in place of a witness", async () => {
  let doubling = record("T0", field("a", "int"));
  for (let n = 1; n < 40; n++) doubling = record(`T${n}`, field("a", doubling), field("b", `T${n - 1}`));
  for (const [type, reason] of [
    [doubling, "more than 4096 values"],
    ["R", "holds another"],
  ]) {
    const { findings } = await diffSchemas(holding(type), record("R", field("f", type), field("added", "int")));
    expect(findings).toMatchObject([{ witnesses: [], unproven: [{ reason: expect.stringContaining(reason) }] }]);
  }
});
