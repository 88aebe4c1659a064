/** Compiles the TypeScript to machine code, inside a copy of the engine. */
import { readFileSync, writeFileSync } from "node:fs";
import { BUN } from "./setup.js";
import { BuildError, replace, runTool, step } from "./steps.js";

const AHEAD_OF_TIME = ["--aot", "--trim", "--no-compile-function-source"];

/** What `SH42_ENGINE` can ask for. The compiler is experimental, and the last two serve to catch its mistakes. */
const KINDS = {
  compiled: AHEAD_OF_TIME,
  hardened: [...AHEAD_OF_TIME, "--aot-harden=proof-checks,bounds-checks"],
  interpreted: ["--no-aot", "--bytecode", "--format=esm"],
};

export const ENGINE_KIND = process.env.SH42_ENGINE || "compiled";

function flags() {
  if (!Object.hasOwn(KINDS, ENGINE_KIND)) {
    throw new BuildError(`SH42_ENGINE is "${ENGINE_KIND}", and must be one of ${Object.keys(KINDS).join(", ")}.`);
  }
  return [
    ...KINDS[ENGINE_KIND],
    "--disallow-code-generation-from-strings=strict",
    "--no-compile-autoload-dotenv",
    "--no-compile-autoload-bunfig",
  ];
}

/** `npm run order` writes it. */
export const ORDER_FILE = "scripts/build/engine.order";

/** The settings that the launcher gives the engine, without which the engine starts threads and is slower. */
export function engineSettings() {
  const list = /ENGINE_SETTINGS\[\] = \{[^}#]*/.exec(readFileSync("native/launcher/launcher.c", "utf8"))[0];
  return Object.fromEntries(
    [...list.matchAll(/"((?:BUN|MIMALLOC)_\w+)=([\w.]+)"/g)].map(([, name, value]) => [name, value]),
  );
}

export async function compileEngine(entry, output, extraFlags = []) {
  await runTool(BUN, ["compile", ...flags(), ...extraFlags, entry, "--outfile", output]);
  // Written in one piece, the file is cached in large blocks, which a start or a fork maps faster than single pages.
  writeFileSync(output, readFileSync(output));
}

export function buildEngine() {
  const output = "dist/lib/42sh";
  const order = ENGINE_KIND === "interpreted" ? [] : [`--aot-order=${ORDER_FILE}`];
  const inputs = ["src", ORDER_FILE, "tsconfig.json", "package-lock.json", "scripts/engine/package.json"];
  return step({ output, inputs, settings: [BUN, ...flags()] }, () =>
    replace(output, (fresh) => compileEngine("src/main.ts", fresh, order)),
  );
}
