/** Compiles the launcher and the addon. `CC` and `CFLAGS` are honoured. */
import { copyFileSync } from "node:fs";
import { ENGINE_KIND } from "./engine.js";
import { BuildError, filesUnder, replace, runTool, step } from "./steps.js";

const COMPILER = process.env.CC || "cc";
const FLAGS = ["-std=gnu11", "-D_GNU_SOURCE", "-O2", "-Wall", "-Wextra", ...(process.env.CFLAGS?.match(/\S+/g) ?? [])];
if (ENGINE_KIND === "interpreted") FLAGS.push("-DINTERPRETED_ENGINE");
// Fewer segments to map at each start.
const COMPACT = "-Wl,-z,noseparate-code";
const FREESTANDING = ["-ffreestanding", "-fno-stack-protector", "-nostdlib", "-static", COMPACT];
export const OTHER_NAMES = ["ush", "ish", "shellby"];

/** Compiles and links in one go. */
export async function compile(output, args) {
  const missing = `a C compiler is needed, and "${COMPILER}" was not found. Install gcc or clang, or set CC.`;
  const run = (fresh) => runTool(COMPILER, [...FLAGS, ...args, "-o", fresh], { missing });
  await replace(output, async (fresh) => process.stderr.write(await run(fresh)));
}

function compileStep(output, inputs, make) {
  return step({ output, inputs: [...inputs, "native/handover.h", "scripts/build/native.js"], settings: FLAGS }, make);
}

function buildLauncher() {
  const output = "dist/bin/42sh";
  const source = "native/launcher/launcher.c";
  return compileStep(output, ["native/launcher"], async () => {
    // Some compilers and CFLAGS need the C library after all.
    await compile(output, [source, ...FREESTANDING]).catch((error) => {
      if (!(error instanceof BuildError)) throw error;
      return compile(output, [source]);
    });
    // A tarball holds no links, and the shims of pnpm and Yarn show a program no name but its file's.
    for (const name of OTHER_NAMES) await replace(`dist/bin/${name}`, (fresh) => copyFileSync(output, fresh));
  });
}

function buildAddon() {
  const output = "dist/lib/42sh.node";
  const sources = filesUnder("native/addon").filter((file) => file.endsWith(".c"));
  const flags = [
    "-shared",
    "-fPIC",
    "-fvisibility=hidden",
    "-Wl,-soname,42sh.node",
    COMPACT,
    "-isystem",
    "node_modules/node-api-headers/include",
  ];
  return compileStep(output, ["native/addon"], () => compile(output, [...flags, ...sources]));
}

export async function buildNative() {
  await Promise.all([buildLauncher(), buildAddon()]);
}
