import type { Analyser } from "../core/format.js";
import { assess, createAssessor } from "./assess.js";
import { filesOn, idleChanges, lastingNames, pairEntries, removedSchemas } from "./entries.js";
import { followMoves, loadFiles } from "./files.js";
import { identifyTerms } from "./identity.js";
import { loadFile, openVersion, remarkOnRemotes, type SchemaFile, termsOf } from "./load/version.js";
import { reachableFrom } from "./model.js";

export const analyser: Analyser<"json-schema"> = {
  async compare(sides, run) {
    const loaded = await loadFiles(sides, run);
    const files = Object.values(filesOn(loaded)).flat();
    const identify = identifyTerms(files.flatMap(termsOf));
    followMoves(loaded, identify);
    const entries = pairEntries(loaded);
    const assessor = createAssessor({ identify, lastingName: lastingNames(sides, loaded) });
    for (const [done, pair] of entries.entries()) {
      run.settings.progress("comparing JSON Schemas", done, entries.length);
      if (identify(pair.old.term) !== identify(pair.new.term)) await assess(assessor, pair);
    }
    for (const cause of assessor.causes.values()) {
      if (Object.values(cause.assessments).some(({ verdict }) => verdict !== "safe")) run.visit(cause.kind, cause);
    }
    for (const removed of removedSchemas(loaded, identify)) run.visit("removedSchema", removed);
    for (const name of idleChanges(loaded, entries, identify))
      run.remark(`${name} changed, and was not judged: no schema uses it`);
    const remotes = remarkOnRemotes(files);
    if (remotes) run.remark(remotes);
  },

  async lint(tree, run) {
    const version = openVersion(tree, "new");
    await version.prefetch(tree.paths);
    const files: SchemaFile[] = [];
    for (const path of tree.paths) files.push(await loadFile(version, path));
    const named = new Set(files.map(({ document }) => document));
    const positions = [...reachableFrom(files.flatMap(termsOf))].flatMap((term) => version.positionOf(term) ?? []);
    for (const { node, pointer, resource } of new Map(
      positions.map((position) => [position.node, position]),
    ).values()) {
      if (node.kind !== "object" || !named.has(resource.document)) continue;
      const keywords = new Map(Array.from(node.members, ([name, { key }]) => [name, key]));
      run.visit("lintSchema", { pointer, draft: resource.document.draft, keywords });
    }
    const remotes = remarkOnRemotes(files);
    if (remotes) run.remark(remotes);
  },
};
