/**
 * The shell as it is installed under a prefix, such as /usr.
 *
 * The engine and its addon must match, and no installer replaces two files at once. So they lie in a folder that has the
 * version in its name, and `lib/42sh` is a link into it: an upgrade takes effect when that one link is replaced.
 */
import { lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { gzipSync } from "node:zlib";
import { OTHER_NAMES } from "../build/native.js";
import { NOTICES } from "../build/notices.js";
import { filesUnder } from "../build/steps.js";
import { put } from "./packing.js";

export const DOCUMENTS = "share/doc/42sh";

export const compress = (content) => gzipSync(content, { level: 9 });

export function fillPrefix(prefix, version) {
  const copy = (from, to, mode) => put(join(prefix, to), readFileSync(from), mode);
  const engine = `42sh-${version}`;
  for (const file of filesUnder("dist/lib"))
    copy(file, join("lib", engine, relative("dist/lib", file)), basename(file) === "42sh" ? 0o755 : 0o644);
  symlinkSync(`${engine}/42sh`, join(prefix, "lib/42sh"));
  copy("dist/bin/42sh", "bin/42sh", 0o755);
  put(join(prefix, "share/man/man1/42sh.1.gz"), compress(readFileSync("dist/man/42sh.1")));
  for (const name of OTHER_NAMES) {
    symlinkSync("42sh", join(prefix, "bin", name));
    symlinkSync("42sh.1.gz", join(prefix, `share/man/man1/${name}.1.gz`));
  }
  for (const file of ["LICENSE", "README.md", ...filesUnder("docs")]) copy(file, join(DOCUMENTS, file));
  copy(NOTICES, join(DOCUMENTS, basename(NOTICES)));
}

/** `top` and all under it, in the order to install them in: what a name leads to comes before the name. */
export function installationOrder(folder, top) {
  const rank = (name) => {
    const status = lstatSync(join(folder, name));
    return status.isDirectory() ? 0 : /\/bin\/[^/]+$/.test(name) ? 3 : status.isSymbolicLink() ? 2 : 1;
  };
  const names = readdirSync(join(folder, top), { recursive: true }).map((name) => `${top}/${name}`);
  return [top, ...names.sort()].sort((left, right) => rank(left) - rank(right));
}
