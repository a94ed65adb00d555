import { Ajv, type ErrorObject, type Options, type ValidateFunction } from "ajv";
import { Ajv2019 } from "ajv/dist/2019.js";
import { Ajv2020 } from "ajv/dist/2020.js";
import Draft4 from "ajv-draft-04";
import { fullFormats } from "ajv-formats/dist/formats.js";
import { memoize } from "../../core/collections.js";
import { type JsonValue, plainValue } from "../../json-text/tree.js";
import type { Document } from "../load/document.js";
import type { Entry, Version } from "../load/version.js";
import { reachableFrom } from "../model.js";
import { matches } from "../pattern/match.js";
import { translate } from "./translate.js";

/** ajv's complaints about a document; none if it is valid. */
export type Validator = (value: JsonValue) => readonly ErrorObject[];

const CLASSES = { 4: Draft4.default, 6: Ajv, 7: Ajv, 2019: Ajv2019, 2020: Ajv2020 };

const regExp = (pattern: string) => ({ test: (text: string) => matches(pattern, text), toString: () => pattern });

const OPTIONS: Options = {
  strict: false,
  meta: false,
  validateSchema: false,
  logger: false,
  allErrors: true,
  ownProperties: true,
  inlineRefs: false,
  formats: fullFormats,
  code: { optimize: false, regExp: Object.assign(regExp, { code: "regExp" }) },
};

/** Entries that use the same documents share an instance, and so what it has compiled. */
const instancesOf = memoize((_: Version) => new Map<string, Pick<Ajv, "getSchema">>());

/** The files as they were written; `undefined` where ajv cannot take them so. */
function compileOriginals({ version, term, position }: Entry): ValidateFunction | undefined {
  const { document } = position.resource;
  const used = new Set<Document>();
  for (const inner of reachableFrom([term])) used.add(version.positionOf(inner)?.resource.document ?? document);
  if ([...used].some(({ draft }) => CLASSES[draft] !== CLASSES[document.draft])) return undefined;
  const key = Array.from(used, ({ uri }) => uri)
    .sort()
    .join(" ");
  try {
    const instances = instancesOf(version);
    if (!instances.has(key)) {
      const ajv = new CLASSES[document.draft](OPTIONS);
      for (const { root, uri } of used) ajv.addSchema(plainValue(root.node) as object, uri);
      instances.set(key, ajv);
    }
    const fragment = position.pointer.split("/").map(encodeURIComponent).join("/");
    const validate = instances.get(key)?.getSchema(fragment ? `${document.uri}#${fragment}` : document.uri);
    return validate && "$async" in validate && validate.$async ? undefined : (validate as ValidateFunction | undefined);
  } catch {
    return undefined;
  }
}

/** Files of mixed drafts, or with references that ajv cannot follow, reach it in translation. */
export const validatorOf = memoize((entry: Entry): Validator => {
  const validate = compileOriginals(entry) ?? new Ajv2020(OPTIONS).compile(translate(entry.term));
  return (value) => (validate(value) ? [] : (validate.errors ?? []));
});

/** The steps to the value that a complaint is about. */
export function stepsOf({ instancePath, params }: ErrorObject): string[] {
  const steps = instancePath
    .split("/")
    .slice(1)
    .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
  const property = params.missingProperty ?? params.additionalProperty ?? params.unevaluatedProperty;
  return property === undefined ? steps : [...steps, property];
}

export function describeError({ instancePath, message, params, keyword }: ErrorObject): string {
  const extra = params.additionalProperty ?? params.unevaluatedProperty;
  const complaint = keyword === "false schema" ? "is not allowed" : message;
  return `${instancePath || "the document"} ${complaint}${extra === undefined ? "" : ` (${JSON.stringify(extra)})`}`;
}
