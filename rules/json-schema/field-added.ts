import { defineRule } from "../../src/core/rule.js";
import { CORE_SPECIFICATION, observe } from "../../src/json-schema/observe.js";
import { COLLISION } from "../../src/json-schema/solve/problem.js";

export default defineRule({
  id: "field-added",
  format: "json-schema",
  summary: "An optional property was added.",
  explanation:
    "In an open object, which allows undeclared properties, an old document may already use the name for a value " +
    "of another type, and the new schema rejects that. Few writers do so, which is why this is a warning and not " +
    "an error.\n\nIn a closed object it is the old readers that reject the property, so they must be updated first.",
  layers: ["json"],
  reference: CORE_SPECIFICATION,
  check: {
    *fieldAdded(change) {
      const open = change.assessments.backward.doubt === COLLISION;
      const what = open
        ? `optional property \`${change.name}\` was added to an open object, so it collides with any undeclared \`${change.name}\` of another shape`
        : `optional property \`${change.name}\` was added`;
      yield observe(
        change,
        what,
        open
          ? `nothing, unless writers already send \`${change.name}\`; \`schemalint replay\` checks stored documents for it`
          : "let the property accept all that the old schema allowed under that name, or choose another name",
      );
    },
  },
});
