/** The archive: one folder that runs from anywhere, and that can be unpacked over a prefix. */
import { join } from "node:path";
import { inStage, MANIFEST, writeTar } from "./packing.js";
import { fillPrefix, installationOrder } from "./prefix.js";

export function writeArchive(folder, { version = MANIFEST.version, level } = {}) {
  const name = `42sh-${version}-linux-${process.arch}`;
  const output = join(folder, `${name}.tar.xz`);
  return inStage(async (stage) => {
    fillPrefix(join(stage, name), version);
    await writeTar(output, stage, installationOrder(stage, name), level);
    return output;
  });
}
