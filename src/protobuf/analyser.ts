import type { Analyser } from "../core/format.js";
import { allEnums, allMessages } from "./elements.js";
import { loadSchema, loadSides } from "./load/index.js";

export const analyser: Analyser<"protobuf"> = {
  async compare(sides, run) {
    await loadSides(sides, run);
  },
  async lint(tree, run) {
    for (const { file } of (await loadSchema(tree, run)).files) {
      for (const message of allMessages(file)) {
        if (message.isMapEntry) continue;
        run.visit("declaration", message);
        run.visit("lintMessage", message);
      }
      for (const declared of allEnums(file)) {
        run.visit("declaration", declared);
        run.visit("lintEnum", declared);
      }
      for (const method of file.services.flatMap((service) => service.methods)) run.visit("lintMethod", method);
    }
  },
};
