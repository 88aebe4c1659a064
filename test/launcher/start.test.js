/** Starts that are out of the ordinary: tight limits, set-uid, a broken installation. */
import assert from "node:assert/strict";
import { chmodSync, chownSync, cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "node:test";
import { AGAINST_BASH, cases, OURS_ONLY, ROOT, run, scratchFolder, SHELL } from "../support/shell.js";

const RECURSE = "f() { (($1)) && f $(($1 - 1)) || echo -n; }";

const EVERYTHING = "echo $(echo a | cat); (echo b; /bin/echo c); { echo d; } & wait";
const EVERYTHING_GIVES = "a\nb\nc\nd\n";

cases("inherited limits", [
  ["a low soft memory limit is only passed on", "ulimit -Sv 100000; 42sh -c 'ulimit -v'", "100000\n"],
  [
    "a modest hard memory limit is enough",
    "ulimit -v 600000; 42sh -c 'a=({1..100000}); echo ${#a[@]} & wait'",
    "100000\n",
  ],
  ["so is the least one on memory", `ulimit -v 262144; 42sh -c '${EVERYTHING}'`, EVERYTHING_GIVES],
  ["and the least one on data", `ulimit -d 262144; 42sh -c '${EVERYTHING}'`, EVERYTHING_GIVES],
  ["few descriptors are enough", "ulimit -n 5; 42sh -c 'echo $(ulimit -n)'", "5\n"],
  [
    "recursion is deep under a low soft stack limit",
    `ulimit -Ss 256; 42sh -c '${RECURSE}; f 2000; echo back'`,
    "back\n",
    { bash: false },
  ],
  [
    "endless recursion fails cleanly under a low hard stack limit",
    "ulimit -s 1024; 42sh -c 'f() { f; }; f'; echo $(($? > 0 && $? < 126))",
    "1\n",
    { bash: false, stderr: /^.+\n$/ },
  ],
  [
    "a hard memory limit that leaves no room is explained",
    "ulimit -v 100000; 42sh -c :",
    "",
    { status: 126, stderr: /^42sh: cannot start: the hard limit on memory \(ulimit -Hv\) is below .*\n$/, bash: false },
  ],
]);

cases("an installation in a folder whose name is not UTF-8", [
  [
    "starts",
    `d=$'caf\\xe9'; mkdir -p $d/{bin,lib}; cp ${SHELL} $d/bin; cp ${ROOT}/dist/lib/42sh{,.node} $d/lib
     cd $d; bin/42sh -c '${EVERYTHING}'`,
    EVERYTHING_GIVES,
    { bash: false },
  ],
]);

cases("a working folder whose name is not UTF-8", [
  ["is kept", "mkdir $'\\xff'; cd $'\\xff'; 42sh -c 'printf %q \"${PWD##*/}\"'", "$'\\377'"],
]);

cases("a start by a relative path", [
  [
    "is kept in $BASH, whatever PWD was inherited",
    "ln -s $BASH sh; env PWD=/ ./sh -c 'echo $BASH'",
    "<dir>/sh\n",
    { bash: false },
  ],
]);

describe("a set-uid start", { skip: (AGAINST_BASH || process.getuid() !== 0) && "needs root" }, () => {
  const NOBODY = 65534;
  const prefix = scratchFolder();
  const program = join(prefix, "bin/42sh");
  const options = { program, env: { BUN_BE_BUN: "1", BASH_ENV: "rc" }, files: { rc: "echo start-up file" } };

  // The copy belongs to nobody and root runs it, so that it gives no one more than they had.
  before(() => {
    for (const part of ["bin/42sh", "lib/42sh", "lib/42sh.node"]) cpSync(join(ROOT, "dist", part), join(prefix, part));
    chownSync(program, NOBODY, NOBODY);
    chmodSync(program, 0o4755);
  });

  it("returns to the real user, and reads no start-up file", async () => {
    assert.equal((await run("echo $EUID; id -u", options)).stdout, "0\n0\n");
  });

  it("keeps the effective user with -p", async () => {
    assert.equal((await run("echo $EUID; id -u", { ...options, flags: ["-p"] })).stdout, `${NOBODY}\n${NOBODY}\n`);
  });
});

it("--version gives the package's version", OURS_ONLY, async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const { stdout } = await run({ args: ["--version"] });
  assert.ok(stdout.split(/[\s,]/).includes(version), stdout);
});
