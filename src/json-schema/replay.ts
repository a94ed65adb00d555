import type { ErrorObject } from "ajv";
import { SchemalintError } from "../core/errors.js";
import type { Effect, RecordOutcome, Replayer } from "../core/replay.js";
import { didYouMean } from "../core/suggest.js";
import { pairingKey, type SourceTree } from "../core/tree.js";
import type { JsonValue } from "../json-text/tree.js";
import { describeError, stepsOf, type Validator, validatorOf } from "./ajv/validator.js";
import { withinLimits } from "./budget.js";
import { scalarAt } from "./load/document.js";
import { type Entry, loadFile, openVersion } from "./load/version.js";
import { ofKind, reachableFrom, type Side } from "./model.js";

const SUMMARIES = new Set(["anyOf", "oneOf", "if"]);

/** `type` is a file, a definition's name, or `file#/pointer`. One schema file needs none. */
async function findEntry(tree: SourceTree, side: Side, type: string | undefined): Promise<Entry> {
  const version = openVersion(tree, side);
  await version.prefetch(tree.paths);
  const stemOf = (path: string): string => path.replace(/^.*\/|(?:\.schema)?\.(?:json|ya?ml)$/g, "");
  const [file, pointer] = type?.split("#") ?? [];
  const named = tree.paths.filter((path) =>
    [pairingKey(tree, path), path.split("/").at(-1), stemOf(path)].includes(file),
  );
  const candidates: { names: unknown[]; entry: Entry }[] = [];
  for (const path of file && named.length > 0 ? named : tree.paths) {
    const { root, definitions, document } = await loadFile(version, path);
    const title = scalarAt(document.root.node, "title");
    const own = named.includes(path) || !file;
    candidates.push({
      entry: root,
      names: [pairingKey(tree, path) || stemOf(path), title, document.root.resource.uri, own && !pointer && type],
    });
    for (const [at, entry] of definitions)
      candidates.push({ entry, names: [at.split("/").at(-1), own && at === pointer && type] });
  }
  const [found, ...others] = candidates.filter(({ names, entry }) =>
    type === undefined ? entry.position.pointer === "" : names.includes(type),
  );
  if (found && others.length === 0) return found.entry;
  const names = candidates.map(({ names: [name] }) => String(name));
  const problem =
    type === undefined ? "holds several schemas" : `has ${found ? "several schemas" : "no schema"} named \`${type}\``;
  throw new SchemalintError(`${tree.label} ${problem}`, {
    hint:
      (!found && didYouMean(type ?? "", names)) ||
      `--type takes a file, a definition or file#/pointer, such as ${names[0]}`,
  });
}

/** Without a remote schema, a record that it rejects would be counted as read. */
function requireComplete({ term }: Entry): void {
  const remote = ofKind([...reachableFrom([term])], "opaque").find(({ terms }) => terms.length === 0);
  if (remote)
    throw new SchemalintError(remote.reason, {
      site: remote.origin?.site,
      hint: "put a copy that has this `$id` beside the schema",
    });
}

function fieldOf(error: ErrorObject, record: JsonValue): string {
  let value: JsonValue | undefined = record;
  let field = "";
  for (const step of stepsOf(error)) {
    if (!Array.isArray(value)) field += `/${step}`;
    value = (value as Record<string, JsonValue> | undefined)?.[step];
  }
  return field || "the document";
}

function replayRecord(text: string, writer: Validator, reader: Validator): RecordOutcome {
  let record: JsonValue;
  try {
    record = JSON.parse(text);
  } catch (error) {
    return { corrupt: `not JSON: ${(error as Error).message}` };
  }
  const [invalid] = writer(record);
  if (invalid) return { corrupt: describeError(invalid) };
  const errors = reader(record);
  // Each variant of a union that fails has complaints of its own; the union's stands for them.
  const unions = errors.filter(({ keyword }) => SUMMARIES.has(keyword) && keyword !== "if");
  const isInside = (error: ErrorObject): boolean =>
    unions.some(
      (union) => !SUMMARIES.has(error.keyword) && `${error.instancePath}/`.startsWith(`${union.instancePath}/`),
    );
  const telling = errors.filter((error) => error.keyword !== "if" && !isInside(error));
  const effects = new Map<string, Effect>();
  for (const error of telling.length > 0 ? telling : errors) {
    const field = fieldOf(error, record);
    if (!effects.has(field)) effects.set(field, { field, kind: "rejected", describe: () => describeError(error) });
  }
  return { effects: [...effects.values()] };
}

export const openReplay: Replayer = async (sides, { type, relay }) => {
  const entries = [await findEntry(sides.old, "old", type), await findEntry(sides.new, "new", type)] as const;
  entries.forEach(requireComplete);
  const [writer, reader] = (relay ? entries.toReversed() : entries).map(validatorOf) as [Validator, Validator];
  return {
    type: entries[1].name,
    json: (text) =>
      withinLimits(
        () => replayRecord(text, writer, reader),
        (reason) => ({ corrupt: `cannot be validated: ${reason}` }),
      ),
  };
};
