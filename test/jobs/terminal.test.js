/** Job control as bash has it, on a real terminal. */
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { needs, OURS_ONLY } from "../support/shell.js";
import { CTRL_BACKSLASH, CTRL_C, CTRL_D, CTRL_Z, openSession, processStatus } from "./session.js";

const line = (label, state, text) => `${label}  ${state.padEnd(24)}${text}`;
const PARALLEL = { concurrency: 3 };

describe("the foreground", PARALLEL, () => {
  it("a pipeline gets one process group, and the terminal", async (t) => {
    const shell = await openSession(t);
    await shell.start("cat | tr a b", "tr");
    const [first, second] = shell.processes().sort((a, b) => a.pid - b.pid);
    assert.equal(first.group, second.group);
    assert.notEqual(first.group, shell.pid);
    await shell.press(CTRL_D);
    assert.equal(processStatus(shell.pid).foreground, shell.pid);
    assert.match(await shell.run("echo $-"), /i.*m/);
  });

  it("Ctrl-Z, jobs, bg, fg and Ctrl-C", async (t) => {
    const shell = await openSession(t);
    assert.equal(await shell.stop("sleep 100", "sleep"), `^Z\n${line("[1]+", "Stopped", "sleep 100")}`);
    assert.equal(await shell.run("echo $?"), "148");
    assert.equal(await shell.run("bg"), "[1]+ sleep 100 &");
    assert.equal(await shell.run("jobs"), line("[1]+", "Running", "sleep 100 &"));
    await shell.start("fg", "sleep");
    assert.equal(await shell.press(CTRL_C), "sleep 100\n^C");
    assert.equal(await shell.run("echo $?; jobs"), "130");
  });

  it("a job's name resumes it", async (t) => {
    const shell = await openSession(t);
    await shell.stop("cat gate", "cat");
    await shell.stop("%cat", "cat");
    assert.equal(await shell.run("%1 &"), "[1]+ cat gate &");
  });

  for (const [what, command] of [
    ["a list", "echo go; sleep 100; echo no"],
    ["a loop of programs", "for i in 1 2; do echo go; sleep 100; done; echo no"],
    ["a loop of builtins", "echo go; while :; do :; done; echo no"],
    ["an arithmetic loop", "echo go; for ((;;)); do ((1)); done; echo no"],
    ["read", "echo go; read x; echo no"],
    ["wait", "sleep 100 & echo go; wait; echo no"],
    ["a substitution of builtins", "echo go; echo no $(while :; do :; done)"],
    ["a substitution of a program", "echo no $(sh -c 'echo go >&2; exec sleep 100')"],
    ["a subshell", "(echo go; while :; do :; done); echo no"],
    ["a blocked open", "echo go; echo no >gate; echo no"],
    ["a blocked write", "exec 3<>gate; echo go; printf %100000s >&3; echo no"],
    ["reading a whole file", "exec 3<>gate; echo go; echo no $(<gate)"],
  ]) {
    it(`Ctrl-C ends ${what}, and the rest of the line`, async (t) => {
      const shell = await openSession(t);
      await shell.begin(command, "go");
      if (!/while|;;/.test(command)) await shell.until(() => processStatus(shell.pid).state === "S");
      assert.doesNotMatch(await shell.press(CTRL_C), /^no|Interrupted/m);
      assert.equal(await shell.run("echo $?"), "130");
    });
  }

  it("a program that handles Ctrl-C lets the line go on", async (t) => {
    const shell = await openSession(t);
    await shell.start(`sh -c 'trap "exit 3" INT; cat'; echo got $?`, "cat");
    assert.match(await shell.press(CTRL_C), /got 3$/);
  });

  it("Ctrl-\\ ends a program and leaves the shell alone, as do Ctrl-Z and TERM", async (t) => {
    const shell = await openSession(t);
    await shell.start("ulimit -c 0; sleep 100", "sleep");
    assert.match(await shell.press(CTRL_BACKSLASH), /Quit/);
    shell.terminal.type(CTRL_BACKSLASH + CTRL_Z);
    assert.match(await shell.run("echo $?; kill $$; jobs; echo alive"), /^131\nalive$/);
  });

  it("modes stay after stty, and come back after a job is killed", async (t) => {
    const shell = await openSession(t);
    const modes = () => shell.run("stty -g");
    const before = await modes();
    await shell.run("stty tostop");
    const chosen = await modes();
    assert.notEqual(chosen, before);
    assert.match(await shell.run("sh -c 'stty raw -echo; kill -9 $$'"), /Killed/);
    assert.equal(await modes(), chosen);
  });

  it("a stopped job's modes are put aside, and it gets them back", OURS_ONLY, async (t) => {
    const shell = await openSession(t);
    const before = await shell.run("stty -g");
    await shell.run(`sh -c 'stty -echo; stty -g >before; kill -TSTP 0; stty -g >after'`);
    assert.equal(await shell.run("stty -g"), before);
    await shell.run("fg");
    assert.equal(await shell.run("cmp before after && stty -g"), before);
  });

  it("a program that cannot start does not keep the terminal", async (t) => {
    const shell = await openSession(t);
    for (const command of ["./none", "./none | ./none", "/dev/null"]) {
      await shell.run(command);
      assert.equal(processStatus(shell.pid).foreground, shell.pid);
    }
  });

  it("jobs can stop even if the shell inherited TSTP ignored", async (t) => {
    const shell = await openSession(t);
    await shell.run("trap '' TSTP; 42sh --norc");
    assert.match(await shell.stop("cat", "cat"), /Stopped/);
  });

  it("no error ends the shell", async (t) => {
    const shell = await openSession(t);
    for (const slip of ["fi", "echo ${x?}", "echo $((1/0))", "readonly r=1; r=2", ". ./none", "exec ./none", "cd none"])
      assert.notEqual(await shell.run(slip), "");
    assert.match(await shell.stop("cat", "cat"), /Stopped/);
  });
});

describe("the background", PARALLEL, () => {
  it("a pipeline that reads the terminal stops as a whole, however long it takes to start", async (t) => {
    const shell = await openSession(t);
    await shell.run(`cat${" | cat".repeat(19)} & wait $!`);
    await shell.until(() => shell.processes().filter(({ state }) => state === "T").length === 20);
    assert.match(await shell.run("jobs"), /^\[1\]\+ +Stopped /);
  });

  for (const [command, state] of [
    ["true", "Done"],
    ["sh -c 'exit 3'", "Exit 3"],
    ["sh -c 'kill $$'", "Terminated"],
  ]) {
    it(`"${state}" is reported once, before a prompt, and leaves no zombie`, async (t) => {
      const shell = await openSession(t);
      const started = await shell.run(`${command} &`);
      assert.match(started, /^\[1\] \d+/);
      await shell.alone();
      assert.equal(`${started}\n${await shell.run("")}`.trim().replace(/.*\n/, ""), line("[1]+", state, command));
      assert.equal(await shell.run("jobs"), "");
    });
  }

  it("set -b reports at once, and keeps what was being typed", async (t) => {
    const shell = await openSession(t);
    await shell.run("set -b; cat gate &");
    shell.terminal.type("echo kept");
    await shell.until("$ echo kept");
    await shell.openGate();
    await shell.until(line("[1]+", "Done", "cat gate"));
    shell.terminal.type("\r");
    await shell.printed("kept");
  });

  it("a job that reads the terminal stops, as does one that writes under tostop", async (t) => {
    const shell = await openSession(t);
    await shell.run("stty tostop; cat & /bin/echo written &");
    await shell.until(() => shell.processes().filter(({ state }) => state === "T").length === 2);
    await shell.run("");
    assert.match(await shell.run("jobs -l"), /Stopped \(tty input\) +cat\n.*Stopped \(tty output\) +\/bin\/echo/);
    assert.equal(await shell.run("fg %2"), "/bin/echo written\nwritten");
  });

  it("keys do not reach it", async (t) => {
    const shell = await openSession(t);
    await shell.start("sleep 100 & cat", "cat");
    await shell.press(CTRL_C);
    assert.equal(await shell.run("jobs"), line("[1]+", "Running", "sleep 100 &"));
  });

  it("the job stopped last is the current one, and kill wakes it to end it", async (t) => {
    const shell = await openSession(t);
    await shell.stop("sleep 101", "sleep");
    await shell.stop("cat", "cat");
    await shell.run("sleep 103 &");
    assert.deepEqual((await shell.run("jobs")).match(/^\[\d\]./gm), ["[1]-", "[2]+", "[3] "]);
    await shell.run("kill %1 %2 %3");
    await shell.alone();
  });

  it("a job started in another folder says so", async (t) => {
    const shell = await openSession(t);
    await shell.run("sleep 100 & cd /");
    assert.equal(await shell.run("jobs"), line("[1]+", "Running", "sleep 100 &  (wd: ~)"));
  });

  it("wait returns when a job stops, unless it is given -f", OURS_ONLY, async (t) => {
    const shell = await openSession(t);
    assert.match(await shell.run("sh -c 'kill -STOP $$; exit 5' & wait $!; echo is $?"), /is 147/);
    await shell.begin("echo go; wait -f %1; echo is $?", "go");
    process.kill(shell.processes()[0].pid, "SIGCONT");
    assert.match(await shell.output(), /is 5/);
  });
});

describe("leaving", PARALLEL, () => {
  const isGone = (pid) => [undefined, "Z"].includes(processStatus(pid)?.state);
  /** A shell inside another, so that the terminal and the jobs outlive it. */
  async function nested(t, flags = "") {
    const shell = await openSession(t, { files: { ".bash_profile": "PS1='$ '" } });
    await shell.run(`42sh --norc ${flags}`);
    return shell;
  }
  const sleepers = (shell) => shell.processes().filter(({ name, pid }) => name === "sleep" && !isGone(pid));

  for (const [how, keys] of [
    ["exit", "exit\r"],
    ["Ctrl-D", CTRL_D],
  ]) {
    it(`${how} warns once of stopped jobs, which then end with the shell`, async (t) => {
      const shell = await nested(t);
      await shell.stop("sleep 100", "sleep");
      await shell.run(":");
      shell.terminal.type(keys);
      await shell.until(/There are stopped jobs\.\n\$$/);
      shell.terminal.type(keys);
      await shell.until(() => shell.processes().every(({ pid }) => isGone(pid)));
    });
  }

  it("checkjobs lists the running ones too", async (t) => {
    const shell = await openSession(t);
    await shell.run("shopt -s checkjobs; sleep 100 &");
    assert.equal(await shell.run("exit"), `exit\nThere are running jobs.\n${line("[1]+", "Running", "sleep 100 &")}`);
    shell.enter("exit 4");
    assert.equal((await shell.terminal.waitForExit()).status, 4);
  });

  it("running jobs outlive the shell, which gives the terminal back", async (t) => {
    const shell = await nested(t);
    await shell.run("sleep 100 &");
    await shell.run("exit");
    assert.equal(await shell.run("echo $$"), String(shell.pid));
    assert.equal(sleepers(shell).length, 1);
  });

  it("a script that started the shell can read the terminal again", async (t) => {
    const shell = await openSession(t);
    await shell.run("sh -c 'PS1=$ 42sh --norc; head -n 1'");
    await shell.start("exit", "head");
    shell.enter("typed");
    await shell.until(/typed\ntyped\n\$$/);
  });

  it("huponexit hangs up the jobs of a login shell", async (t) => {
    const shell = await nested(t, "--noprofile -l");
    await shell.run("shopt -s huponexit; sleep 100 &");
    await shell.until(() => sleepers(shell).length === 1);
    await shell.run("exit");
    await shell.until(() => sleepers(shell).length === 0);
  });

  it("a hang-up reaches every job but those that were disowned", async (t) => {
    const shell = await nested(t);
    const inner = Number(await shell.run("echo $$"));
    await shell.run("sleep 100 & disown; sleep 100 & disown -h; sleep 100 &");
    await shell.stop("cat", "cat");
    await shell.start("tr a b", "tr");
    process.kill(inner, "SIGHUP");
    await shell.until(() => shell.processes().filter(({ pid }) => !isGone(pid)).length === 2);
    assert.equal(sleepers(shell).length, 2);
  });

  it("a terminal that vanishes ends the shell after its EXIT trap", async (t) => {
    const shell = await openSession(t);
    await shell.run("trap 'echo bye >note' EXIT");
    shell.terminal.hangUp();
    await shell.terminal.waitForExit();
    assert.equal(readFileSync(join(shell.terminal.folder, "note"), "utf8"), "bye\n");
  });

  it("suspend stops a nested shell, but not a login shell", async (t) => {
    const shell = await nested(t);
    await shell.run("inner=yes");
    assert.match(await shell.run("suspend"), /Stopped +42sh --norc/);
    await shell.run("fg");
    assert.equal(await shell.run("echo $inner"), "yes");
    await shell.run("42sh --noprofile -l");
    assert.match(await shell.run("suspend"), /cannot suspend a login shell/);
  });

  it("a shell started in the background waits its turn", async (t) => {
    const shell = await openSession(t, { files: { rc: "PS1=$; : >started" } });
    await shell.run("42sh --rcfile rc &");
    await shell.until(() => shell.processes()[0]?.state === "T");
    assert.equal(existsSync(join(shell.terminal.folder, "started")), false);
    await shell.run("");
    await shell.run("fg");
    assert.notEqual(await shell.run("ls started >/dev/null && echo $$"), String(shell.pid));
  });
});

describe("scripts on a terminal", PARALLEL, () => {
  it("set -m hands each job the terminal", async (t) => {
    const shell = await openSession(t, { files: { script: "set -m\ncat\necho stopped $?\nfg\necho done $?" } });
    await shell.start("42sh script", "cat");
    shell.terminal.type(CTRL_Z);
    await shell.until("stopped 148");
    await shell.foreground("cat");
    assert.match(await shell.press(CTRL_D), /done 0$/);
  });

  it("Ctrl-C ends a script only if it ends the program", needs("dash"), async (t) => {
    const script = `dash -c 'trap "exit 0" INT; cat'; echo; echo spared; tr a b; echo no`;
    const shell = await openSession(t, { files: { script } });
    await shell.start("42sh script", "cat");
    shell.terminal.type(CTRL_C);
    await shell.foreground("tr");
    assert.match(await shell.press(CTRL_C), /spared\n\^C$/);
    assert.equal(await shell.run("echo $?"), "130");
  });
});
