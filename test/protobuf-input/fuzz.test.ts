import fc from "fast-check";
import { expect, it } from "vitest";
import { SchemalintError } from "../../src/core/errors.js";
import { load } from "./support.js";
import { WHOLE_LANGUAGE } from "./whole-language.js";

const piecesOf = (text: string) => text.match(/\w+|\s+|./gsu) ?? [];
const PIECES = [...new Set(Object.values(WHOLE_LANGUAGE).flatMap(piecesOf))];
const TROUBLE = [
  "/*",
  "\\",
  "\0",
  "\ud800",
  "\n<<<<<<< a\n",
  "__proto__",
  "constructor",
  "9".repeat(400),
  "1e999",
  "0x",
];

const edit = fc.record({
  at: fc.nat(10_000),
  removed: fc.constantFrom(0, 1, 1, 1, 2, 7, 10_000),
  inserted: fc.array(
    fc.oneof(
      fc.constantFrom(...PIECES),
      fc.constantFrom(...PIECES, ...TROUBLE),
      fc.string({ unit: "binary", maxLength: 2 }),
    ),
    { maxLength: 2 },
  ),
});

it("loads mutated source text, or refuses it at a place in a file", async () => {
  const outcomes = { loaded: 0, refused: 0 };
  const mutation = fc.tuple(
    fc.constantFrom(...Object.keys(WHOLE_LANGUAGE)),
    fc.array(edit, { minLength: 1, maxLength: 2 }),
  );
  await fc.assert(
    fc.asyncProperty(fc.noBias(mutation), async ([name, edits]) => {
      const pieces: string[] = piecesOf(WHOLE_LANGUAGE[name]!);
      for (const { at, removed, inserted } of edits) pieces.splice(at % (pieces.length + 1), removed, ...inserted);
      try {
        await load({ ...WHOLE_LANGUAGE, [name]: pieces.join("") });
        outcomes.loaded++;
      } catch (error) {
        if (!(error instanceof SchemalintError)) throw error;
        expect(error.message).toMatch(/^\w+\.proto:[1-9]\d*:[1-9]\d*: \P{Cc}+$/u);
        outcomes.refused++;
      }
    }),
    { seed: 2, numRuns: Number(process.env.FUZZ_RUNS ?? 1500) },
  );
  expect(Math.min(outcomes.loaded, outcomes.refused)).toBeGreaterThan(50);
});

it.each(["/*", '"\\', "/* */", "a.", "{", "option (a) = {a:[", "1e+", "//\r", "message M { map<"])(
  "comes to an end on %j repeated 100,000 times",
  async (piece) => {
    await expect(load({ "a.proto": `${piece.repeat(100_000)}\n?` })).rejects.toBeInstanceOf(SchemalintError);
  },
);
