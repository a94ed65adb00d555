import type { Rule } from "../../src/core/rule.js";

export const rules: readonly Rule<"json-schema">[] = [];
