import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { openShell, sh, ShellError } from "42sh";
import { ROOT, scratchFolder } from "../support/shell.js";
import { until } from "../support/until.js";

const LIMITED = { timeout: 60_000 };

function isAlive(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${Number(pid)}/stat`, "latin1"));
  } catch {
    return false;
  }
}

async function open(t, options) {
  const shell = await openShell(options);
  t.after(() => shell.close());
  return shell;
}

function node(source) {
  const args = ["--input-type=module", "-e", `import { sh, openShell } from "42sh";\n${source}`];
  return spawn(process.execPath, args, { cwd: ROOT, stdio: ["pipe", "pipe", "inherit"] });
}

for (const [title, getTag] of [
  ["a shell for one script", () => sh],
  ["a call on an open shell", async (t) => (await open(t)).sh],
]) {
  describe(title, LIMITED, () => {
    const test = (name, body) => it(name, async (t) => body(await getTag(t)));

    test("gives both streams untrimmed, the status and the bytes", async (sh) => {
      const result = await sh`printf ' é\xff\n\n'; echo oops >&2`;
      assert.deepEqual({ ...result }, { stdout: " é\ufffd\n\n", stderr: "oops\n", status: 0, signal: null });
      assert.deepEqual([...result.stdoutBytes], [32, 0xc3, 0xa9, 0xff, 10, 10]);
    });

    test("has text, lines and json, before and after it is awaited", async (sh) => {
      assert.equal(await sh`echo a`.text(), "a\n");
      assert.deepEqual(await sh`printf 'a\n\nb'`.lines(), ["a", "", "b"]);
      assert.deepEqual(await sh`echo '{"a": [1]}'`.json(), { a: [1] });
      assert.deepEqual((await sh`:`).lines(), []);
    });

    test("rejects with the fields and the failing command's place", async (sh) => {
      const error = await sh`echo out; echo err >&2
        true && test ${"a"} = "${"b"}x"`.catch((error) => error);
      assert.ok(error instanceof ShellError);
      assert.deepEqual([error.stdout, error.stderr, error.status], ["out\n", "err\n", 1]);
      assert.deepEqual(error.place, { file: undefined, line: 2, column: 17, command: 'test ${…} = "${…}x"' });
      assert.match(error.message, /^`test .*` at line 2 failed with status 1\nerr$/);
    });

    test("names the stage that failed under pipefail", async (sh) => {
      const error = await sh`set -o pipefail; true | false | cat`.catch((error) => error);
      assert.equal(error.place.command, "false");
    });

    test("resolves a failure with nothrow", async (sh) => {
      assert.equal((await sh`(exit 7)`.nothrow()).status, 7);
    });

    test("runs nothing of a script with a syntax error", async (sh) => {
      const result = await sh`echo early
        fi`.nothrow();
      assert.deepEqual([result.stdout, result.status], ["", 2]);
      assert.match(result.stderr, /line 2: syntax error near unexpected token `fi'/);
    });

    test("takes a folder, variables and input", async (sh) => {
      const cwd = scratchFolder();
      const options = { cwd, env: { ADDED: "é", HOME: undefined }, input: Uint8Array.of(97, 0, 98) };
      const { stdout } = await sh(options)`pwd; printenv ADDED; echo \${HOME-gone}; cat`;
      assert.equal(stdout, `${cwd}\né\ngone\na\0b`);
    });

    test("gives empty input by default, and pipes that programs can open by name", async (sh) => {
      assert.equal((await sh`cat; echo a | tee /dev/stderr`).stderr, "a\n");
    });

    test("carries large input and output", async (sh) => {
      const input = "0123456789".repeat(500_000);
      const { stdout, stderr } = await sh({ input })`tee /dev/stderr`;
      assert.ok(stdout === input && stderr === input);
    });

    test("ends every process on a timeout, a loop of builtins included", async (sh) => {
      const error = await sh({ timeout: 300 })`while :; do :; done`.catch((error) => error);
      assert.deepEqual([error.cancelled, error.signal], ["timeout", "SIGTERM"]);
    });

    test("ends every process on abort, even one that ignores TERM", async (sh) => {
      const controller = new AbortController();
      const call = sh({ signal: controller.signal })`(trap '' TERM; echo $BASHPID; exec sleep 100) & sleep 100`;
      let pid;
      await assert.rejects(
        async () => {
          for await (pid of call) controller.abort("enough");
        },
        { cancelled: "abort", cause: "enough" },
      );
      assert.equal(isAlive(pid), false);
      assert.equal(await sh`echo next`.text(), "next\n");
    });

    test("runs nothing if it is aborted already", async (sh) => {
      const file = `${scratchFolder()}/made`;
      await assert.rejects(sh({ signal: AbortSignal.abort() })`: > ${file}`, { cancelled: "abort" });
      assert.equal(existsSync(file), false);
    });

    test("stops at the cap on output", async (sh) => {
      await assert.rejects(sh({ maxBuffer: 6 })`yes`, { cancelled: "maxBuffer", stdout: "y\ny\ny\n" });
    });

    test("streams lines with back-pressure, and a break ends the script", async (sh) => {
      const file = `${scratchFolder()}/finished`;
      let pid;
      for await (pid of sh`seq 1000000 | while read; do echo $BASHPID; done; : > ${file}`.lines()) {
        await until(() => /\) S /.test(readFileSync(`/proc/${pid}/stat`, "latin1")));
        break;
      }
      assert.deepEqual([isAlive(pid), existsSync(file)], [false, false]);
    });

    test("streams every line before it reports a failure", async (sh) => {
      let count = 0;
      await assert.rejects(
        async () => {
          for await (const line of sh`seq 50000; printf 50001; false`) assert.equal(line, String(++count));
        },
        { status: 1 },
      );
      assert.equal(count, 50001);
    });

    test("refuses a plain string and unknown or ill-typed options", (sh) => {
      assert.throws(() => sh("ls"), /template tag/);
      assert.throws(() => sh({ cdw: "/" }), /no option cdw/);
      assert.throws(() => sh({ timeout: "1s" }), /timeout must be/);
    });
  });
}

describe("a shell for one script", LIMITED, () => {
  it("reports the signal that killed it", async () => {
    await assert.rejects(sh`kill -TERM $$`, { status: 143, signal: "SIGTERM" });
  });

  it("captures the EXIT trap and background jobs", async () => {
    assert.deepEqual((await sh`trap 'echo last' EXIT; (sleep 0.1; echo job) &`.lines()).sort(), ["job", "last"]);
  });

  it("names a folder that is missing", async () => {
    await assert.rejects(sh({ cwd: "/no/such" })`:`, /\/no\/such: no such folder/);
  });

  it("can inherit Node's standard descriptors", async () => {
    const child = node('console.log((await sh({ stdio: "inherit" })`tr a b`).stdout.length)');
    child.stdin.end("a\n");
    assert.equal((await child.stdout.toArray()).join(""), "b\n0\n");
  });
});

describe("an open shell", LIMITED, () => {
  it("shares its state among calls, which run in order", async (t) => {
    const { sh } = await open(t, { env: { FIRST: "1" } });
    const calls = [sh`cd /usr; x=$FIRST; f() { echo ${"kept"} $x; }`, sh`printf ${"partial"}`, sh`f; pwd`];
    assert.deepEqual(await Promise.all(calls.map((call) => call.text())), ["", "partial", "kept 1\n/usr\n"]);
  });

  it("keeps a call's folder and variables to that call", async (t) => {
    const { sh } = await open(t, { cwd: "/usr", env: { A: "outer" } });
    await sh({ cwd: "bin", env: { A: "inner", B: "b" } })`[[ $PWD$A$B = /usr/bininnerb ]]`;
    assert.equal(await sh`echo $PWD $(pwd -P) $(printenv A B)`.text(), "/usr /usr outer\n");
  });

  it("survives what would end a script", async (t) => {
    const { sh } = await open(t);
    await assert.rejects(sh`x=1; set -eu; f() { false; }; f; echo no`, { stdout: "", status: 1 });
    await assert.rejects(sh`echo $unset`, { stderr: /unbound variable/ });
    await assert.rejects(sh({ timeout: 100 })`sleep 100; x=2`);
    assert.equal(await sh`echo $x`.text(), "1\n");
  });

  it("keeps a background job's output out of later calls, and the job out of their cancellation", async (t) => {
    const { sh } = await open(t);
    const { stderr: pid } = await sh`while :; do echo noise; sleep 0.01; done & echo $! >&2`;
    await assert.rejects(sh({ timeout: 100 })`sleep 100`, { stdout: "" });
    assert.ok(isAlive(pid));
  });

  it("rejects calls after exit and after close", async () => {
    const shell = await openShell();
    await assert.rejects(shell.sh`echo bye; exit 3`, { stdout: "bye\n", status: 3 });
    await assert.rejects(shell.sh`:`, /the shell has exited, with status 3/);
    await shell[Symbol.asyncDispose]();
    await assert.rejects(shell.sh`:`, /closed/);
  });

  it("says so if it has been killed", async (t) => {
    const shell = await open(t);
    process.kill(shell.pid, "SIGKILL");
    while (isAlive(shell.pid));
    await assert.rejects(shell.sh`:`, /the shell has exited, with status 137/);
  });

  it("runs its EXIT trap and ends its jobs when it is closed", async () => {
    const file = `${scratchFolder()}/trapped`;
    const shell = await openShell();
    const pid = await shell.sh`f() { : > ${file}; }; trap f EXIT; sleep 100 & echo $!`.text();
    await shell.close();
    assert.deepEqual([isAlive(shell.pid), isAlive(pid), existsSync(file)], [false, false, true]);
  });

  it("neither keeps Node running nor outlives it", async () => {
    const child = node("const shell = await openShell(); console.log(await shell.sh`sleep 100 & echo $$ $!`.text())");
    const pids = (await child.stdout.toArray()).join("").trim().split(" ");
    assert.equal(pids.length, 2);
    await until(() => !pids.some(isAlive));
  });

  it("dies with a Node that is killed during a call", async () => {
    const child = node(
      "for await (const line of (await openShell()).sh`sleep 100 & echo $$ $!; wait`) console.log(line)",
    );
    const pids = String(await once(child.stdout, "data"))
      .trim()
      .split(" ");
    assert.ok(pids.every(isAlive));
    child.kill("SIGKILL");
    await until(() => !pids.some(isAlive));
  });
});
