import type { Rule } from "../../src/core/rule.js";

export const apiRules: readonly Rule<"protobuf">[] = [];
