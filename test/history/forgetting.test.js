/** The history file beside other processes, and taking entries out of it. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { openSession } from "../jobs/session.js";
import { needs, OURS_ONLY } from "../support/shell.js";

const FILE = ".42sh_history";
const stored = (shell, name = FILE) => readFileSync(`${shell.terminal.folder}/${name}`, "utf8");

async function open(t, history, rc = "") {
  return openSession(t, { files: { ".42shrc": rc, ...(history === undefined ? {} : { [FILE]: history }) } });
}

describe("history -d", { ...OURS_ONLY, concurrency: 3 }, () => {
  it("takes that entry out of the file, and leaves every other byte", async (t) => {
    const shell = await open(t, "dropped\r\nls\n\n#12 2\nsecret\nlines\n#13\nls\n", "HISTSIZE=5");
    await shell.run("history -d 3-4");
    assert.equal(stored(shell), "dropped\r\nls\n\nhistory -d 3-4\n");
  });

  it("keeps what other shells have added, which history -n still finds", async (t) => {
    const shell = await open(t, "secret\n");
    await shell.run(`echo other >>${FILE}`);
    await shell.run("history -d 1; history -n");
    assert.doesNotMatch(stored(shell), /secret/);
    assert.match(
      await shell.run("history"),
      /^ +1 {2}echo other.*\n +2 {2}history -d.*\n +3 {2}other\n +4 {2}history$/,
    );
  });

  it("takes out the copies that erasedups has hidden", async (t) => {
    const shell = await open(t, ": secret\n", "HISTCONTROL=erasedups");
    await shell.run(": secret");
    await shell.run("history -d 1");
    assert.equal(stored(shell), "history -d 1\n");
  });

  it("leaves the file alone when that is turned off, as history -c always does", async (t) => {
    const shell = await open(t, "a\nb\n");
    await shell.run("shopt -u history_forget; history -d 1; shopt -s history_forget; history -c");
    assert.match(stored(shell), /^a\nb\n/);
  });
});

describe("a lock that another process holds", { ...OURS_ONLY, ...needs("flock"), concurrency: 3 }, () => {
  const HOLD = `exec 7>>${FILE}; flock 7`;

  it("holds up no prompt, and the entries follow when it is let go", async (t) => {
    const shell = await open(t, "");
    await shell.run(HOLD);
    assert.equal(await shell.run("echo one"), "one");
    assert.match(await shell.run("history -d 1"), /another process holds its lock/);
    await shell.run("exec 7>&-");
    assert.equal(stored(shell), `${HOLD}\necho one\nhistory -d 1\nexec 7>&-\n`);
  });

  it("loses nothing at exit", async (t) => {
    const shell = await open(t, "");
    await shell.run(HOLD);
    shell.enter("exit");
    await shell.terminal.waitForExit();
    assert.equal(stored(shell), `${HOLD}\nexit\n`);
  });
});

describe("other files", { ...OURS_ONLY, concurrency: 3 }, () => {
  for (const path of ["/dev/stdout", "/proc/self/fd/1"])
    it(`history -w ${path} writes between the other output`, async (t) => {
      const shell = await open(t, "old\n", "HISTIGNORE='{*'");
      await shell.run(`{ echo before; history -w ${path}; echo after; } >out`);
      assert.equal(stored(shell, "out"), "before\nold\nafter\n");
    });

  it("history -r says nothing while there is no file yet", async (t) => {
    const shell = await open(t, undefined, "PROMPT_COMMAND='history -a; history -c; history -r'");
    assert.equal(shell.terminal.screen(), "$");
    assert.match(await shell.run("history -r absent"), /absent: No such file/);
  });
});
