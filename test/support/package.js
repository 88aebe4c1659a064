/** The package as users get it. */
import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { ROOT, scratchFolder } from "./launch.js";

export function npm(...args) {
  return execFileSync("npm", [...args, "--silent", "--ignore-scripts"], { timeout: 300_000 });
}

/** The tarball's path. Packing runs `prepare`, which must not rebuild under other tests, so a copy is packed. */
export function pack() {
  const copy = scratchFolder();
  for (const name of ["package.json", "dist", "docs"]) {
    cpSync(join(ROOT, name), join(copy, name), { recursive: true, verbatimSymlinks: true });
  }
  npm("pkg", "delete", "scripts", "--prefix", copy);
  return join(copy, String(npm("pack", copy, "--pack-destination", copy)).trim());
}
