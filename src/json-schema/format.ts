import { SchemalintError } from "../core/errors.js";
import type { Format } from "../core/format.js";

declare module "../core/rule.js" {
  interface Formats {
    "json-schema": { subjects: Record<never, never>; probe: never };
  }
}

const unsupported = (): Promise<never> => Promise.reject(new SchemalintError("json-schema is not supported yet"));

export const jsonSchema: Format<"json-schema"> = {
  name: "json-schema",
  defaultMode: "backward",
  layers: ["json"],
  files: { suffixes: [".schema.json"], recognises: () => false },
  loadAnalyser: unsupported,
  loadProver: unsupported,
  loadReplayer: unsupported,
};
