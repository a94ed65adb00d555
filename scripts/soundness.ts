import { checkSeed } from "./soundness/check.js";

// npm run soundness -- [pairs] [first seed]
const [pairs = 100_000, first = 1] = process.argv.slice(2).map(Number);
const totals = { messages: 0, witnesses: 0, excused: 0, faulty: 0 };

for (let seed = first; seed < first + pairs; seed++) {
  const { faults, schemas, messages, witnesses, excused } = await checkSeed(seed);
  totals.messages += messages;
  totals.witnesses += witnesses;
  totals.excused += excused;
  if (faults.length > 0) totals.faulty++;
  for (const fault of faults) console.log(`seed ${seed}: ${fault}`);
  if (pairs === 1) console.log(schemas);
}

console.log(
  `${pairs} pairs: ${totals.messages} messages sent under safe verdicts, ${totals.witnesses} witnesses, ` +
    `${totals.excused} impacts that no payload can show, ${totals.faulty} pairs with a fault`,
);
process.exitCode = totals.faulty > 0 ? 1 : 0;
