import { checkSeed } from "./soundness/check.js";

// npm run soundness -- [pairs] [first seed]. A single pair is printed.
const [pairs = 100_000, first = 1] = process.argv.slice(2).map(Number);
const totals = { messages: 0, witnesses: 0, unreachable: 0, masked: 0 };
let faulty = 0;

for (let seed = first; seed < first + pairs; seed++) {
  const outcome = await checkSeed(seed);
  for (const count of ["messages", "witnesses", "unreachable", "masked"] as const) totals[count] += outcome[count];
  if (outcome.faults.length > 0) faulty++;
  for (const fault of outcome.faults) console.log(`seed ${seed}: ${fault}`);
  if (pairs === 1) console.log(outcome.schemas);
}

console.log(
  `${pairs} pairs: ${faulty} with a fault. ${totals.messages} messages sent under safe verdicts, ${totals.witnesses} witnesses; ` +
    `no witness for ${totals.unreachable} impacts on unused enums or unseen extensions, and ${totals.masked} hidden by another change`,
);
process.exitCode = faulty > 0 ? 1 : 0;
