/** Builds the Node library: one module, and its type declarations. */
import { rmSync } from "node:fs";
import { BUN } from "./setup.js";
import { replace, runTool, step } from "./steps.js";

const ENTRY = "src/library/index.ts";
const TYPES = "dist/library/types";
const DECLARE = [
  ...["--declaration", "--emitDeclarationOnly", "--noCheck", "--strict", "--allowImportingTsExtensions"],
  ...["--target", "es2023", "--module", "nodenext", "--types", "node", "--rootDir", "src", "--outDir", TYPES],
];

export function buildLibrary() {
  const output = "dist/library/index.js";
  return step(
    { output, inputs: ["src/library", "src/syntax", "src/os", "src/state/version.ts"], settings: DECLARE },
    async () => {
      rmSync(TYPES, { recursive: true, force: true });
      await runTool(process.execPath, ["node_modules/typescript/bin/tsc", ...DECLARE, ENTRY]);
      await replace(output, (fresh) => runTool(BUN, ["build", "--target=node", ENTRY, "--outfile", fresh]));
    },
  );
}
