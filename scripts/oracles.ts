import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const packageFolder = (name: string): string => dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));

function protocBinaryName(): string {
  if (process.platform === "win32") return "protoc-win64.exe";
  return `protoc-${process.platform === "darwin" ? "osx" : "linux"}-${process.arch === "arm64" ? "aarch_64" : "x86_64"}`;
}

/** The reference compiler, and the folder of its well-known types. */
export const PROTOC: string = join(packageFolder("protoc"), "bin", protocBinaryName());
export const PROTOC_INCLUDE: string = join(packageFolder("protoc"), "include");

/** buf's launcher, as npm users run it. */
export const BUF: string = join(packageFolder("@bufbuild/buf"), "bin", "buf");

/** A large real tree of schemas. */
export const GOOGLE_PROTO_FILES: string = packageFolder("google-proto-files");
