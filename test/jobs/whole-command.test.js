/** Ctrl-Z stops a whole command line, and `fg` takes it up where it was. */
import assert from "node:assert/strict";
import { readdirSync, existsSync } from "node:fs";
import { describe, it } from "node:test";
import { OURS_ONLY } from "../support/shell.js";
import { CTRL_BACKSLASH, CTRL_C, CTRL_D, CTRL_Z, openSession, processStatus } from "./session.js";

const stopped = (text, label = "[1]+") => `${label}  ${"Stopped".padEnd(24)}${text}`;

/** Resumes the job, lets its `cat` end, and gives what was printed after the job's text. */
async function finish(shell, reference = "") {
  await shell.start(`fg ${reference}`, "cat");
  return (await shell.press(CTRL_D)).replace(/.*\n?/, "");
}

describe("stopping a whole command", { concurrency: 3, ...OURS_ONLY }, () => {
  const files = { part: "cat; echo sourced $1; return 4" };
  for (const [what, command, printed] of [
    ["a for loop", "for i in 1 2 3; do [ $i = 1 ] && cat; echo n$i; done", "n1\nn2\nn3"],
    ["a while loop", "while cat; do echo body; break; done; echo end", "body\nend"],
    ["if", "if cat; then echo then; else echo else; fi", "then"],
    ["case", "case a in a) cat; echo one;& b) echo two;; esac", "one\ntwo"],
    ["a group", "{ cat; echo in; }", "in"],
    ["&&", "cat && echo yes", "yes"],
    ["||", "cat - none 2>&- || echo failed $?", "failed 1"],
    ["a pipeline in a list", "cat | false | true; echo ${PIPESTATUS[@]}", "0 1 0"],
    ["a subshell in a list", "(cat; exit 3); echo $?", "3"],
    ["a function", "f() { local v=$1; cat; echo $v; return 2; }; f arg; echo $? $v", "arg\n2"],
    ["a sourced file", ". ./part x; echo $?", "sourced x\n4"],
    ["eval of a pipeline", "eval 'cat | cat; echo rest'", "rest"],
    ["a negated pipeline", "! cat | cat", ""],
    ["eval", "eval 'cat; echo rest'", "rest"],
    ["a negation", "! cat; echo $?", "1"],
    ["time", "TIMEFORMAT=timed; time cat", "timed"],
    ["a wait for an older job", "(exit 7) & p=$!; cat; wait $p; echo $?", "7"],
  ]) {
    it(`holds for ${what}`, async (t) => {
      const shell = await openSession(t, { files });
      const notice = await shell.stop(command, "cat");
      assert.ok(notice.endsWith(stopped(command, "")), notice);
      assert.equal(await shell.run("echo $?"), "148");
      assert.equal(await finish(shell), printed);
      assert.equal(await shell.run("jobs"), "");
      await shell.alone();
    });
  }

  it("keeps redirections, while the prompt has its own", async (t) => {
    const shell = await openSession(t, { files: { input: "a\nb\nc\n" } });
    await shell.stop("while read -u 3 x; do [ $x = a ] && cat; echo $x; done 3<input >output 2>&1", "cat");
    assert.equal(await shell.run("echo visible; cat output; { : <&3; } 2>&- || echo closed"), "visible\nclosed");
    assert.equal(await finish(shell), "");
    assert.equal(await shell.run("cat output"), "a\nb\nc");
  });

  it("hands back every kind of state, and the status", async (t) => {
    const shell = await openSession(t, { files: { "sub/": "" } });
    await shell.run("gone=1; old() { :; }");
    const changes = `v=$'\\xe9'; export e=2; a=(x [9]=y); declare -A m=([k]=v); ((big=2**62)); unset gone old;
      f() { echo "in $1"; }; export -f f; alias al='echo al'; set -u -- p q; shopt -s extglob; cd sub; umask 027;
      trap 'echo trapped' USR1; (exit 9)`.replaceAll(/\n +/g, " ");
    shell.terminal.resize(200, 400);
    await shell.stop(`cat; ${changes}`, "cat");
    await finish(shell);
    const probe = `echo $? $* \${v@Q} \${!a[@]} \${m[k]} $big \${gone-unset} $(type -t old); printenv e; 42sh -c 'f child'; al; [[ $- = *u* ]] && shopt -q extglob && echo on; basename "$(/bin/pwd)"; sh -c umask; kill -USR1 $$`;
    const expected = "9 p q $'\\351' 0 9 v 4611686018427387904 unset\n2\nin child\nal\non\nsub\n0027\ntrapped";
    assert.equal(await shell.run(probe), expected);
  });

  it("merges: the job's value wins, and the shell keeps what only it changed", async (t) => {
    const shell = await openSession(t);
    await shell.run("f() { local own=job; }; same=1");
    await shell.stop("early=job; cat; both=job same=1; f", "cat");
    assert.equal(await shell.run("echo $early; early=shell both=shell own=shell same=2; cd /"), "job");
    await finish(shell);
    assert.equal(await shell.run("echo $early $both $own $same $PWD"), "shell job shell 1 /");
  });

  it("stops the same job again and again, in old and new programs", async (t) => {
    const shell = await openSession(t);
    await shell.stop("for i in 1 2 3; do cat; echo n$i; last=$i; done", "cat");
    for (const round of [1, 2]) {
      assert.match(await shell.stop("fg", "cat"), /\[1\]\+ +Stopped +for i/);
      await shell.start("fg", "cat");
      shell.terminal.type(CTRL_D);
      await shell.printed(`n${round}`);
      await shell.foreground("cat");
      assert.match(await shell.press(CTRL_Z), /\[1\]\+ +Stopped +for i/);
    }
    assert.equal(await finish(shell), "n3");
    assert.equal(await shell.run("echo $last"), "3");
  });

  it("keeps several apart", async (t) => {
    const shell = await openSession(t);
    await shell.stop("cat; a=1", "cat");
    await shell.stop("cat; b=2", "cat");
    assert.equal(await shell.run("jobs"), `${stopped("cat; a=1", "[1]-")}\n${stopped("cat; b=2", "[2]+")}`);
    await finish(shell, "%?a=");
    assert.equal(await shell.run("echo $a/$b"), "1/");
    await finish(shell);
    assert.equal(await shell.run("echo $a/$b"), "1/2");
  });

  it("stops a line that had resumed another", async (t) => {
    const shell = await openSession(t);
    await shell.stop("cat; a=1; false", "cat");
    await shell.stop("fg || b=$a", "cat");
    assert.equal(await shell.run("jobs"), stopped("fg || b=$a"));
    await finish(shell);
    assert.equal(await shell.run("echo $a$b"), "11");
    await shell.alone();
  });

  it("stops a loop of builtins, twice", async (t) => {
    const shell = await openSession(t);
    await shell.begin("echo go; until [ -e flag ]; do ((n++)); done; ended=yes", "go");
    assert.match(await shell.press(CTRL_Z), /Stopped +echo go; until/);
    assert.equal(shell.processes()[0].state, "T");
    shell.enter("fg");
    await shell.until(() => shell.processes()[0].state === "R");
    assert.match(await shell.press(CTRL_Z), /Stopped +echo go; until/);
    await shell.run(">flag; fg");
    assert.equal(await shell.run("echo $ended"), "yes");
  });

  it("stops a blocked read, with its terminal modes", async (t) => {
    const shell = await openSession(t);
    const modes = await shell.run("stty -g");
    await shell.begin("read -s -p $'go\\n' secret", "go");
    await shell.until(() => processStatus(shell.pid).state === "S");
    await shell.press(CTRL_Z);
    assert.equal(await shell.run("stty -g"), modes);
    await shell.start("fg", shell.processes()[0].name);
    assert.doesNotMatch(await shell.press("hidden\r"), /hidden/);
    assert.equal(await shell.run("echo $secret; stty -g"), `hidden\n${modes}`);
  });

  it("puts aside the modes that the line has set, and keeps those that it ends with", async (t) => {
    const shell = await openSession(t);
    const modes = await shell.run("stty -g");
    await shell.stop("stty -echo; cat; stty echo tostop", "cat");
    assert.equal(await shell.run("stty -g"), modes);
    await finish(shell);
    assert.match(await shell.run("stty -a"), / echo .* tostop /s);
  });

  for (const [name, key] of [
    ["INT", CTRL_C],
    ["QUIT", CTRL_BACKSLASH],
  ]) {
    it(`goes on after programs that survive ${name}`, async (t) => {
      const shell = await openSession(t);
      await shell.stop(`for i in 1 2; do (trap '' ${name}; exec cat); echo n$i; done`, "cat");
      shell.enter("fg");
      for (const round of [1, 2]) {
        await shell.foreground("cat");
        shell.terminal.type(key);
        await shell.until((terminal) => /\^.$/.test(terminal.screen()));
        shell.terminal.type(CTRL_D);
        await shell.until(new RegExp(`n${round}$`, "m"));
      }
    });
  }

  it("lets a substitution finish first", async (t) => {
    const shell = await openSession(t);
    await shell.start("x=$(cat gate; echo whole); echo later $x", "cat");
    shell.terminal.type(CTRL_Z);
    await shell.until("^Z");
    await shell.openGate();
    assert.doesNotMatch(await shell.output(), /^later/m);
    assert.match(await shell.run("fg"), /\nlater whole$/);
  });

  it("follows a program that stops only itself", async (t) => {
    const shell = await openSession(t);
    await shell.run("for i in 1 2; do sh -c 'kill -STOP $$'; echo n$i; done");
    assert.match(await shell.run("fg"), /\nn1\n\[1\]\+ +Stopped/);
    assert.match(await shell.run("fg"), /\nn2$/);
  });

  it("follows a nested shell that suspends itself", async (t) => {
    const shell = await openSession(t);
    await shell.stop("cat; 42sh --norc; echo after", "cat");
    await finish(shell);
    await shell.run("inner=yes");
    assert.match(await shell.run("suspend"), /Stopped +cat; 42sh/);
    await shell.run("fg");
    assert.equal(await shell.run("echo $inner"), "yes");
    assert.match(await shell.run("exit"), /after$/);
  });

  it("bg runs the rest in the background, where it hands nothing back", async (t) => {
    const shell = await openSession(t);
    const command = "cat gate && echo rest >file; v=job; exit 3";
    await shell.stop(command, "cat");
    assert.equal(await shell.run("bg"), `[1]+ ${command} &`);
    await shell.openGate();
    await shell.alone();
    assert.equal(await shell.run(""), `[1]+  ${"Exit 3".padEnd(24)}${command}`);
    assert.equal(await shell.run("cat file; echo ${v-unset}"), "rest\nunset");
  });

  for (const signal of ["TERM", "KILL", "HUP"]) {
    it(`kill -${signal} ends all of it`, async (t) => {
      const shell = await openSession(t);
      await shell.run("trap ': >exited' EXIT");
      await shell.stop("for i in 1 2; do cat; : >ran; done", "cat");
      await shell.run(`kill -${signal} %1`);
      await shell.alone();
      await shell.run("");
      assert.equal(await shell.run("jobs; ls"), "gate");
    });
  }

  it("Ctrl-C ends the resumed command, which hands back what it had done", async (t) => {
    const shell = await openSession(t);
    await shell.stop("cat; v=job; sleep 100; echo no", "cat");
    await shell.start("fg; echo no", "cat");
    shell.terminal.type(CTRL_D);
    await shell.foreground("sleep");
    assert.doesNotMatch(await shell.press(CTRL_C), /^no/m);
    assert.equal(await shell.run("echo $? $v"), "130 job");
  });

  it("says so if the shell has gone before a status could be passed on", async (t) => {
    const shell = await openSession(t);
    await shell.run("42sh --norc");
    await shell.stop("cat gate || : >ran", "cat");
    await shell.run("bg");
    await shell.run("disown");
    assert.match(await shell.run("exit"), /There are running jobs\.\nThe rest of `cat gate \|\| : >ran' cannot run/);
    shell.enter("exit");
    await shell.until("the rest of it cannot run");
  });

  for (const kill of ["kill $(jobs -p)", "jobs -p | xargs kill", "kill $!"])
    for (const rounds of [0, 1])
      it(`${kill} ends a loop in the background and what follows it, in round ${rounds + 1}`, async (t) => {
        const shell = await openSession(t);
        await shell.stop("for i in 1 2 3; do cat gate; : >round$i; done; : >after", "cat");
        await shell.run("bg");
        if (rounds > 0) await shell.openGate();
        if (rounds > 0) await shell.until(({ folder }) => existsSync(`${folder}/round1`));
        await shell.run(kill);
        await shell.alone();
        assert.deepEqual(
          readdirSync(shell.terminal.folder).filter((name) => /after|round2/.test(name)),
          [],
        );
      });

  it("wait takes the pid that jobs -p gives", async (t) => {
    const shell = await openSession(t);
    await shell.stop("cat gate; (exit 7)", "cat");
    await shell.run("bg");
    shell.enter("wait $(jobs -p); echo status $?");
    await shell.openGate();
    assert.match(await shell.output(), /status 7/);
  });

  it("time counts what was spent before the stop, and by the program that was stopped", async (t) => {
    const shell = await openSession(t);
    const burn = "for ((n = 0; n < 3000000; n++)); do :; done";
    await shell.run(`TIMEFORMAT='spent %U %S'; ${burn}`);
    await shell.stop(`time 42sh -c '${burn}; exec cat gate'`, "cat");
    shell.enter("fg");
    await shell.openGate();
    const [, user] = /^spent (\d+\.\d+) \d+\.\d+$/m.exec(await shell.output());
    assert.ok(Number(user) > 0);
  });

  it("hands back rules, bindings and abbreviations", async (t) => {
    const shell = await openSession(t);
    await shell.stop(
      `cat gate; complete -W word x; bind '"\\C-t": "echo bound"' 'set bell-style none'; abbr a b`,
      "cat",
    );
    shell.enter("fg");
    await shell.openGate();
    await shell.output();
    const shown = await shell.run("complete -p x; bind -v | grep bell-style; abbr");
    assert.equal(shown, "complete -W 'word' x\nset bell-style none\nabbr -a a b");
    assert.equal(await shell.run("\x14"), "bound");
  });

  it("survives Ctrl-Z at any moment of a tight loop, and loses no round", async (t) => {
    const shell = await openSession(t);
    for (let attempt = 0; attempt < 5; attempt++) {
      await shell.begin("echo go; n=0; until [ -e flag ]; do /bin/echo $((++n)); done >log", "go");
      // A key that comes just as a program ends reaches nobody.
      await shell.until(() => {
        const stopped = shell.processes().some(({ state }) => state === "T");
        if (!stopped) shell.terminal.type(CTRL_Z);
        return stopped;
      });
      await shell.output();
      await shell.run(">flag; fg");
      assert.equal(await shell.run("rm flag; seq $n | cmp - log && jobs"), "");
    }
  });

  it("leaves no descriptor open", async (t) => {
    const shell = await openSession(t);
    const descriptors = () => shell.run("echo /proc/$$/fd/*");
    const before = await descriptors();
    await shell.stop("cat; :", "cat");
    await finish(shell);
    await shell.stop("cat; :", "cat");
    await shell.run("kill %1");
    await shell.alone();
    await shell.run("");
    assert.equal(await descriptors(), before);
  });

  it("as bash, only the program stops", async (t) => {
    const shell = await openSession(t, { name: "bash" });
    assert.equal(await shell.stop("cat || echo decided $?", "cat"), `^Z\n${stopped("cat")}\ndecided 148`);
    assert.doesNotMatch(await shell.stop("for i in 1 2; do tr a b; echo n$i; done", "tr"), /n\d/);
  });
});
