import { readFileSync } from "node:fs";

/** Work that libraries do as they load, and that the CLI has no use for. Each costs about 5 ms of every run. */
const PATCHES = [
  {
    // For subcommands in other programs. It loads much of Node.
    file: /commander[\\/]lib[\\/]command\.js$/,
    edits: [["require('node:child_process')", "undefined"]],
  },
  {
    // The CLI decides about colour itself, and touching process.stdout loads Node's streams.
    file: /picocolors[\\/]picocolors\.js$/,
    edits: [["(p.stdout || {}).isTTY", "false"]],
  },
  {
    // A table for 65,536 characters, of which no token starts with any past ASCII. This is the table's own formula.
    file: /chevrotain[\\/]lib[\\/]src[\\/]scan[\\/]lexer\.js$/,
    edits: [
      ["initCharCodeToOptimizedIndexMap();", ""],
      ["charCodeToOptimizedIdxMap[charCode]", "255 + ~~(charCode / 255)"],
    ],
  },
  {
    // Each `delete` makes V8 rebuild the parser's shape. Shadowing a method by the inherited one comes to the same.
    file: /chevrotain[\\/].*gast_recorder\.js$/,
    edits: [[/delete that(\[.*\]|\.\w+);/g, "that$1 = Object.getPrototypeOf(that)$1;"]],
  },
];

/** An esbuild plugin. It fails the build when a new version of a library has left a patch without its place. */
export const startUpPatches = {
  name: "start-up-patches",
  setup({ onLoad }) {
    for (const { file, edits } of PATCHES) {
      onLoad({ filter: file }, ({ path }) => {
        let contents = readFileSync(path, "utf8");
        for (const [from, to] of edits) {
          const edited = contents.replace(from, to);
          if (edited === contents) throw new Error(`${path} no longer holds ${from}`);
          contents = edited;
        }
        return { contents };
      });
    }
  },
};
