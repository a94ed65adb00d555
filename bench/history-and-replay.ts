import { join } from "node:path";
import { BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import { measure } from "./measure.js";
import { costOf, git, numbered, type Suite, schemalint, writeFiles } from "./workbench.js";

const FILES = 50;
const COMMITS = 1000;
const RECORDS = 1_000_000;

/** Each commit adds a field to one file. On the way, one number is dropped and later given to another field. */
function buildHistory(repository: string): void {
  const fields = numbered(FILES, () => numbered(20, (number) => `  string field_${number} = ${number};\n`));
  const change = (file: number): string => {
    const text = `syntax = "proto3";\npackage shop;\nmessage Type${file} {\n${fields[file]?.join("")}}\n`;
    return `M 100644 inline shop/type${file}.proto\ndata ${text.length}\n${text}\n`;
  };
  const commits = numbered(COMMITS, (commit) => {
    const file = commit % FILES;
    fields[file]?.push(`  int64 added_${commit} = ${100 + commit};\n`);
    if (commit === 2 * FILES) fields[file]?.shift();
    if (commit === COMMITS - FILES) fields[file]?.push("  double usurper = 1;\n");
    const changes = commit === 1 ? fields.map((_, each) => change(each)).join("") : change(file);
    const author = `bench <bench@example.invalid> ${1_700_000_000 + commit} +0000`;
    return `commit refs/heads/main\ncommitter ${author}\ndata 6\nChange\n${changes}`;
  });
  git(".", ["init", "-q", "-b", "main", repository]);
  git(repository, ["fast-import", "--quiet"], commits.join(""));
  git(repository, ["reset", "-q", "--hard"]);
}

const order = (totalType: string): string =>
  `syntax = "proto3";\nmessage Order { string id = 1; ${totalType} total = 2; Item item = 3; bool paid = 4; }
message Item { string sku = 1; uint32 count = 2; }\n`;

/** Length-delimited orders. The last alone has a total that needs 64 bits. */
function storedOrders(count: number): Uint8Array {
  const writer = new BinaryWriter();
  for (let record = 1; record <= count; record++) {
    writer.fork().tag(1, WireType.LengthDelimited).string(`order-${record}`);
    writer.tag(2, WireType.Varint).int64(record === count ? 2n ** 40n : BigInt(record));
    writer.tag(3, WireType.LengthDelimited).fork().tag(1, WireType.LengthDelimited).string("sku-1234");
    writer
      .tag(2, WireType.Varint)
      .uint32(record % 9)
      .join();
    writer.tag(4, WireType.Varint).bool(true).join();
  }
  return writer.finish();
}

export const historyAndReplay: Suite = {
  columns: ["work", "cost", "rate", "target"],
  async *rows(folder) {
    const repository = join(folder, "repository");
    buildHistory(repository);
    const [walk] = await measure([schemalint(repository, ["history"], "shop.Type0")], 5);
    const perSecond = (count: number, seconds: number): string => Math.round(count / seconds).toLocaleString("en");
    const walked = `\`history\`: ${COMMITS.toLocaleString("en")} commits of ${FILES} files`;
    yield [walked, costOf(walk), `${perSecond(COMMITS, walk.seconds)} commits/s`, "5 s"];

    for (const count of [RECORDS / 10, RECORDS]) {
      writeFiles(folder, [
        ["old.proto", order("int64")],
        ["new.proto", order("int32")],
        ["orders.bin", storedOrders(count)],
      ]);
      const args = ["replay", "old.proto", "new.proto", "--type", "Order", "--encoding", "delimited", "orders.bin"];
      const [replay] = await measure([schemalint(folder, args, `record ${count},`)], 3);
      const replayed = `\`replay\`: ${count.toLocaleString("en")} messages of 30 to 35 bytes`;
      yield [replayed, costOf(replay), `${perSecond(count, replay.seconds)} messages/s`, "100,000/s"];
    }
  },
};
