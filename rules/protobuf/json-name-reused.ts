import { defineRule } from "../../src/core/rule.js";
import { aboutPair, hurtText, JSON_GUIDE } from "../../src/protobuf/advice/observation.js";
import { memberText } from "../../src/protobuf/advice/spelling.js";
import { probePair, probeSubstitution } from "../../src/protobuf/advice/trials.js";
import { carriageImpact, substitutionOf } from "../../src/protobuf/compat/field-impact.js";
import { jsonKeyOf } from "../../src/protobuf/compat/json.js";

export default defineRule({
  id: "json-name-reused",
  format: "protobuf",
  summary: "A new field has the JSON key of a removed one.",
  explanation:
    "In JSON the two are one field, whatever their numbers. That is safe when the new type reads the old one's JSON, " +
    "and the reverse; otherwise the whole message is rejected.",
  layers: ["json"],
  reference: JSON_GUIDE,
  check: {
    *jsonKeyReused(pair) {
      const impact = { json: carriageImpact(pair).json };
      yield {
        ...aboutPair(pair),
        message: `takes over the JSON key \`${jsonKeyOf(pair.old)}\` from \`${memberText(pair.old)}\`; ${hurtText(impact)}`,
        remedy: "give it a JSON name of its own, unless it is meant to carry the same data",
        from: memberText(pair.old),
        to: memberText(pair.new),
        impact,
        probe: probeSubstitution(substitutionOf(pair), probePair(pair)),
      };
    },
  },
});
