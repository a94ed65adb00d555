import { SchemalintError } from "../core/errors.js";
import { findBases, findHeads, isTagPattern } from "../sources/git/bases.js";
import { branchRefspec, isObjectId, remotesOf } from "../sources/git/missing.js";
import { assertRevision } from "../sources/git/objects.js";
import { gitFailure, gitRecords, tryGit } from "../sources/git/process.js";
import { openRepository, type Repository } from "../sources/git/repository.js";
import { ciBase } from "./environment.js";

interface FetchPlan {
  readonly refspecs: readonly string[];
  /** The revisions as they are called after the fetch. */
  readonly against: readonly string[];
}

function eventPlan(remote: string): FetchPlan {
  const { commit, branch = "*" } = ciBase(process.env) ?? {};
  return { refspecs: [commit && isObjectId(commit) ? commit : branchRefspec(remote, branch)], against: [] };
}

/** A checkout has no local branch but its own, so `main` comes to mean `origin/main`. */
async function namedPlan(repository: Repository, remote: string, against: readonly string[]): Promise<FetchPlan> {
  const lines = await gitRecords(repository, ["ls-remote", "--heads", "--tags", "--refs", remote], "\n");
  const offered = new Set(lines.map((line) => line.slice(line.indexOf("\t") + 1)));
  const parts = against.map((revision): [refspecs: string[], revision: string] => {
    const [name = ""] = revision.split(/[~^]|\.\.\./);
    const branch = name.startsWith(`${remote}/`) ? name.slice(remote.length + 1) : name;
    if (isTagPattern(revision)) return [["+refs/tags/*:refs/tags/*"], revision];
    if (offered.has(`refs/tags/${name}`)) return [[`+refs/tags/${name}:refs/tags/${name}`], revision];
    if (!offered.has(`refs/heads/${branch}`)) return [isObjectId(name) ? [name] : [], revision];
    return [[branchRefspec(remote, branch)], branch === name ? `${remote}/${revision}` : revision];
  });
  return { refspecs: [...new Set(parts.flatMap(([refspecs]) => refspecs))], against: parts.map(([, name]) => name) };
}

async function hasBases(cwd: string, against: readonly string[]): Promise<boolean> {
  try {
    await findBases(await openRepository(cwd), { against, staged: false });
    return true;
  } catch (error) {
    if (error instanceof SchemalintError) return false;
    throw error;
  }
}

/** The arguments of each fetch to try. `--depth` would cut a complete clone short, and a deeper one too. */
async function attempts(repository: Repository, refspecs: readonly string[], depth: number): Promise<string[][]> {
  if (!repository.shallow) return [[...refspecs]];
  const { head } = await findHeads(repository);
  const withHead = [...refspecs, ...(head ? [head.id] : [])];
  const [present = "0"] = head ? await gitRecords(repository, ["rev-list", "--count", head.id, "--"], "\n") : [];
  const bounded = depth > 0 ? [[`--depth=${Math.max(depth, Number(present))}`, ...withHead]] : [];
  // An earlier step may have made a commit of its own, which the remote cannot supply.
  return [...bounded, ["--unshallow", ...withHead], ["--unshallow", ...refspecs]];
}

/**
 * Brings what `check` needs into a CI checkout: `depth` commits if they reach the base, or else all of them.
 * Returns the revisions to compare with.
 */
export async function fetchBases(cwd: string, against: readonly string[], depth: number): Promise<readonly string[]> {
  against.forEach(assertRevision);
  const repository = await openRepository(cwd);
  const [remote] = await remotesOf(repository);
  const complete = !repository.shallow && !against.some(isTagPattern) && (await hasBases(cwd, against));
  if (remote === undefined || complete) return against;

  const plan = against.length > 0 ? await namedPlan(repository, remote, against) : eventPlan(remote);
  let failure: SchemalintError | undefined;
  for (const args of await attempts(repository, plan.refspecs, depth)) {
    const result = await tryGit(repository, ["fetch", "--no-tags", "--no-recurse-submodules", remote, ...args]);
    failure = result.status === 0 ? undefined : gitFailure("fetch", result);
    if (!failure && (!args[0]?.startsWith("--depth") || (await hasBases(cwd, plan.against)))) return plan.against;
    // The bounded fetch may have brought everything.
    if (!(await openRepository(cwd)).shallow) break;
  }
  if (!failure) return plan.against;
  throw new SchemalintError(`the base could not be fetched: ${failure.message}`, {
    hint: "where the checkout keeps no credentials, give it `fetch-depth: 0`; after a force push, name a base in `against`",
  });
}
