import type { Rule } from "../../src/core/rule.js";
import { apiRules } from "./index-api.js";
import { lintRules } from "./index-lint.js";

export const rules: readonly Rule<"protobuf">[] = [...apiRules, ...lintRules];
