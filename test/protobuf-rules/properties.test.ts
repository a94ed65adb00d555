import { expect, test } from "vitest";
import { seededRandom } from "../../scripts/random.js";
import { checkSeed } from "../../scripts/soundness/check.js";
import { mutate } from "../../scripts/soundness/mutations.js";
import { printSketch, randomSketch } from "../../scripts/soundness/sketch.js";
import { diff } from "../../src/index.js";

const seeds = (count) => Array.from({ length: count }, (_, index) => index + 1);
const GAPS = [" ", "\n", "\r\n", "\t", " /* ; } */ ", ' // "note\n'];

test("a schema against itself reformatted and reordered has no finding", async () => {
  for (const seed of seeds(300)) {
    const random = seededRandom(seed);
    const sketch = mutate(randomSketch(random), random);
    const rearranged = printSketch(sketch, random.shuffled).replace(/\s+|(?=[;,<>])/g, () => random.pick(GAPS));
    const report = await diff({ text: printSketch(sketch), name: "a.proto" }, { text: rearranged, name: "b.proto" });
    expect(report.findings, `seed ${seed}`).toEqual([]);
  }
});

test("under a safe verdict every message survives, and under any other a witness shows the harm", async () => {
  let [messages, witnesses] = [0, 0];
  for (const seed of seeds(1000)) {
    const outcome = await checkSeed(seed);
    expect(outcome.faults, `seed ${seed}\n${outcome.schemas}`).toEqual([]);
    messages += outcome.messages;
    witnesses += outcome.witnesses;
  }
  expect(Math.min(messages, witnesses)).toBeGreaterThan(1000);
});
