import { type Location, locate, type Site } from "./source-text.js";

export interface ErrorDetails {
  readonly site?: Site;
  readonly hint?: string;
}

/** The check could not be made: bad usage, unreadable or invalid input, or git. The CLI exits with 2. */
export class SchemalintError extends Error {
  /** The cause alone; `message` has `file:line:column: ` before it where there is a place. */
  readonly reason: string;
  readonly location: Location | undefined;
  readonly hint: string | undefined;

  constructor(reason: string, { site, hint }: ErrorDetails = {}) {
    const location = site && locate(site);
    const revision = location?.revision === undefined ? "" : ` (at ${location.revision})`;
    super(location ? `${location.file}:${location.line}:${location.column}: ${reason}${revision}` : reason);
    this.name = "SchemalintError";
    this.reason = reason;
    this.location = location;
    this.hint = hint;
  }
}
