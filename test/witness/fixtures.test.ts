import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { diff } from "../../src/index.js";
import { PROTO3 } from "../codec/support.js";
import { PROJECT, scratch } from "../support/cli.js";
import { compile, refute } from "./reference.js";

const FIXTURES = join(PROJECT, "fixtures/protobuf");

/** The pair's witnesses, each with its writer and reader; none where protoc does not compile a side. */
async function witnessesOf(old: string, next: string, options = {}) {
  const { findings } = await diff(old, next, { cwd: dirname(old), config: false, ...options });
  const witnesses = findings.flatMap((finding) => finding.witnesses);
  if (witnesses.length === 0) return { checkable: [], uncompiled: false };
  const sets = scratch();
  const [before, after] = [compile(old, join(sets, "old")), compile(next, join(sets, "new"))];
  if (!before || !after) return { checkable: [], uncompiled: true };
  const checkable = witnesses.map((witness) =>
    witness.direction === "backward"
      ? { witness, writer: before, reader: after }
      : { witness, writer: after, reader: before },
  );
  return { checkable, uncompiled: false };
}

function* fixturePairs() {
  for (const rule of readdirSync(FIXTURES)) {
    const folder = join(FIXTURES, rule);
    const table = join(folder, "expected.yaml");
    for (const [name, { options = {} }] of Object.entries(
      existsSync(table) ? parse(readFileSync(table, "utf8")) : {},
    )) {
      const [old, next] = ["old", "new"].map((side) =>
        readdirSync(folder).find((it) => it.startsWith(`${name}.${side}`)),
      );
      if (old && next) yield { name: `${rule}/${name}`, old: join(folder, old), next: join(folder, next), options };
    }
  }
}

test("protoc and the runtime bear out every witness of every fixture", async () => {
  const [refuted, skipped]: string[][] = [[], []];
  const checked = { wire: 0, json: 0 };
  for (const { name, old, next, options } of fixturePairs()) {
    const { checkable, uncompiled } = await witnessesOf(old, next, options);
    if (uncompiled) skipped.push(name);
    for (const { witness, writer, reader } of checkable) {
      checked[witness.layer]++;
      const reason = refute(witness, writer, reader, options.strictJson ?? false);
      if (reason) refuted.push(`${name}: ${reason}: ${JSON.stringify(witness)}`);
    }
  }
  expect(refuted).toEqual([]);
  expect(Math.min(checked.wire, checked.json)).toBeGreaterThan(50);
  expect(skipped).toEqual([]);
});

test("they refute a false witness", async () => {
  const root = scratch({
    "old/a.proto": `${PROTO3} message M { int64 n = 1; }`,
    "new/a.proto": `${PROTO3} message M { int32 n = 1; }`,
  });
  const [{ witness, writer, reader }] = (await witnessesOf(join(root, "old"), join(root, "new"))).checkable;
  const refuted = (changes) => refute({ ...witness, ...changes }, writer, reader, false);
  expect(refuted({})).toBeUndefined();
  expect(refuted({ payload: "08" })).toBe("the payload is not valid for the writer");
  expect(refuted({ written: "{ n: 2 }" })).toMatch(/^the writer sent/);
  expect(refuted({ read: "{ n: 2 }" })).toMatch(/^the reader gets n: 1/);
  expect(refuted({ outcome: "rejected" })).toMatch(/^the reader accepts it/);
  expect(refuted({ payload: "0801", written: "{ n: 1 }" })).toBe("the reader gets what was written");
});
