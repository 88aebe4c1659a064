/** Compiles the TypeScript to bytecode, inside a copy of the engine. */
import { BUN } from "./setup.js";
import { replace, runTool, step } from "./steps.js";

// Names make profiles and stack traces readable, at some cost in start-up time.
const MINIFY = process.env.SH42_DEBUG ? ["--minify-syntax"] : ["--minify"];
const FLAGS = [
  "--compile",
  "--bytecode",
  "--format=esm",
  "--splitting",
  "--no-compile-autoload-dotenv",
  "--no-compile-autoload-bunfig",
  ...MINIFY,
];

export function compileEngine(entry, output) {
  return runTool(BUN, ["build", ...FLAGS, entry, "--outfile", output]);
}

export function buildEngine() {
  const output = "dist/lib/42sh";
  const inputs = ["src", "package.json", "scripts/engine/package.json"];
  return step({ output, inputs, settings: FLAGS }, () =>
    replace(output, (fresh) => compileEngine("src/main.ts", fresh)),
  );
}
