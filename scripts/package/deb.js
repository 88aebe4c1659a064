/** The Debian package. It is an `ar` of two tars, so making it takes nothing of Debian's. */
import { lstatSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { OTHER_NAMES } from "../build/native.js";
import { NOTICES, TEXTS_HEADING } from "../build/notices.js";
import { runTool } from "../build/steps.js";
import { digestOf, inStage, MANIFEST, put, releaseTime, writeTar } from "./packing.js";
import { compress, DOCUMENTS, fillPrefix, installationOrder } from "./prefix.js";

const ARCHITECTURE = { x64: "amd64", arm64: "arm64" }[process.arch];
const SCRIPTS = ["postinst", "prerm", "postrm"];
const BINUTILS = { missing: "binutils is needed, and was not found.", env: { ...process.env, LC_ALL: "C" } };

const DESCRIPTION = `Unix shell that runs bash scripts, with a friendly prompt
 42sh speaks the language of bash 5.2 and has readline's keys. At the prompt it
 highlights, suggests and completes with no set-up, and it explains its errors.
 .
 The package also has three small shells on the same engine: ush, ish and
 shellby.`;

const COMMON_LICENCES = `The full text of each licence is in /usr/${DOCUMENTS}/NOTICES. Debian also has
/usr/share/common-licenses/LGPL-2, /usr/share/common-licenses/LGPL-2.1,
/usr/share/common-licenses/GPL-3, /usr/share/common-licenses/MPL-2.0 and
/usr/share/common-licenses/Apache-2.0.
`;

const own = (name) => readFileSync(`scripts/package/debian/${name}`, "utf8");

/** Debian's own variables name whoever makes a package. */
function maintainer() {
  const { DEBFULLNAME, DEBEMAIL } = process.env;
  return `${DEBFULLNAME || MANIFEST.author} <${DEBEMAIL || "nobody@42sh.invalid"}>`;
}

/** The newest version of glibc that a symbol in these files asks for. */
export async function neededGlibc(files) {
  const listing = await runTool("readelf", ["--version-info", "--wide", ...files], BINUTILS);
  const versions = [...listing.matchAll(/Name: GLIBC_([\d.]+)/g)].map(([, version]) => version);
  return versions.sort(new Intl.Collator("en", { numeric: true }).compare).at(-1);
}

async function fillData(data, version) {
  const usr = join(data, "usr");
  fillPrefix(usr, version);
  const [summary] = readFileSync(NOTICES, "utf8").split(TEXTS_HEADING);
  put(join(usr, DOCUMENTS, "copyright"), [readFileSync("LICENSE"), COMMON_LICENCES, summary.trimEnd(), ""].join("\n"));
  const date = new Date(releaseTime() * 1000).toUTCString().replace("GMT", "+0000");
  const entry = `42sh (${version}) unstable; urgency=medium\n\n  * Release ${version}.\n\n -- ${maintainer()}  ${date}\n`;
  put(join(usr, DOCUMENTS, "changelog.gz"), compress(entry));
  put(join(usr, "share/lintian/overrides/42sh"), own("lintian-overrides"));
  const addon = join(usr, `lib/42sh-${version}/42sh.node`);
  await runTool("strip", ["--strip-unneeded", addon, join(usr, "bin/42sh")], BINUTILS);
}

async function fillControl(control, version, data, names) {
  const files = names.filter((name) => lstatSync(join(data, name)).isFile());
  const fields = {
    Package: "42sh",
    Version: version,
    Architecture: ARCHITECTURE,
    Maintainer: maintainer(),
    "Installed-Size": names.reduce((sum, name) => sum + Math.ceil(lstatSync(join(data, name)).size / 1024), 0),
    Depends: `libc6 (>= ${await neededGlibc(["dist/bin/42sh", "dist/lib/42sh", "dist/lib/42sh.node"])})`,
    Suggests: "bash-completion",
    Section: "shells",
    Priority: "optional",
    Description: DESCRIPTION,
  };
  const lines = Object.entries(fields).map(([name, value]) => `${name}: ${value}\n`);
  put(join(control, "control"), lines.join(""));
  const sums = files.map((name) => `${digestOf("md5", join(data, name))}  ${name.slice("./".length)}\n`);
  put(join(control, "md5sums"), sums.join(""));
  const shells = ["42sh", ...OTHER_NAMES].map((name) => `/usr/bin/${name}`).join(" ");
  for (const name of SCRIPTS) put(join(control, name), own(name).replaceAll("@SHELLS@", shells), 0o755);
}

export function writeDeb(folder, { version = MANIFEST.version, level } = {}) {
  const output = join(folder, `42sh_${version}_${ARCHITECTURE}.deb`);
  return inStage(async (stage) => {
    const [data, control] = [join(stage, "data"), join(stage, "control")];
    await fillData(data, version);
    const names = installationOrder(data, ".");
    await fillControl(control, version, data, names);
    const members = ["debian-binary", "control.tar.xz", "data.tar.xz"].map((name) => join(stage, name));
    put(members[0], "2.0\n");
    await writeTar(members[1], control, installationOrder(control, "."));
    await writeTar(members[2], data, names, level);
    rmSync(output, { force: true });
    await runTool("ar", ["rcSD", output, ...members], BINUTILS);
    return output;
  });
}
