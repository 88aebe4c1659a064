import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, it } from "node:test";
import { cases, OURS_ONLY } from "../support/shell.js";
import { openShell, shows } from "./support.js";

cases(
  "an interactive shell on a pipe",
  [
    ["survives a syntax error", "fi\necho $?", "2\n"],
    ["survives a failed expansion", "echo ${x?}; echo same line\necho $?", "1\n"],
    ["survives a failed special builtin", "set -o posix\n. ./nothing\necho on", "on\n"],
    ["survives a broken prompt", "PS1='${x?}' PROMPT_COMMAND='fi'\necho on", "on\n"],
    ["reports a command cut short", "echo 'a", "", { status: 2, stderr: /unexpected EOF/ }],
    ["exits with the last status", "(exit 3)", "", { status: 3 }],
    ["counts lines", ":\n{\necho $LINENO\n}", "3\n"],
    ["runs both lines of an alias", "alias a=$'echo 1\\necho 2'\na", "1\n2\n"],
    ["leaves a command its input", "read a\none\necho $a", "one\n"],
    ["runs PROMPT_COMMAND, keeping $? and $_", "PROMPT_COMMAND='echo p$?'; false a\necho $? $_", "p1\n1 a\np0\n"],
    [
      "runs each element of PROMPT_COMMAND",
      "PROMPT_COMMAND=('echo a$?' '' 'echo b$?'); false",
      "a1\nb1\n",
      { status: 1 },
    ],
    [
      "shows PS0 before a command only",
      "PS0='<zero>'\n\n:\n",
      "",
      { stderr: /^(?!.*zero>.*zero>.*zero>).*\$ (:\n)?<zero>/s },
    ],
    ["numbers prompts", "PS1='<\\! \\#>'\n\n:\n", "", { stderr: /<2 2>\n?<2 2>(:\n)?<3 3>/ }],
    ["stops after one command under set -t", "set -t\necho a", ""],
    ["tells of mail", "MAILCHECK=0 MAILPATH='box?see $_'\necho a >box\n:", /^see .*box\n$/, { bash: false }],
    [
      "tells of new mail",
      "MAILCHECK=0 MAIL=$PWD/box\necho a >box; touch -ad yesterday box\n:",
      "You have new mail in <dir>/box\n",
      { bash: false },
    ],
  ],
  { via: "stdin", flags: ["--norc", "-i"], env: { PS1: "$ " } },
);

describe("at the prompt", { ...OURS_ONLY, concurrency: 3 }, () => {
  it("Ctrl-C drops the command and sets the status", async (t) => {
    const term = await openShell(t);
    term.type("if :\rthen");
    await term.waitFor("> then");
    term.type("\x03echo $?\r");
    await shows(term, ["$ if :", "> then^C", "$ echo $?", "130", "$"]);
  });

  it("Ctrl-C leaves a search", async (t) => {
    const term = await openShell(t);
    term.type("\x12");
    await term.waitFor("search");
    term.type("\x03");
    await shows(term, ["$ ^C", "$"]);
  });

  it("Ctrl-C runs a trap", async (t) => {
    const term = await openShell(t, { rc: "trap 'echo trapped' INT" });
    term.type("\x03");
    await shows(term, ["$ ^C", "trapped", "$"]);
  });

  it("Ctrl-\\ and Ctrl-Z do nothing", async (t) => {
    const term = await openShell(t);
    term.type("\x1c\x1aecho a\r");
    await shows(term, ["$ echo a", "a", "$"]);
  });

  it("a trap runs at once, above the line", async (t) => {
    const term = await openShell(t, { rc: "trap 'echo trapped' USR1" });
    term.type(": a");
    await term.waitFor(": a");
    process.kill(await term.pid, "SIGUSR1");
    await shows(term, ["trapped", "$ : a"], [1, 5]);
  });

  it("a child that ends is reaped without a key", async (t) => {
    const term = await openShell(t, { rc: "mkfifo gate" });
    term.type("read <gate & echo pid=$!.\r");
    await term.waitFor(/pid=\d+\./);
    process.kill(Number(/pid=(\d+)\./.exec(term.screen())[1]), "SIGKILL");
    const pid = await term.pid;
    await term.waitFor(() => readFileSync(`/proc/${pid}/task/${pid}/children`, "latin1") === "");
  });

  it("a job's end is told at once under set -b, above the line", async (t) => {
    const term = await openShell(t, { rc: "set -b; mkfifo gate" });
    term.type("cat gate &\r: a");
    await term.waitFor("$ : a");
    await writeFile(join(term.folder, "gate"), "");
    await term.waitFor(/\n\[1\]\+ +Done +cat gate\n\$ : a$/);
  });

  it("Ctrl-D exits, after as many refusals as IGNOREEOF says", async (t) => {
    const term = await openShell(t, { rc: "IGNOREEOF=1" });
    term.type("\x04");
    await term.waitFor('Use "exit" to leave the shell.\n$');
    term.type("\x04");
    assert.equal((await term.waitForExit()).status, 0);
    await term.waitFor(/\nexit$/);
  });

  it("Ctrl-D inside a command is a syntax error only", async (t) => {
    const term = await openShell(t);
    term.type("if :\r\x04echo status $?\r");
    await term.waitFor("status 2");
  });

  it("TMOUT ends an idle shell", async (t) => {
    const term = await openShell(t, { rc: "TMOUT=1" });
    await term.waitForExit();
    await term.waitFor("timed out waiting for input: auto-logout");
  });

  it("a hang-up saves the history and does not run the line", async (t) => {
    const term = await openShell(t, { name: "bash", rc: "trap 'echo * >listing' EXIT" });
    term.type(": a\rtouch made");
    await term.waitFor("made");
    term.hangUp();
    assert.equal((await term.waitForExit()).signal, "SIGHUP");
    assert.equal(readFileSync(join(term.folder, ".bash_history"), "latin1"), ": a\n");
    assert.equal(readFileSync(join(term.folder, "listing"), "latin1"), "rc\n");
  });
});
