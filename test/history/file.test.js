import assert from "node:assert/strict";
import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { OURS_ONLY, run, scratchFolder } from "../support/shell.js";

const FILE = ".42sh_history";

/** Types `stdin` at an interactive shell, and also gives the history file afterwards. */
async function session(stdin, { file = FILE, ...options } = {}) {
  const result = await run({ args: ["--norc", "-i"], stdin, encoding: "latin1", ...options });
  return { ...result, path: join(result.folder, file), saved: () => readFileSync(join(result.folder, file), "latin1") };
}

describe("the history file", OURS_ONLY, () => {
  it("has each command before it runs, and is private", async () => {
    const { stdout, path } = await session(`umask 0\ncat ${FILE}\n`);
    assert.equal(stdout, `umask 0\ncat ${FILE}\n`);
    assert.equal(statSync(path).mode & 0o777, 0o600);
  });

  it("is made private if it was not", async () => {
    const { path } = await session(`chmod 644 ${FILE}\n:\n`);
    assert.equal(statSync(path).mode & 0o777, 0o600);
  });

  it("loses nothing to kill -9", async () => {
    assert.equal((await session(": a\nkill -9 $$\n")).saved(), ": a\nkill -9 $$\n");
  });

  it("opens one of bash's, with times, several lines and invalid bytes", async () => {
    const files = { [FILE]: Buffer.from("#1000000000\n: '\xff\nb'\n#1000000060\n: c", "latin1") };
    const { stdout, saved } = await session("history 3\n", { files, env: { HISTTIMEFORMAT: "%M " } });
    assert.match(stdout, /^ {4}1 {2}46 : '\xff\nb'\n {4}2 {2}47 : c\n {4}3 /);
    assert.match(saved(), /\n: c\n#\d+\nhistory 3\n$/);
  });

  it("brings back a command of several lines as one", async () => {
    const { folder } = await session("echo 'a\n#1\n\nb'\n#2 note\n: c\n");
    const { stdout } = await session("history\n", { cwd: folder });
    assert.equal(stdout, "    1  echo 'a\n#1\n\nb'\n    2  #2 note\n    3  : c\n    4  history\n");
  });

  it("is trimmed only on request", async () => {
    const files = { [FILE]: ": old\n".repeat(600) };
    assert.equal((await session(": a\n", { files })).saved(), files[FILE] + ": a\n");
    assert.equal((await session(": a\n", { files, env: { HISTFILESIZE: "2" } })).saved(), ": old\n: a\n");
  });

  it("stays behind its symbolic link when it is trimmed", async () => {
    const cwd = scratchFolder({ real: "1\n2\n3\n" });
    symlinkSync("real", join(cwd, FILE));
    const { saved, path } = await session("HISTFILESIZE=2\n", { cwd, file: FILE });
    assert.equal(saved(), "3\nHISTFILESIZE=2\n");
    assert.ok(lstatSync(path).isSymbolicLink());
  });

  it("leaves /dev/null alone", async () => {
    const { stdout, stderr } = await session("history -w; HISTFILESIZE=0; test -c /dev/null; echo $?\n", {
      env: { HISTFILE: "/dev/null" },
    });
    assert.equal(stdout, "0\n");
    assert.doesNotMatch(stderr, /warning/);
  });

  it("loses no entry of twenty shells that append and trim at once", async () => {
    const cwd = scratchFolder({ [FILE]: ": old\n".repeat(1000) });
    const commands = (shell) => Array.from({ length: 10 }, (_, line) => `HISTFILESIZE=500 shell=${shell} line=${line}`);
    const shells = Array.from({ length: 20 }, (_, shell) => commands(shell));
    await Promise.all(shells.map((lines) => session(lines.join("\n") + "\n", { cwd })));
    const lines = readFileSync(join(cwd, FILE), "latin1").trimEnd().split("\n");
    assert.deepEqual(lines.filter((line) => line !== ": old").sort(), shells.flat().sort());
    assert.equal(lines.length, 500);
    assert.deepEqual(readdirSync(cwd), [FILE]);
  });

  it("costs one warning if it cannot be written", async () => {
    const { stdout, stderr } = await session(": a\n: b\nhistory 1\n", { env: { HISTFILE: "missing/history" } });
    assert.equal(stdout, "    3  history 1\n");
    assert.equal(stderr.match(/missing\/history: history is not being saved: No such file/g).length, 1);
  });

  it("does not end the shell at ulimit -f", async () => {
    const { stdout, stderr } = await session("ulimit -f 0\necho on\n");
    assert.equal(stdout, "on\n");
    assert.match(stderr, /not being saved: File too large/);
  });

  it("gives history -n the entries of other shells only", async () => {
    const { stdout } = await session(`echo ': other' >>${FILE}\nhistory -a; history -n\nhistory | cut -c8-12\n`);
    assert.equal(stdout, "echo \nhisto\n: oth\nhisto\n");
  });
});

describe("bash's way with the file", () => {
  const bash = { name: "bash", file: ".bash_history", files: { ".bash_history": ": 1\n: 2\n" } };

  it("appends the session at exit", async () => {
    const { stdout, saved } = await session("wc -l <$HISTFILE\n", bash);
    assert.deepEqual([stdout, saved()], ["2\n", ": 1\n: 2\nwc -l <$HISTFILE\n"]);
  });

  it("overwrites it if the session outgrew the list, unless histappend is set", async () => {
    assert.equal((await session("HISTSIZE=1\n: a\n", bash)).saved(), ": a\n");
    assert.equal((await session("HISTSIZE=1; shopt -s histappend\n: a\n", bash)).saved(), ": 1\n: 2\n: a\n");
  });

  it("saves before exec", async () => {
    assert.equal((await session("exec true\n", bash)).saved(), ": 1\n: 2\nexec true\n");
  });
});
