import type { Rule } from "../../src/core/rule.js";
import retiredUnreserved from "./retired-unreserved.js";

/** Rules that only git history can fire. */
export const historyRules: readonly Rule<"protobuf">[] = [retiredUnreserved];
