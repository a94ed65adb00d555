// The GitHub Action's one step. A runner gets the source alone, so this builds it first, with nothing but Node and npm.
import { execFileSync, execSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const ENTRY = "dist/action.js";
const NOT_COPIED = new Set([".git", "node_modules", "dist", "test", "fixtures", "docs", "bench"]);
/** Test oracles and development tools: nearly all of the download, and none of the bundle. */
const NOT_INSTALLED =
  /^(@biomejs\/biome|@bufbuild\/buf|@types\/.*|fast-check|google-proto-files|protoc|tsx|typescript|vitest)$/;

/** Builds in a copy, since the action's own folder may be the workspace. */
function build(source) {
  const root = mkdtempSync(join(process.env.RUNNER_TEMP ?? tmpdir(), "schemalint-build-"));
  const isLeftOut = (path) => NOT_COPIED.has(basename(path)) && path === join(source, basename(path));
  cpSync(source, root, { recursive: true, filter: (path) => !isLeftOut(path) });

  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const needed = Object.entries(manifest.devDependencies).filter(([name]) => !NOT_INSTALLED.test(name));
  writeFileSync(
    join(root, "package.json"),
    JSON.stringify({ ...manifest, devDependencies: Object.fromEntries(needed) }),
  );

  // `npm ci` takes the versions from the lock file, and passes over what the manifest no longer names.
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", { cwd: root, stdio: "inherit" });
  execFileSync(process.execPath, ["scripts/build.js", "--no-types"], { cwd: root, stdio: "inherit" });
  return root;
}

function builtRoot() {
  const source = fileURLToPath(new URL("..", import.meta.url));
  if (Number.parseInt(process.versions.node, 10) < 20) {
    throw new Error(`it needs Node 20 or later, not ${process.version}; add actions/setup-node before it`);
  }
  return existsSync(join(source, ENTRY)) ? source : build(source);
}

try {
  await import(pathToFileURL(join(builtRoot(), ENTRY)).href);
} catch (error) {
  console.log(`::error title=schemalint could not start::${error.message.replace(/[%\r\n]/g, encodeURIComponent)}`);
  process.exitCode = 2;
}
