import { expect, test } from "vitest";
import { schemalint, scratch } from "../support/cli.js";
import { closed, INTEGER, open, STRING, texts } from "./support.js";

function run(old, current, records, ...flags) {
  const lines = records.map((record) => (typeof record === "string" ? record : JSON.stringify(record)));
  const cwd = scratch(texts({ "old.schema.json": old, "new.schema.json": current, "data.jsonl": lines.join("\n") }));
  return schemalint(cwd, ["replay", "old.schema.json", "new.schema.json", "data.jsonl", "--format", "json", ...flags]);
}
const replay = (...args) => JSON.parse(run(...args).stdout);
const harm = ({ fields }) => fields.map(({ field, records }) => `${field} ${records}`);

test("rejected records are counted by field, and those that were never valid apart", () => {
  const order = (count) => closed({ lines: { type: "array", items: open({ count }) } });
  const lines = (...counts) => ({ lines: counts.map((count) => ({ count })) });
  const records = [lines(1), lines(1, 10), lines(11, 12), { other: 1 }, "{broken"];
  const { status, stdout } = run(order(INTEGER), order({ ...INTEGER, maximum: 9 }), records);
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    counts: { same: 1, rejected: 2 },
    corrupt: { records: 2 },
    fields: [{ field: "/lines/count", records: 2, examples: [{ line: 2, detail: "/lines/1/count must be <= 9" }, {}] }],
  });
});

test("it settles whether an added property collides", () => {
  expect(run(open({}), open({ note: STRING }), [{}, { note: "a" }]).status).toBe(0);
  expect(harm(replay(open({}), open({ note: STRING }), [{}, { note: 1 }]))).toEqual(["/note 1"]);
});

test("the keys of a map are one field", () => {
  const stock = (minimum) => open({ stock: { additionalProperties: { minimum } } });
  expect(harm(replay(stock(0), stock(1), [{ stock: { a: 0 } }, { stock: { b: 0 } }]))).toEqual(["/stock/* 2"]);
});

test("prices are multiples as they are written", () => {
  const price = (multipleOf) => open({ price: { multipleOf } });
  expect(replay(price(0.01), price(0.1), [{ price: 19.99 }, { price: 0.3 }])).toMatchObject({
    counts: { same: 1, rejected: 1 },
    fields: [{ examples: [{ line: 1, detail: "/price must be multiple of 0.1" }] }],
  });
});

test("a new format is enforced, and a record that breaks an old one is still judged", () => {
  const old = open({ day: { format: "date" } });
  const current = open({ day: { format: "date" }, mail: { format: "email" }, id: INTEGER });
  const report = replay(old, current, [{ mail: "none" }, { day: "today" }, { day: "today", id: "a" }]);
  expect(harm(report).sort()).toEqual(["/id 1", "/mail 1"]);
  expect(report.counts.same).toBe(1);
});

test("`--type` and `--new-type` name a definition, and `--relay` reads new records with the old schema", () => {
  const [old, current] = [{ $defs: { user: closed({}) } }, { $defs: { person: closed({ id: INTEGER }) } }];
  const names = ["--type", "user", "--new-type", "person"];
  expect(harm(replay(old, current, [{}, { id: 1 }], ...names, "--relay"))).toEqual(["/id 1"]);
  expect(run(old, current, [{}], "--type", "usr")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("user"),
  });
});

test.each([
  ["a remote reference", { $ref: "https://example.com/a.json" }, "never fetched"],
  ["a file of definitions without `--type`", { $defs: { user: closed({}) } }, "--type"],
])("%s is refused, since every record would pass", (_, schema, message) => {
  expect(run(schema, schema, [{}])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
