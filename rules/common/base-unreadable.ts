import { defineRule } from "../../src/core/rule.js";
import { both } from "../../src/core/verdict.js";

export default defineRule({
  id: "base-unreadable",
  format: "common",
  summary: "The base's version of a file is invalid, so the change to it cannot be judged.",
  explanation:
    "`check` lets the commit that repairs a broken schema pass, but cannot say that it is safe. " +
    "Compare with the last revision in which the file was valid to find out.",
  layers: ["wire", "json", "api", "source"],
  check: {
    *unreadableBase({ error, at, layers }) {
      yield {
        path: at.source.displayPath,
        message: `the old version is invalid, so nothing is known about who this change hurts: ${error.message}`,
        remedy: "compare with a revision in which the file was valid, using --against",
        from: error.reason,
        at,
        impact: Object.fromEntries(layers.map((layer) => [layer, both("risky")])),
      };
    },
  },
});
