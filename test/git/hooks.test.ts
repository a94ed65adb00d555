import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkout, INSTALL_TIMEOUT } from "../support/checkout.js";
import { CLI, schemalint, scratch } from "../support/cli.js";
import { BROKEN, GIT_ENV, GOOD, GROWN, proto, type Repo, repo, repoAt } from "./repo.js";

const SERVICE = proto("message M {} service S { rpc Get(M) returns (M); }");

/** "committed", or the rule that stopped the commit, or else all that the hook said. */
function commit(r: Repo, args: string[] = [], env = {}): string {
  const { status, stdout, stderr } = r.run("git", ["commit", "-m", "change", ...args], env);
  return status === 0 ? "committed" : (/^error\[([\w-]+)\]/m.exec(stderr)?.[1] ?? stdout + stderr);
}

describe("the hook that init writes", () => {
  function withHook(): Repo {
    const r = repo({ "a.proto": GOOD, "s.proto": SERVICE, "notes.txt": "", ".gitignore": "node_modules" });
    expect(schemalint(r.root, ["init", "--hook"], { env: GIT_ENV }).status).toBe(0);
    return r;
  }

  test("sees what each kind of commit will hold", () => {
    const r = withHook();
    mkdirSync(join(r.root, "node_modules/.bin"), { recursive: true });
    symlinkSync(CLI, join(r.root, "node_modules/.bin/schemalint"));
    r.write({ "a.proto": BROKEN, "notes.txt": "more" });
    expect(commit(r, ["-a"])).toBe("type-changed");
    expect(commit(r, ["a.proto"])).toBe("type-changed");
    r.git("add", "a.proto");
    expect(commit(r, ["notes.txt"])).toBe("committed");
    expect(commit(r)).toBe("type-changed");
    r.stage({ "a.proto": GOOD, "s.proto": null });
    expect(commit(r)).toBe("service-removed");
  });

  test("says so when schemalint is not installed", () => {
    const r = withHook();
    const { status, stderr } = r.run(".git/hooks/pre-commit", [], { PATH: scratch() });
    expect([status, stderr]).toEqual([2, expect.stringContaining("install @schemalint/cli")]);
  });
});

// `.ci/run` installs pre-commit, so CI never skips this.
const withPreCommit = { timeout: INSTALL_TIMEOUT, skip: spawnSync("pre-commit", ["--version"]).status !== 0 };

test("pre-commit builds the hook from source, and it judges each commit", withPreCommit, () => {
  const source = repoAt(checkout());
  source.git("init", "-q");
  const config = { repos: [{ repo: source.root, rev: source.commit(), hooks: [{ id: "schemalint" }] }] };
  const env = { PRE_COMMIT_HOME: scratch(), npm_config_prefer_offline: "true", npm_config_audit: "false" };
  const r = repo();
  expect(r.run("pre-commit", ["install"], env).status).toBe(0);
  const outcomeOf = (files: Parameters<Repo["stage"]>[0]): string => {
    r.stage(files);
    return commit(r, [], env);
  };

  expect(outcomeOf({ ".pre-commit-config.yaml": JSON.stringify(config) })).toBe("committed");
  expect(outcomeOf({ "a.proto": GOOD, "s.proto": SERVICE })).toBe("committed");
  expect(outcomeOf({ "a.proto": BROKEN })).toBe("type-changed");
  expect(outcomeOf({ "a.proto": GOOD, "s.proto": null })).toBe("service-removed");
  expect(outcomeOf({ "a.proto": GROWN, "s.proto": SERVICE })).toBe("committed");
  r.write({ "a.proto": GOOD });
  expect(commit(r, ["-a"], env)).toBe("field-removed");
});
