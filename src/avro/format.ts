import { SchemalintError } from "../core/errors.js";
import type { Format } from "../core/format.js";

declare module "../core/rule.js" {
  interface Formats {
    avro: { subjects: Record<never, never>; probe: never };
  }
}

const unsupported = (): Promise<never> => Promise.reject(new SchemalintError("avro is not supported yet"));

export const avro: Format<"avro"> = {
  name: "avro",
  defaultMode: "backward",
  layers: ["wire"],
  files: { suffixes: [".avsc"], recognises: () => false },
  loadAnalyser: unsupported,
  loadProver: unsupported,
  loadReplayer: unsupported,
};
