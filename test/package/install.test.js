import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "node:test";
import { npm, pack } from "../support/package.js";
import { needs, OURS_ONLY, ROOT, run, scratchFolder } from "../support/shell.js";

describe("the tarball, installed globally without scripts", OURS_ONLY, () => {
  const prefix = scratchFolder();
  const installed = (name) => join(prefix, "bin", name);

  before(() => npm("install", "--global", "--offline", "--no-audit", "--prefix", prefix, pack()));

  it("runs with no environment, and so no Node", () => {
    assert.equal(String(execFileSync(installed("42sh"), ["-c", "echo $((6 * 7))"], { env: {}, cwd: "/" })), "42\n");
  });

  for (const name of ["ush", "ish", "shellby"]) {
    it(`is also ${name}`, async () => {
      const { stdout } = await run(`${installed(name)} -c 'echo $0; type -t setenv'`);
      assert.equal(stdout, `${installed(name)}\nbuiltin\n`);
    });
  }

  it("draws a syntax tree", async () => {
    const { stdout } = await run(`${installed("42sh")} --ast-print -nc 'a | b' && head -c 4 ast.png | tail -c 3`);
    assert.equal(stdout, "PNG");
  });

  it("has a man page under each name", needs("man"), async () => {
    const { stdout } = await run("for name in 42sh ush ish shellby; do man $name | grep -c '^SYNOPSIS'; done", {
      env: { PATH: `${prefix}/bin:/usr/bin:/bin` },
    });
    assert.equal(stdout, "1\n1\n1\n1\n");
  });
});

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

  it("says so on a platform that it does not support", () => {
    const pretend = 'data:text/javascript,Object.defineProperty(process, "platform", { value: "sunos" })';
    const { status, stderr } = build({}, ["--import", pretend]);
    assert.match(stderr, /^42sh: the shell runs on Linux for x64 and arm64, and this is sunos \w+\.\n$/);
    assert.equal(status, 1);
  });
});
