import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { OURS_ONLY, ROOT, scratchFolder } from "../support/shell.js";

describe("the build", OURS_ONLY, () => {
  function build(env, nodeOptions = []) {
    const copy = scratchFolder();
    for (const name of ["package.json", "package-lock.json", "tsconfig.json", "scripts", "native", "src", "docs"])
      cpSync(join(ROOT, name), join(copy, name), { recursive: true });
    symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
    const args = [...nodeOptions, join(copy, "scripts/build.js")];
    return spawnSync(process.execPath, args, { env: { ...process.env, ...env }, encoding: "utf8", timeout: 300_000 });
  }

  it("says so if there is no C compiler", () => {
    const { status, stderr } = build({ CC: "no-such-compiler" });
    assert.match(stderr, /^42sh: a C compiler is needed, and "no-such-compiler" was not found\. .*\n$/);
    assert.equal(status, 1);
  });

  it("says so if the engine that it is told to use is not there", () => {
    const { status, stderr } = build({ SH42_BUN: "/no/such/bun" });
    assert.deepEqual([status, stderr], [1, "42sh: SH42_BUN is /no/such/bun, and there is no such file.\n"]);
  });

  it("says so on a platform that it does not support", () => {
    const pretend = 'data:text/javascript,Object.defineProperty(process, "platform", { value: "sunos" })';
    const { status, stderr } = build({}, ["--import", pretend]);
    assert.match(stderr, /^42sh: the shell runs on Linux for x64 and arm64, and this is sunos \w+\.\n$/);
    assert.equal(status, 1);
  });
});
