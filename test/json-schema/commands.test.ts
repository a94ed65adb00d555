import { expect, test } from "vitest";
import { BROKEN, GOOD, repo, shown } from "../git/repo.js";
import { schemalint, scratch } from "../support/cli.js";
import { DRAFTS, INTEGER, open, STRING, text, texts } from "./support.js";

const limited = (maximum) => text(open({ count: { ...INTEGER, maximum } }));
const sides = (old, current, more = {}) => scratch(texts({ "old.json": old, "new.json": current, ...more }));
const DIFF = ["diff", "old.json", "new.json"];

test("`check` judges all three formats of a repository, and only its schemas", async () => {
  const avro = (type) => text({ type: "record", name: "R", fields: [{ name: "f", type }] });
  const { write, check } = repo({
    "shop.proto": GOOD,
    "r.avsc": avro("long"),
    "events/order.schema.json": limited(9),
    "package.json": text({ type: "module" }),
  });
  write({
    "shop.proto": BROKEN,
    "r.avsc": avro("int"),
    "events/order.schema.json": limited(5),
    "package.json": text({ type: "commonjs" }),
  });
  expect(shown(await check())).toEqual([
    "bound-changed /properties/count",
    "type-changed R.f",
    "type-changed shop.Order.email",
  ]);
});

test("`check` reads what a schema refers to from the revision, the index or the work tree", async () => {
  const order = text({ $schema: DRAFTS[7], $ref: "../parts/line.json" });
  const { write, git, check } = repo({ "events/order.json": order, "parts/line.json": limited(9) });
  write({ "parts/line.json": limited(5) });
  expect(shown(await check())).toEqual(["bound-changed /properties/count"]);
  expect(shown(await check({ paths: ["events"] }))).toEqual(["bound-changed /properties/count"]);
  expect(shown(await check({ staged: true }))).toEqual([]);
  git("add", "-A");
  expect(shown(await check({ staged: true }))).toEqual(["bound-changed /properties/count"]);
});

test("`check` follows a schema that is moved and changed", async () => {
  const { stage, check } = repo({ "order.schema.json": limited(9) });
  stage({ "order.schema.json": null, "events/order.schema.json": limited(5) });
  expect(shown(await check())).toEqual(["bound-changed /properties/count"]);
});

test("only backward fails by default; the mode, `--strict` and the config say otherwise", () => {
  const status = (cwd, ...flags) => schemalint(cwd, [...DIFF, ...flags]).status;
  const widened = sides(limited(5), limited(9));
  expect([status(widened), status(widened, "--mode", "full")]).toEqual([0, 1]);
  const grown = sides(open({}), open({ note: STRING }));
  expect([status(grown), status(grown, "--strict")]).toEqual([0, 1]);
  expect(status(sides(limited(9), limited(5), { "schemalint.yaml": "rules:\n  bound-changed: warning\n" }))).toBe(0);
});

test("an accepted finding passes, and a further change at its place fails again", () => {
  const { root, write } = repo({ "order.schema.json": limited(9) });
  write({ "order.schema.json": limited(5) });
  schemalint(root, ["check", "--accept", "no order has more"]);
  expect(schemalint(root, ["check"]).status).toBe(0);
  write({ "order.schema.json": limited(4) });
  expect(schemalint(root, ["check"]).status).toBe(1);
});

test.each([
  ["text", /--> new\.json:6:7[\s\S]*old writer sends +\{"count":6\}[\s\S]*\/count must be <= 5/],
  ["compact", /^new\.json:6:7: error: \/properties\/count: `maximum` was 9, and is now 5/],
  ["github", /^::error file=new\.json,line=6,/],
  ["markdown", /bound-changed[\s\S]*\{"count":6\}/],
  ["sarif", /"ruleId": ?"bound-changed"[\s\S]*"startLine": ?6/],
  ["gitlab", /"path": ?"new\.json"/],
  ["junit", /<failure [^>]*bound-changed/],
])("the %s report shows the finding", (format, expected) => {
  expect(schemalint(sides(limited(9), limited(5)), [...DIFF, "--format", format])).toEqual({
    status: 1,
    stdout: expect.stringMatching(expected),
    stderr: "",
  });
});
