import type { Report } from "../core/report.js";

export const REPORT_FORMATS = ["text", "json", "github", "markdown", "sarif", "junit", "gitlab", "compact"] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

export interface RenderOptions {
  readonly color?: boolean;
  /** Also show the findings that are folded away. */
  readonly verbose?: boolean;
}

export async function renderReport(
  report: Report,
  _format: ReportFormat,
  _options: RenderOptions = {},
): Promise<string> {
  return `${JSON.stringify(report, null, 2)}\n`;
}
