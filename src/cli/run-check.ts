import { resolveSettings } from "../api/options.js";
import type { Judgement } from "../core/judge.js";
import type { Settings } from "../core/settings.js";
import { renderReport } from "../reporters/index.js";
import { wantsColor } from "../reporters/terminal.js";
import { optionsFrom, type ReportFlags } from "./flags.js";
import { clearProgress } from "./progress.js";

/** What every command that reports findings does around its own work: settings, the report and the exit status. */
export async function runCheck(flags: ReportFlags, check: (settings: Settings) => Promise<Judgement>): Promise<void> {
  const witnesses = flags.format === "json" || flags.verbose ? "all" : "shown";
  const { report } = await check(await resolveSettings({ ...optionsFrom(flags), witnesses }));
  clearProgress();
  const color = wantsColor(process.stdout, process.env);
  process.stdout.write(await renderReport(report, flags.format, { color, verbose: flags.verbose }));
  process.exitCode = report.ok ? 0 : 1;
}
