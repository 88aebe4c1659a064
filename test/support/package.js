/** The package as users get it. */
import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { BUN } from "../../scripts/build/setup.js";
import { writeTarball } from "../../scripts/package/tarball.js";
import { ROOT, scratchFolder } from "./launch.js";

export const RUNTIMES = { Node: process.execPath, Bun: resolve(ROOT, BUN) };

/** Installing or packing the engine can take this long on a busy machine. */
export const SLOW = { timeout: 300_000 };

export function npm(...args) {
  return execFileSync("npm", [...args, "--silent", "--ignore-scripts"], SLOW);
}

/** Gives the path of the tarball for a release. */
export function pack() {
  return writeTarball(scratchFolder());
}
