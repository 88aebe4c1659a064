/** The files that `npm run package` writes, and the archive among them. */
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "node:test";
import { writeArchive } from "../../scripts/package/archive.js";
import { MANIFEST } from "../../scripts/package/packing.js";
import { writeRelease } from "../../scripts/package/release.js";
import { SLOW } from "../support/package.js";
import { needsNamespaces } from "../support/root.js";
import { needs, OURS_ONLY, run, scratchFolder } from "../support/shell.js";

const { version } = MANIFEST;
const TOP = `42sh-${version}-linux-${process.arch}`;
const DEB = `42sh_${version}_${{ x64: "amd64" }[process.arch] ?? process.arch}.deb`;

describe("a release", { skip: OURS_ONLY.skip || needs("tar", "xz", "ar").skip }, () => {
  const release = scratchFolder();
  const archive = join(release, `${TOP}.tar.xz`);
  const options = { cwd: release, encoding: "utf8", ...SLOW };
  /** The loader splits its lists at blanks and colons. */
  const place = join(scratchFolder({ "my: tools/": "" }), "my: tools");
  const output = async (script) => {
    const env = { PATH: "/usr/bin:/bin", top: join(place, TOP) };
    const { stdout, stderr } = await run(script, { env, ...SLOW });
    return stdout + stderr;
  };

  before(async () => {
    await writeRelease(release);
    execFileSync("tar", ["-xf", archive, "-C", place], options);
  });

  it("is three files and their checksums", () => {
    const files = [DEB, `${TOP}.tar.xz`, `42sh-${version}.tgz`];
    assert.deepEqual(readdirSync(release).sort(), [...files, "SHA256SUMS"].sort());
    assert.equal(
      execFileSync("sha256sum", ["-c", "SHA256SUMS"], options),
      files.map((name) => `${name}: OK\n`).join(""),
    );
  });

  it("has a Debian package in which lintian finds no error or warning that is not explained", needs("lintian"), () => {
    const { stdout, status } = spawnSync("lintian", ["--no-cfg", "--fail-on", "error,warning", DEB], options);
    assert.deepEqual({ stdout, status }, { stdout: "", status: 0 });
  });

  it("has an archive of at most 25 MB", () => assert.ok(statSync(archive).size <= 25e6));

  it("runs from where that is unpacked, and draws", async () => {
    const script = `env -i "$top/bin/42sh" --ast-print -c 'echo $(echo a | /bin/cat)'; head -c 4 ast.png | tail -c 3`;
    assert.equal(await output(script), "a\nPNG");
  });

  it("runs through links, under their names", async () => {
    const script = `ln -s "$top/bin/42sh" 42sh; ln -s 42sh ush; ln -s "$top/bin" folder
      for shell in ./42sh ./ush folder/ish; do $shell -c 'echo \${BASH##*/} $(compgen -b abbr; compgen -b nice)'; done`;
    assert.equal(await output(script), "42sh abbr\nush nice\nish\n");
  });

  it("runs without /proc", needsNamespaces(), async () => {
    const hidden = `mount --rbind empty /proc && ./link --ast-print -c "echo a" && head -c 4 ast.png | tail -c 3`;
    assert.equal(
      await output(`mkdir empty; ln -s "$top/bin/42sh" link; unshare -Urm /bin/sh -c '${hidden}'`),
      "a\nPNG",
    );
  });

  it("has its manual where man looks", needs("man"), async () => {
    const script = `ln -s "$top" top; PATH=$PWD/top/bin:$PATH; man 42sh ush | grep -c ^SYNOPSIS`;
    assert.equal(await output(script), "2\n");
  });

  it("is upgraded by unpacking the next over a running shell", async () => {
    const next = await writeArchive(scratchFolder(), { version: "99", level: 0 });
    const engine = `$BASH -c 'engine=$(readlink /proc/$$/exe); echo \${engine#$PWD/}'`;
    const script = `tar -xf ${archive} --strip-components=1; cat >job <<'END'
      ${engine}; tar -xf ${next} --strip-components=1; rm -r lib/42sh-${version}; ${engine}; echo $(echo on | cat)\nEND
      bin/42sh job`;
    assert.equal(await output(script), `lib/42sh-${version}/42sh\nlib/42sh-99/42sh\non\n`);
  });

  it("has a notice for every crate that the engine names", () => {
    const notices = readFileSync(join(place, TOP, "share/doc/42sh/NOTICES"), "utf8");
    const crates = readFileSync("dist/lib/42sh", "latin1").matchAll(/\/([\w-]+)-\d+\.\d+\.\d+\/src\//g);
    const names = [...new Set(Array.from(crates, ([, name]) => name))];
    assert.ok(names.includes("tiny-skia"));
    assert.deepEqual(
      names.filter((name) => !notices.includes(name)),
      [],
    );
  });
});
