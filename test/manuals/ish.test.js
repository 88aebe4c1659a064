/** Each statement of the manual that the `ish` dialect follows, in its order. */
import assert from "node:assert/strict";
import { hostname } from "node:os";
import { describe, it } from "node:test";
import { CTRL_BACKSLASH, CTRL_C, CTRL_D, openSession } from "../jobs/session.js";
import { cases, OURS_ONLY } from "../support/shell.js";

const BARE = { name: "ish", via: "stdin" };
const files = {
  ".ishrc": "setenv PATH /usr/bin:/bin",
  both: "#!/bin/sh\necho out; echo err >&2",
  plain: "",
  "sub/": "",
};
const ISH = { ...BARE, files };

cases(
  "ish: start and end",
  [
    ["every shell reads ~/.ishrc", "/usr/bin/env", "FROM=rc\n", { files: { ".ishrc": "setenv FROM rc" } }],
    ["quit ends it, successfully", "false; quit; echo no", ""],
    ["so does TERM", "kill $$\necho no", "", { signal: null }],
    [
      "even while it waits for a program",
      "/bin/sh -c 'kill $PPID; exec /bin/sleep 100 >&- 2>&-'\necho no",
      "",
      { signal: null },
    ],
  ],
  BARE,
);

cases(
  "ish: words, lists and redirection",
  [
    [
      "operators need no blanks",
      "echo a>f;echo b>>f;cat<f|cat;./both|&cat;./both>&g;./both>>&g;wc -l<g",
      "a\nb\nout\nerr\n4\n",
    ],
    ["a backslash quotes", "echo \\& \\| \\; \\< \\>", "& | ; < >\n"],
    ["strings are all or part of a word", `printf [%s] a"| b"c 'd;'`, "[a| bc][d;]"],
    ["a word may be longer than 1,024 characters", `echo ${"x".repeat(2000)} | wc -c`, "2001\n"],
    ["| leaves standard error alone", "./both | wc -l", "1\n", { stderr: "err\n" }],
    [
      "a pipeline ends with its slowest stage",
      "sh -c 'exec >&-; cat both >/dev/null; echo late >f' | true; cat f",
      "late\n",
    ],
    [
      "& shows the job and every pid",
      "sleep 100 | sleep 100 & echo next; kill %1",
      "next\n",
      { stderr: /^\[1\] \d+ \d+\n/ },
    ],
    ["> and >& overwrite", "echo old >f; ./both >f; cat f; ./both >& f; cat f", "out\nout\nerr\n", { stderr: "err\n" }],
    [">> and >>& append", "echo old >f; ./both >>f; ./both >>& f; cat f", "old\nout\nout\nerr\n", { stderr: "err\n" }],
  ],
  ISH,
);

cases(
  "ish: aliases",
  [
    [
      "are replaced in every command of a later line",
      "alias say 'echo said'\nsay a; say b | cat; true | say c",
      "said a\nsaid b\nsaid c\n",
    ],
    [
      "one level only",
      "alias inner echo\nalias outer inner\nouter",
      "",
      { status: 127, stderr: "inner: Command not found.\n" },
    ],
    ["may use their own name", "alias echo 'echo again'\necho a", "again a\n"],
    ["are listed as in csh", "alias b 'x y'; alias a z; alias; alias b; alias none", "a\tz\nb\tx y\nx y\n"],
    [
      "can be replaced and removed",
      "alias a x; alias a y; alias a; unalias a; unalias a; alias",
      "y\n",
      { stderr: "" },
    ],
  ],
  ISH,
);

cases(
  "ish: running commands",
  [
    ["a file that may not be run", "./plain", "", { status: 126, stderr: "./plain: Permission denied.\n" }],
    ["a folder", "/usr", "", { status: 126, stderr: "/usr: Permission denied.\n" }],
    ["an unknown name", "nothing", "", { status: 127, stderr: "nothing: Command not found.\n" }],
    [
      "nothing is searched without PATH",
      "unsetenv PATH; ls; both",
      "",
      { status: 127, stderr: "ls: Command not found.\nboth: Command not found.\n" },
    ],
    [
      "a bad stage aborts the pipeline",
      "sleep 100 | nothing | touch f; test -e f",
      "",
      { status: 1, stderr: "nothing: Command not found.\n" },
    ],
    [
      "a builtin runs in the shell only as the last stage",
      "setenv A 1 | cat; true | setenv B 2; printenv A B",
      "2\n",
      { status: 1 },
    ],
  ],
  ISH,
);

cases(
  "ish: the environment",
  [
    ["starts empty", "setenv; /usr/bin/env; echo [$HOME$OUTER]", "[]\n", { env: { OUTER: "x" } }],
    ["stays empty after cd, and in the last command", "cd /; cd /usr; /usr/bin/env", "", { via: "-c" }],
    [
      "setenv and unsetenv",
      "setenv A 'x y'; setenv B; setenv C c; unsetenv C; setenv; /usr/bin/env",
      "A=x y\nB=\nA=x y\nB=\n",
    ],
    ["cd goes to the home found at launch", "cd /; setenv HOME /usr; cd; pwd", "<dir>\n"],
  ],
  BARE,
);

cases(
  "ish: signals and jobs",
  [
    ["QUIT is ignored", "kill -QUIT $$; echo on", "on\n"],
    ["background jobs ignore HUP and INT", "sh -c 'kill -HUP $$; kill -INT $$; echo alive' & wait", "alive\n"],
    ["other signals are as inherited", "kill -USR1 $$; echo no", "", { status: 138 }],
    ["a pid after % names its job", "sleep 100 & jobs %$!; kill %$!; wait $!; echo $?", /^\[1\].*\n143\n$/],
    ["kill takes several jobs", "sleep 100 & sleep 100 & kill %1 %2; wait; jobs", ""],
    [
      "kill also sends CONT",
      "sleep 100 & kill -STOP %1; until grep -q '^State:.T' /proc/$!/status; do :; done; kill %1; wait $!; echo $?",
      "143\n",
    ],
  ],
  ISH,
);

describe("ish: at a terminal", { concurrency: 3, ...OURS_ONLY }, () => {
  const prompt = new RegExp(`^${hostname().split(".")[0]}%$`);
  const open = (t) => openSession(t, { name: "ish", prompt, files });

  it("bg resumes the job that was stopped last, and fg the one named", async (t) => {
    const shell = await open(t);
    await shell.stop("cat", "cat");
    await shell.stop("sleep 100", "sleep");
    assert.equal(await shell.run("bg"), "[2]+ sleep 100 &");
    assert.match(await shell.run("jobs"), /\[1\]\+ +Stopped +cat\n\[2\]- +Running +sleep 100/);
    await shell.start("fg %1", "cat");
    await shell.press(CTRL_D);
    await shell.press(CTRL_BACKSLASH + CTRL_C);
    assert.match(await shell.run("jobs"), /^\[2\]\+ +Running/);
  });

  it("a background job stops to read, or to write under tostop", async (t) => {
    const shell = await open(t);
    await shell.run("stty tostop; cat & /bin/echo late &");
    await shell.until(() => shell.processes().filter(({ state }) => state === "T").length === 2);
    await shell.run("kill %1 %2");
    await shell.alone();
  });

  it("an end is reported before the next prompt", async (t) => {
    const shell = await open(t);
    await shell.run("cat gate &");
    await shell.openGate();
    await shell.alone();
    assert.match(await shell.run(""), /^\[1\]\+ +Done +cat gate$/);
  });

  it("TERM at the prompt ends it cleanly", async (t) => {
    const shell = await open(t);
    process.kill(shell.pid, "SIGTERM");
    assert.deepEqual(await shell.terminal.waitForExit(), { status: 0, signal: null });
  });
});
