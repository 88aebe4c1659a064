/** Streams, pipes, signals, terminals and blocking calls. */
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createReadStream, createWriteStream, existsSync, readFileSync } from "node:fs";
import { Readable, Writable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { describe, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { createGzip } from "node:zlib";
import { openShell, sh } from "42sh";
import { processStatus } from "../jobs/session.js";
import { needs, ROOT, scratchFolder } from "../support/shell.js";
import { until } from "../support/until.js";

const LIMITED = { timeout: 40_000, concurrency: 2 };
const isAlive = (pid) => (processStatus(pid)?.state ?? "Z") !== "Z";

async function open(t) {
  const shell = await openShell();
  t.after(() => shell.close());
  return shell.sh;
}

/** A Node program in a process group of its own. `ended` gives what it printed. */
function node(source, prelude = "") {
  const program = `import { sh, openShell } from "42sh";\n${source}`;
  const args = ["-c", `${prelude} exec "$@"`, "sh", process.execPath, "--input-type=module", "-e", program];
  const child = spawn(`${ROOT}/dist/bin/42sh`, args, { cwd: ROOT, detached: true });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (data) => (output[name] += data));
  return { child, output, ended: once(child, "close").then(() => output) };
}

for (const [title, getTag] of [
  ["a shell for one script", () => sh],
  ["a call on an open shell", open],
]) {
  describe(title, LIMITED, () => {
    const test = (name, body, options = {}) => it(name, options, async (t) => body(await getTag(t)));

    test("is strict for that call alone", async (sh) => {
      await assert.rejects(sh({ strict: true })`false | true; echo on`, { status: 1, stdout: "" });
      await assert.rejects(sh({ strict: true })`echo $absent`, /unbound variable/);
      assert.equal(await sh`false | true; false; echo on$absent`.text(), "on\n");
    });

    test("reads a Readable, a web stream and an async iterable", async (sh) => {
      const iterable = (async function* () {
        yield* ["é", Uint8Array.of(33)];
      })();
      for (const input of [Readable.from(["é", "!"]), new Blob(["é!"]).stream(), iterable])
        assert.equal(await sh({ input })`cat`.text(), "é!");
    });

    test("takes input only as fast as the script does", async (sh) => {
      let given = 0;
      const input = (async function* () {
        for (;;) yield Buffer.alloc(1 << 16, ++given && "x");
      })();
      assert.equal(await sh({ input })`head -c 3`.text(), "xxx");
      assert.ok(given < 20, `${given} chunks`);
    });

    test("rejects with the error of its input, which it does not take for the end", async (sh) => {
      const cwd = scratchFolder();
      await assert.rejects(sh({ cwd, input: createReadStream("/absent") })`cat; : >ran`, { code: "ENOENT" });
      assert.ok(!existsSync(`${cwd}/ran`));
    });

    test("streams bytes past maxBuffer, and ends the stream with its failure", async (sh) => {
      assert.equal((await buffer(sh({ maxBuffer: 100 })`head -c 3000000 /dev/zero`.stream())).length, 3e6);
      let seen = "";
      const read = async () => {
        for await (const chunk of sh`echo last; exit 3`.stream()) seen += await sleep(20, chunk);
      };
      await assert.rejects(read, { status: 3 });
      assert.equal(seen, "last\n");
    });

    test("is ended when its stream is destroyed", async (sh) => {
      const stream = sh`sleep 60 & echo $!; wait`.stream();
      const [pid] = await once(stream, "data");
      await once(stream.destroy(), "close");
      assert.ok(!isAlive(Number(pid)));
    });

    test(
      "loses no streamed output, even from an enlarged pipe",
      async (sh) => {
        const call = sh`perl -e 'fcntl STDOUT, 1031, 1 << 20; print "x" x 900000'`;
        const stream = call.stream();
        assert.equal((await buffer(stream)).length, 900000);
      },
      needs("perl"),
    );

    test("loses nothing that a >(…) prints after its command", async (sh) => {
      assert.equal(await sh`echo a > >(sleep 0.1; cat)`.text(), "a\n");
      assert.equal(await sh`seq 2 | tee >(sleep 0.1; wc -l) >(sleep 0.05; tac) >/dev/null`.text(), "2\n1\n2\n");
      assert.equal(await sh`exec > >(sleep 0.05; tr a b > >(sleep 0.05; cat)); echo a`.text(), "b\n");
      await assert.rejects(sh({ timeout: 200 })`: > >(sleep 60)`, { cancelled: "timeout" });
    });

    test("has the pid of $$, and a signal reaches its trap", async (sh) => {
      const call = sh`trap 'echo got; over=1' USR1; echo $$; until [[ $over ]]; do sleep 0.01; done`;
      const lines = [];
      for await (const line of call) if (lines.push(line) === 1) assert.ok(call.kill("SIGUSR1"));
      assert.deepEqual(lines, [String(call.pid), "got"]);
      assert.equal(call.kill(), false);
    });

    test("is not run if it is killed before it starts", async (sh) => {
      const call = sh`echo ran`;
      call.kill("INT");
      await assert.rejects(call, { signal: "SIGINT", status: 130, stdout: "" });
    });

    test("gives the status of a real-time signal", async (sh) => {
      await assert.rejects(sh`kill -RTMIN+2 $$`, { status: 164, signal: "SIGRTMIN+2" });
    });

    test("takes a result as a value, less its last newlines, and as data", async (sh) => {
      const result = await sh`printf '%s\n\n' 'a  $(b)'`;
      assert.equal(await sh`printf '<%s>' ${result} ${[result]}`.text(), "<a  $(b)><a  $(b)>");
    });

    test("pipes to and from other shells", async (other) => {
      assert.equal(
        await sh`seq 3`
          .pipe(other`tac`)
          .pipe(sh`tr -d '\n'`)
          .text(),
        "321",
      );
    });
  });
}

it("an open shell does not wait for a >(…) that is still being fed", LIMITED, async (t) => {
  const sh = await open(t);
  await sh`exec 7> >(cat); sleep 600 > >(cat) & (sleep 600 &) > >(cat)`;
  assert.equal(await sh`echo on`.text(), "on\n");
});

describe("pipe", LIMITED, () => {
  it("goes through a stream, and into a file", async () => {
    const file = `${scratchFolder()}/out`;
    await sh`seq 100000`
      .pipe(createGzip())
      .pipe(sh`gzip -d | tail -n 1`)
      .pipe(createWriteStream(file));
    assert.equal(readFileSync(file, "utf8"), "100000\n");
  });

  it("lets the reader stop early", async () => {
    assert.equal(await sh`yes`.pipe(sh`head -n 1`).text(), "y\n");
  });

  it("rejects for a failure on either side, and leaves no process", async () => {
    for (const [first, second] of [
      ["exit 3", "sleep 60"],
      ["sleep 60", "exit 3"],
      ["sleep 0.1; exit 3", ":"],
    ]) {
      const calls = [sh`eval ${first}`, sh`eval ${second}`];
      await assert.rejects(calls[0].pipe(calls[1]), { status: 3 });
      assert.deepEqual(
        calls.filter(({ pid }) => isAlive(pid)),
        [],
      );
    }
    const call = sh`yes`;
    await assert.rejects(call.pipe(new Writable({ write: (_, __, done) => done(new Error("full")) })), /full/);
    assert.ok(!isAlive(call.pid));
  });

  it("is refused within one open shell", async (t) => {
    const sh = await open(t);
    await assert.rejects(sh`echo a`.pipe(sh`cat`), /one call at a time/);
    assert.equal(await sh`echo on`.text(), "on\n");
  });
});

describe("a shell for one script", LIMITED, () => {
  it("takes a buffer of 600 MB", async () => {
    assert.equal(await sh({ input: Buffer.alloc(6e8) })`wc -c`.text(), "600000000\n");
  });

  it("leaves nothing behind when it is killed", async () => {
    const call = sh`sleep 60 & echo $!; wait`.nothrow();
    for await (const pid of call) assert.ok(call.kill() && (await call).signal === "SIGTERM" && !isAlive(pid));
  });

  it("gives the real-time signal of a program that has taken its place", async () => {
    await assert.rejects(sh`exec $BASH -c 'kill -40 $$'`, { status: 168 });
  });

  it("runs on a terminal of its own", async (t) => {
    const script = sh({ tty: true, input: "typed\n" })`[[ -t 0 && -t 1 ]] && cat /dev/tty >&2; cat; stty size`;
    assert.equal(await script.text(), "typed\n24 80\n");
    await assert.rejects((await open(t))({ tty: true })`:`, /open shell cannot take a terminal/);
  });

  for (const call of ["await sh", "sh.sync", "await (await openShell()).sh"])
    it(`shows and captures the output of ${call} under tee`, async () => {
      const { ended } = node(
        `const r = ${call}({ stdio: "tee" })\`echo out; echo err >&2\`; console.log(r.stdout + r.stderr)`,
      );
      assert.deepEqual(await ended, { stdout: "out\nout\nerr\n\n", stderr: "err\n" });
    });

  for (const stdio of ["pipe", "inherit"])
    it(`runs its EXIT trap after Ctrl-C on the Node program, with stdio ${stdio}`, async () => {
      const cwd = scratchFolder();
      const { child } = node(
        `await sh(${JSON.stringify({ cwd, stdio })})\`trap 'sleep 0.2; : >cleaned' EXIT; /bin/sh -c ': >ready; exec sleep 60'\``,
      );
      await until(() => existsSync(`${cwd}/ready`));
      process.kill(-child.pid, "SIGINT");
      await until(() => existsSync(`${cwd}/cleaned`));
    });

  it("rejects when no descriptors are left, however few are missing", async () => {
    const source = `import { openSync, closeSync } from "node:fs";
      const shell = await openShell(), held = [], seen = new Set();
      process.stdout.write(""); await sh\`:\`;
      try { for (;;) held.push(openSync("/dev/null")); } catch {}
      for (let i = 0; i < 12; i++, closeSync(held.pop()))
        for (const tag of [sh, shell.sh]) seen.add(await tag\`printf ok\`.text().catch((error) => error.message));
      console.log([...seen].join());`;
    assert.equal(
      (await node(source, "ulimit -n 64;").ended).stdout,
      "cannot start the shell: too many open files (EMFILE),ok\n",
    );
  });
});

describe("sh.sync", { timeout: 40_000 }, () => {
  it("is the same call", () => {
    const result = sh.sync({ cwd: "/", input: "in", env: { A: "a" } })`echo $(cat) $PWD $A ${"$(x)"} | tee /dev/stderr`;
    assert.deepEqual([result.stdout, result.stderr], ["in / a $(x)\n", "in / a $(x)\n"]);
    assert.throws(
      () => sh({ strict: true }).sync`:; false; :`,
      (error) => error.place.command === "false",
    );
    assert.equal(sh.sync({ nothrow: true })`if`.status, 2);
    assert.equal(sh.sync({ nothrow: true })`kill -RTMAX $$`.status, 192);
    assert.match(sh.sync({ tty: true })`tty`.stdout, /^\/dev\/pts\/\d+\n$/);
  });

  it("is cancelled, and leaves no process", () => {
    const timedOut = (error) => error.cancelled === "timeout" && !isAlive(Number(error.stdout));
    assert.throws(() => sh.sync({ timeout: 500 })`sleep 60 & echo $!; wait`, timedOut);
    assert.throws(() => sh.sync({ maxBuffer: 4 })`yes`, { cancelled: "maxBuffer", stdout: "y\ny\n" });
  });

  it("is cancelled before the shell has started, and after a program has taken its place", () => {
    assert.throws(() => sh.sync({ timeout: 1 })`sleep 600; :`, { cancelled: "timeout" });
    for (const program of ["sleep 600", "$BASH -c 'sleep 600; :'"])
      assert.throws(() => sh.sync({ timeout: 300 })`eval exec ${program}`, { cancelled: "timeout" });
  });

  it("fails if such a program dies of a real-time signal", () => {
    assert.throws(() => sh.sync`exec $BASH -c 'kill -RTMIN $$'`, { signal: "SIGRTMIN" });
  });

  it("refuses a stream, and an open shell", async (t) => {
    assert.throws(() => sh.sync({ input: Readable.from([]) })`:`, /cannot read a stream/);
    const tag = await open(t);
    assert.throws(() => tag.sync`:`, /open shell/);
  });
});
