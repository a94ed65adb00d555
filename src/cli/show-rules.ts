import { findRules, listRules } from "../api/rules.js";
import { renderRuleDetails, renderRuleList } from "../reporters/rules.js";
import { jsonText, wantsColor } from "../reporters/terminal.js";
import { optionsFrom, type SchemaFlags } from "./flags.js";

export interface RulesFlags extends SchemaFlags {
  readonly format: "text" | "json";
}

export async function showRules(name: string | undefined, flags: RulesFlags): Promise<void> {
  const all = await listRules(optionsFrom(flags));
  const rules = name === undefined ? all : findRules(all, name);
  const { stdout } = process;
  const options = { color: wantsColor(stdout, process.env), width: (stdout.isTTY && stdout.columns) || undefined };
  const render = name === undefined ? renderRuleList : renderRuleDetails;
  stdout.write(flags.format === "json" ? jsonText(rules) : render(rules, options));
}
