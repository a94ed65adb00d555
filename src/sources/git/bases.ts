import { SchemalintError } from "../../core/errors.js";
import { type Base, baseAt, defaultBase, type Heads, mergeBase, NOTHING_YET, noMergeBase } from "./default-base.js";
import { fetchHint, lacks, remotesOf, unknownRevision } from "./missing.js";
import { assertRevision, findCommits } from "./objects.js";
import { gitRecords } from "./process.js";
import type { Repository } from "./repository.js";

export interface BaseRequest {
  readonly against: readonly string[];
  readonly staged: boolean;
}

export interface Bases {
  readonly bases: readonly Base[];
  readonly heads: Heads;
}

/** No ref's name can hold these characters, though `HEAD^{/fix.*}` can. */
export const isTagPattern = (revision: string): boolean => /^[^{]*[*?[]/.test(revision);

async function tagsMatching(repository: Repository, pattern: string): Promise<string[]> {
  const flags = ["--list", "--no-column", "--sort=version:refname", "--format=%(refname)"];
  const tags = await gitRecords(repository, ["tag", ...flags, pattern], "\n");
  if (tags.length > 0) return tags;
  const [remote] = await remotesOf(repository);
  throw new SchemalintError(lacks(repository, `any tag that matches \`${pattern}\``), {
    hint: remote && fetchHint(repository, remote, ["--tags"]),
  });
}

async function namedBases(repository: Repository, typed: string, heads: Heads): Promise<Base[]> {
  assertRevision(typed);
  if (typed === "HEAD" && !heads.head) return [NOTHING_YET];
  const revision = typed.replace(/\.\.\.(HEAD)?$/, "");
  const names = isTagPattern(revision) ? await tagsMatching(repository, revision) : [revision];
  const commits = await findCommits(repository, names);
  const bases = commits.flatMap((commit, index) => {
    const label = (names[index] ?? "").replace(/^refs\/tags\//, "");
    return commit ? [baseAt(commit.id, label, label)] : [];
  });
  const [first] = bases;
  if (first?.commit === undefined) throw await unknownRevision(repository, revision);
  if (revision === typed) return bases;
  const commit = await mergeBase(repository, first.commit, heads);
  if (commit === undefined) throw await noMergeBase(repository, revision);
  return [baseAt(commit, `the merge base with ${revision}`)];
}

export async function findHeads(repository: Repository): Promise<Heads> {
  const [head, merging] = await findCommits(repository, ["HEAD", "MERGE_HEAD"]);
  return { head, merging };
}

/** What `check` compares with, each commit once. */
export async function findBases(repository: Repository, { against, staged }: BaseRequest): Promise<Bases> {
  const heads = await findHeads(repository);
  if (against.length === 0 && !staged) return { heads, bases: [await defaultBase(repository, heads)] };
  if (against.length === 0) return { heads, bases: [heads.head ? baseAt(heads.head.id, "HEAD", "HEAD") : NOTHING_YET] };
  const bases = new Map<string | undefined, Base>();
  for (const typed of against) {
    for (const base of await namedBases(repository, typed, heads)) {
      if (!bases.has(base.commit)) bases.set(base.commit, base);
    }
  }
  return { heads, bases: [...bases.values()] };
}
