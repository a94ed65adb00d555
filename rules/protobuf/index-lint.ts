import type { Rule } from "../../src/core/rule.js";

export const lintRules: readonly Rule<"protobuf">[] = [];
