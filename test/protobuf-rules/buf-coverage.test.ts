import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { BUF } from "../../scripts/oracles.js";
import { builtInRules } from "../../src/index.js";

test("the rules' metadata names exactly the breaking rules that buf lists", async () => {
  const listed = execFileSync(
    process.execPath,
    [BUF, "config", "ls-breaking-rules", "--version", "v2", "--format", "json"],
    { encoding: "utf8" },
  );
  const theirs = listed
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).id);
  expect(new Set((await builtInRules()).flatMap(({ buf = [] }) => buf))).toEqual(new Set(theirs));
});
