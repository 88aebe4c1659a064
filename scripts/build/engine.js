/** Compiles the TypeScript to bytecode, inside a copy of the engine. */
import { BUN } from "./setup.js";
import { replace, runTool, step } from "./steps.js";

// Names make profiles and stack traces readable, at some cost in start-up time.
const MINIFY = process.env.SH42_DEBUG ? ["--minify-syntax"] : ["--minify"];
const FLAGS = ["--compile", "--bytecode", "--no-compile-autoload-dotenv", "--no-compile-autoload-bunfig", ...MINIFY];

export function buildEngine(entry = "src/main.ts", output = "dist/lib/42sh") {
  const inputs = ["src", entry, "package.json", "scripts/engine/package.json"];
  return step({ output, inputs, settings: FLAGS }, () =>
    replace(output, (fresh) => runTool(BUN, ["build", ...FLAGS, entry, "--outfile", fresh])),
  );
}
