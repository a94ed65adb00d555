import { expect, test } from "vitest";
import { check, diff, renderReport, replay, SchemalintError } from "../src/index.js";

const order = (type: string) => ({ text: `syntax = "proto3"; message Order { ${type} id = 1; }` });
const [OLD, NEW] = [order("int64"), order("int32")];

test.each([
  [() => diff(OLD, NEW, { mode: "FULL" }), "unknown mode `FULL`"],
  [() => diff(OLD, NEW, { layers: ["WIRE"] }), "unknown layer `WIRE`"],
  [() => diff(OLD, NEW, { layers: [] }), "`layers` is empty"],
  [() => diff(OLD, NEW, { layers: "wire" }), "`layers` takes a list"],
  [() => diff(OLD), "the new schema must be"],
  [() => check({ against: "v1" }), "`against` takes a list"],
  [async () => renderReport(await diff(OLD, NEW), "md"), "unknown report format `md`"],
])("a wrong argument is refused, and never a pass: %#", async (call, reason) => {
  const error = await call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SchemalintError);
  expect(error.message).toContain(reason);
});

test("replay takes bytes", async () => {
  const records = [Buffer.from("0801", "hex"), Buffer.from("088080808010", "hex")];
  expect(await replay(OLD, NEW, records, { encoding: "binary" })).toMatchObject({ records: 2, harmed: 1 });
});

test.each([
  ['reserved 2; reserved "B";', { retired: 2, lost: 0 }],
  ["", { retired: 0, lost: 2 }],
])("replay counts a removed enum value in JSON by whether it is reserved: %j", async (rest, counts) => {
  const schema = (values: string) => ({
    text: `syntax = "proto3"; enum E { Z = 0; A = 1; ${values} } message M { E e = 1; repeated E all = 2; }`,
  });
  const lines = Buffer.from('{"e":"B"}\n{"all":["A","B"]}\n{"e":"A"}\n');
  expect((await replay(schema("B = 2;"), schema(rest), lines)).counts).toMatchObject({ same: 1, ...counts });
});

test("an API description is not passed as a JSON Schema", async () => {
  const api = { text: '{"openapi": "3.1.0", "components": {}}' };
  await expect(diff(api, api, { schemaFormat: "json-schema" })).rejects.toThrow("API description");
});
