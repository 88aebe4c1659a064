import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { AUTOTOOLS, unpackAutoconfPackage } from "../support/autoconf.js";
import { BIN, findProgram, needs, run, scratchFolder } from "../support/shell.js";

const CONFIGURE = `"$CONFIG_SHELL" ./configure --prefix="$PWD/installed" --with-greeting='good "" day'`;

async function build(shell, commands) {
  const folder = scratchFolder();
  await unpackAutoconfPackage(folder);
  const env = { CONFIG_SHELL: shell, PATH: process.env.PATH };
  const { status, stdout, stderr } = await run(commands, { program: shell, cwd: folder, env, timeout: 300_000 });
  assert.equal(status, 0, stdout + stderr);
  return { stdout, stderr, read: (name) => readFileSync(join(folder, name), "utf8") };
}

it(
  "configures, builds, tests and installs an autotools package as bash does",
  needs(...AUTOTOOLS, "bash"),
  async () => {
    const shell = join(BIN, "42sh");
    const [ours, bash] = await Promise.all([
      build(shell, `${CONFIGURE} && make && make check && make install`),
      build(findProgram("bash"), CONFIGURE),
    ]);
    assert.equal(ours.read("config.h"), bash.read("config.h"));
    assert.ok(ours.read("Makefile").includes(`\nSHELL = ${shell}\n`));
    assert.match(ours.stdout, /^# PASS: +1$/m);
    assert.match(ours.read("installed/lib/libgreeter.la"), /^installed=yes$/m);
    assert.ok(ours.read("installed/lib/libgreeter.so").includes("good  day"));
    assert.equal(ours.stderr, bash.stderr);
  },
);
