/** The npm tarball. Unlike the repository, which builds on any supported machine, it is for one kind alone. */
import { cpSync } from "node:fs";
import { join, resolve } from "node:path";
import { runTool } from "../build/steps.js";
import { inStage, MANIFEST, put } from "./packing.js";

export function writeTarball(folder) {
  const manifest = { ...MANIFEST, cpu: [process.arch], scripts: undefined, devDependencies: undefined };
  return inStage(async (stage) => {
    for (const name of [...MANIFEST.files, "README.md", "LICENSE"])
      cpSync(name, join(stage, name), { recursive: true });
    put(join(stage, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
    await runTool("npm", ["pack", stage, "--pack-destination", resolve(folder), "--dry-run=false"]);
    return join(folder, `${MANIFEST.name}-${MANIFEST.version}.tgz`);
  });
}
