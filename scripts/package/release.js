/** The files of a release. */
import { mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { writeArchive } from "./archive.js";
import { writeDeb } from "./deb.js";
import { digestOf } from "./packing.js";
import { writeTarball } from "./tarball.js";

/** Gives their paths. */
export async function writeRelease(folder) {
  mkdirSync(folder, { recursive: true });
  const files = await Promise.all([writeDeb(folder), writeArchive(folder), writeTarball(folder)]);
  const sums = join(folder, "SHA256SUMS");
  writeFileSync(sums, files.map((file) => `${digestOf("sha256", file)}  ${basename(file)}\n`).join(""));
  return [...files, sums];
}
