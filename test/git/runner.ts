import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { npmEnv } from "../support/checkout.js";
import { PROJECT, scratch } from "../support/cli.js";
import { GIT_ENV, type Repo, repo } from "./repo.js";

type Strings = Record<string, string>;

interface Manifest {
  readonly inputs: Record<string, { default?: string }>;
  readonly outputs: Record<string, { value: string }>;
  readonly runs: { steps: { id: string; shell: string; run: string; env: Strings }[] };
}

export const MANIFEST: Manifest = parse(readFileSync(join(PROJECT, "action.yml"), "utf8"));

export interface Trigger {
  readonly name: string;
  readonly ref: string;
  readonly sha: string;
  readonly payload: object;
  readonly baseRef?: string;
}

export interface Job {
  readonly inputs?: Strings;
  /** By default there is none, so nothing is ever asked. */
  readonly apiUrl?: string;
  readonly actionPath?: string;
}

/** What actions/checkout leaves by default: one commit, no tags, and no other branch. */
export function checkOut(remote: Repo, { ref, sha }: Trigger): Repo {
  const workspace = repo();
  const branch = /^refs\/heads\/(.*)/.exec(ref)?.[1];
  const tracking = branch ? `refs/remotes/origin/${branch}` : ref.replace("refs/", "refs/remotes/");
  workspace.git("remote", "add", "origin", `file://${remote.root}`);
  workspace.git("fetch", "-q", "--no-tags", "--depth=1", "origin", `+${sha}:${tracking}`);
  workspace.git("checkout", "-q", "--force", ...(branch ? ["-B", branch] : []), tracking);
  return workspace;
}

const evaluate = (text: string, context: Strings): string =>
  text.replace(/\$\{\{ (\S+) \}\}/g, (_, name: string) => context[name] ?? "");

function bash(script: string, cwd: string, env: NodeJS.ProcessEnv): Promise<{ status: unknown; log: string }> {
  return new Promise((resolve) => {
    execFile("bash", ["--noprofile", "--norc", "-eo", "pipefail", "-c", script], { cwd, env }, (error, out, err) =>
      resolve({ status: error?.code ?? 0, log: out + err }),
    );
  });
}

/** Runs the steps of action.yml as the runner does. */
export async function runSteps(workspace: Repo, trigger: Trigger, job: Job = {}) {
  const payload = { repository: { default_branch: "main" }, ...trigger.payload };
  const temp = scratch({ "event.json": JSON.stringify(payload), "summary.md": "", output: "" });
  const variables = {
    ...GIT_ENV,
    CI: "true",
    GITHUB_ACTIONS: "true",
    GITHUB_ACTION_PATH: job.actionPath ?? PROJECT,
    GITHUB_API_URL: job.apiUrl ?? "",
    GITHUB_BASE_REF: trigger.baseRef ?? "",
    GITHUB_EVENT_NAME: trigger.name,
    GITHUB_EVENT_PATH: join(temp, "event.json"),
    GITHUB_OUTPUT: join(temp, "output"),
    GITHUB_REF: trigger.ref,
    GITHUB_REPOSITORY: "shop/schemas",
    GITHUB_SHA: trigger.sha,
    GITHUB_STEP_SUMMARY: join(temp, "summary.md"),
    GITHUB_WORKSPACE: workspace.root,
    RUNNER_TEMP: temp,
    npm_config_prefer_offline: "true",
  };
  const context: Strings = { "github.token": "job-token" };
  for (const [name, input] of Object.entries(MANIFEST.inputs)) {
    context[`inputs.${name}`] = job.inputs?.[name] ?? evaluate(input.default ?? "", context);
  }
  let [status, log]: [unknown, string] = [0, ""];
  for (const step of MANIFEST.runs.steps) {
    if (status !== 0) break;
    const env = Object.fromEntries(Object.entries(step.env).map(([name, text]) => [name, evaluate(text, context)]));
    const result = await bash(evaluate(step.run, context), workspace.root, npmEnv({ ...variables, ...env }));
    [status, log] = [result.status, log + result.log];
    for (const [, name, value = ""] of readFileSync(variables.GITHUB_OUTPUT, "utf8").matchAll(/^([^=\n]+)=(.*)$/gm)) {
      context[`steps.${step.id}.outputs.${name}`] = value;
    }
  }
  const outputs = Object.entries(MANIFEST.outputs).map(([name, { value }]) => [name, evaluate(value, context)]);
  return {
    status,
    log,
    annotations: log.split("\n").filter((line) => line.startsWith("::")),
    summary: readFileSync(variables.GITHUB_STEP_SUMMARY, "utf8"),
    outputs: Object.fromEntries(outputs) as Strings,
  };
}
