import type { Command } from "commander";

export function registerDecode(_program: Command): void {}
