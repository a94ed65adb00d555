import { Ajv } from "ajv";
import { Ajv2019 } from "ajv/dist/2019.js";
import { Ajv2020 } from "ajv/dist/2020.js";
import Draft4 from "ajv-draft-04";
import { diff } from "../../src/index.js";

export const DRAFTS = {
  4: "http://json-schema.org/draft-04/schema#",
  6: "http://json-schema.org/draft-06/schema#",
  7: "http://json-schema.org/draft-07/schema#",
  2019: "https://json-schema.org/draft/2019-09/schema",
  2020: "https://json-schema.org/draft/2020-12/schema",
};

export const STRING = { type: "string" };
export const INTEGER = { type: "integer" };
export const open = (properties, extra = {}) => ({ type: "object", properties, ...extra });
export const closed = (properties, extra = {}) => open(properties, { additionalProperties: false, ...extra });
export const ref = (name) => ({ $ref: `#/$defs/${name}` });

export const text = (schema) => (typeof schema === "string" ? schema : JSON.stringify(schema, null, 2));
export const texts = (files) => Object.fromEntries(Object.entries(files).map(([name, schema]) => [name, text(schema)]));

const single = (schema) => ({ text: text(schema), name: "s.schema.json" });
export const diffSchemas = (old, current, options = {}) => diff(single(old), single(current), options);
export const diffFolders = (old, current) => diff({ files: texts(old) }, { files: texts(current) });

/** Each finding as "rule path backward/forward". */
export const summary = ({ findings }) =>
  findings.map(
    ({ rule, path, impact: { json } }) => `${rule} ${path} ${json?.backward ?? "safe"}/${json?.forward ?? "safe"}`,
  );

/** Plain ajv, set up without any of the product's code. */
export function validator(schema, pointer = ""): (document: unknown) => boolean {
  const Class = { [DRAFTS[4]]: Draft4, [DRAFTS[6]]: Ajv, [DRAFTS[7]]: Ajv, [DRAFTS[2019]]: Ajv2019 }[schema.$schema];
  const options = { strict: false, meta: false, validateSchema: false, logger: false, validateFormats: false };
  const ajv = new (Class ?? Ajv2020)({ ...options, allErrors: true, code: { optimize: false } });
  // ajv's bookkeeping for these keywords throws on some schemas that do not even use them.
  ajv.opts.unevaluated &&= JSON.stringify(schema).includes("unevaluated");
  return ajv.addSchema(schema, "schema").getSchema(`schema#${pointer}`);
}
