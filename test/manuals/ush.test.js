/** Each statement of the manual that the `ush` dialect follows, in its order. */
import assert from "node:assert/strict";
import { hostname } from "node:os";
import { describe, it } from "node:test";
import { CTRL_BACKSLASH, CTRL_C, CTRL_D, CTRL_Z, openSession } from "../jobs/session.js";
import { cases, OURS_ONLY } from "../support/shell.js";

const USH = { name: "ush", via: "stdin" };
const files = {
  both: "#!/bin/sh\necho out; echo err >&2",
  plain: "",
  "sub/": "",
  "bin/tool": "#!/bin/sh\necho tool $*",
};

cases(
  "ush: start-up",
  [
    [
      "every shell reads ~/ushrc as if it were typed",
      "printenv FROM",
      "hello\nrc\n",
      { files: { ushrc: "echo hello\nsetenv FROM rc" } },
    ],
    ["~/.ushrc goes first", ":", "dot\n", { files: { ".ushrc": "echo dot", ushrc: "echo plain" } }],
    ["logout in it ends the shell", "echo no", "", { files: { ushrc: "logout" } }],
    [
      "--dialect does what the name does",
      "echo a 2>f; cat f",
      "a 2\n",
      { name: "42sh", flags: ["--dialect", "ush"], bash: false },
    ],
  ],
  USH,
);

cases(
  "ush: words and lists",
  [
    ["blanks and tabs separate words", "printf [%s] a \t b", "[a][b]"],
    [
      "operators need no blanks",
      "echo a>f;echo b>>f;cat<f|cat;./both|&cat;./both>&g;./both>>&g;wc -l<g",
      "a\nb\nout\nerr\n4\n",
    ],
    ["a backslash quotes, and is removed", "echo \\& \\| \\; \\< \\> \\\\ \\q", "& | ; < > \\ q\n"],
    ["quotes make one word", `printf [%s] "a |b" 'c; d'`, "[a |b][c; d]"],
    ["| leaves standard error alone", "./both | wc -l", "1\n", { stderr: "err\n" }],
    [
      "& does not wait, and shows the job and one pid",
      "sleep 100 | sleep 100 & echo next; kill %1",
      "next\n",
      { stderr: /^\[1\] \d+\n/ },
    ],
  ],
  { ...USH, files },
);

cases(
  "ush: redirection",
  [
    ["> creates, then overwrites", "echo long >f; echo b >f; cat f", "b\n"],
    [">& takes both streams", "echo old >f; ./both >& f; cat f", "out\nerr\n", { stderr: "" }],
    [">> appends output only", "echo old >f; ./both >> f; cat f", "old\nout\n", { stderr: "err\n" }],
    [">>& appends both", "echo old >f; ./both >>& f; cat f", "old\nout\nerr\n", { stderr: "" }],
    ["a number is a file or an argument", "echo a 1>& 2; cat 2; echo b >&-; cat ./-", "a 1\nb\n"],
  ],
  { ...USH, files },
);

cases(
  "ush: running commands",
  [
    [
      "by absolute path, relative path and PATH",
      "/bin/echo a; bin/tool b; setenv PATH /none:$PWD/bin; tool c",
      "a\ntool b\ntool c\n",
      { stderr: "" },
    ],
    ["a file that may not be run", "./plain", "", { status: 126, stderr: "./plain: permission denied\n" }],
    [
      "one on PATH that may not be run",
      "setenv PATH $PWD; plain",
      "",
      { status: 126, stderr: "plain: permission denied\n" },
    ],
    ["a folder", "./sub", "", { status: 126, stderr: "./sub: permission denied\n" }],
    ["an unknown name", "nothing", "", { status: 127, stderr: "nothing: command not found\n" }],
    ["an unknown path", "sub/nothing", "", { status: 127, stderr: "sub/nothing: command not found\n" }],
    [
      "a bad stage ends those before it",
      "sleep 100 | nothing; echo $?",
      "127\n",
      { stderr: "nothing: command not found\n" },
    ],
    ["and those after it never start", "./plain | touch f | sleep 100; echo $?; ls f", "126\n", { status: 2 }],
    ["in the background too", "sleep 100 | nothing | sleep 100 & wait; echo on", "on\n"],
    [
      "a builtin runs in the shell only as the last stage",
      "cd sub | cat; pwd; true | cd sub; pwd",
      "<dir>\n<dir>/sub\n",
    ],
  ],
  { ...USH, files },
);

cases(
  "ush: signals",
  [
    ["QUIT is ignored", "kill -QUIT $$; echo on", "on\n"],
    ["but not by programs", "ulimit -c 0; sh -c 'exec env kill -QUIT $$'; echo $?", "131\n", { needs: ["kill"] }],
    ["TERM is caught, and ends the shell cleanly", "trap 'echo bye' EXIT; kill $$; echo no", "bye\n", { signal: null }],
    ["background jobs ignore HUP and INT", "sh -c 'kill -HUP $$; kill -INT $$; echo alive' & wait", "alive\n"],
    [
      "other signals are as inherited",
      "trap '' USR1; ush -c 'kill -USR1 $$; echo alive; kill -USR2 $$; echo no'",
      "alive\n",
      { status: 140 },
    ],
  ],
  USH,
);

cases(
  "ush: builtins",
  [
    ["cd and pwd", "cd sub; pwd; cd; pwd; cd plain; echo $?", "<dir>/sub\n<dir>\n1\n"],
    ["echo", "echo a   'b  c'; echo", "a b  c\n\n"],
    ["jobs and kill", "sleep 100 & jobs; kill %1; wait %1; echo $?", /^\[1\].*sleep 100 &\n143\n$/],
    ["logout", "logout\necho no", ""],
    ["nice for the shell: 4, or a number", "nice; env nice; nice 6; env nice; nice +8; env nice", "4\n6\n8\n"],
    ["nice for one command", "nice env nice; nice 9 env nice; nice +50 env nice; env nice", /^4\n9\n19\n\d+\n$/],
    [
      "nice keeps arguments, redirections and the status",
      "nice 5 sh -c 'echo \"$0\"; exit 3' 'a  b' >f; echo $?; cat f",
      "3\na  b\n",
    ],
    [
      "nice with a builtin, and in a pipeline",
      "nice 5 echo a | nice 6 cat; nice 7 | cat; (nice 8); [ $(env nice) -lt 5 ]",
      "a\n",
    ],
    ["nice with an unknown command", "nice nothing", "", { status: 127, stderr: "nothing: command not found\n" }],
    ["nice with a bad number", "nice +x", "", { status: 2, stderr: /invalid number/ }],
    [
      "setenv sets, empties and lists",
      "setenv A 'x y'; setenv B; printenv A B; setenv | grep -c -e '^A=x y$' -e '^B=$'",
      "x y\n\n2\n",
    ],
    ["unsetenv", "setenv A 1; unsetenv A; unsetenv A; printenv A", "", { status: 1, stderr: "" }],
    [
      "where lists the builtin and each program",
      "cp bin/tool bin/echo; cp bin/tool sub; setenv PATH $PWD/bin:$PWD/sub; where echo; where tool",
      "echo is a shell built-in\n<dir>/bin/echo\n<dir>/bin/tool\n<dir>/sub/tool\n",
    ],
    ["where finds nothing", "where nothing", "", { status: 1 }],
    ...["setenv a b c", "unsetenv", "where"].map((use) => [
      `${use} is refused`,
      use,
      "",
      { status: 2, stderr: /usage/ },
    ]),
  ],
  { ...USH, files },
);

describe("ush: at a terminal", { concurrency: 3, ...OURS_ONLY }, () => {
  const prompt = new RegExp(`^${hostname().split(".")[0]}%$`);
  const open = (t) => openSession(t, { name: "ush", prompt, env: { PS1: undefined } });

  it("stops, lists, resumes and kills jobs", async (t) => {
    const shell = await open(t);
    assert.match(await shell.run("sleep 100 &"), /^\[1\] \d+$/);
    assert.match(await shell.stop("cat gate", "cat"), /\[2\]\+ +Stopped +cat gate/);
    assert.match(await shell.run("jobs"), /\[1\]- +Running.*\n\[2\]\+ +Stopped/);
    assert.equal(await shell.run("bg %2"), "[2]+ cat gate &");
    await shell.start("fg %1", "sleep");
    await shell.press(CTRL_C);
    const killed = await shell.run("kill %2");
    await shell.alone();
    assert.match(killed + (await shell.run("")), /Terminated +cat gate/);
  });

  it("reports a job that blocks with the next prompt", async (t) => {
    const shell = await open(t);
    const started = await shell.run("cat &");
    await shell.until(() => shell.processes()[0].state === "T");
    assert.match(started + (await shell.run("")), /Stopped +cat/);
  });

  it("Ctrl-Z cannot strand a builtin that reads the end of a pipeline", async (t) => {
    const shell = await open(t);
    await shell.start("head -n 1 | read line", "head");
    shell.terminal.type(CTRL_Z);
    await shell.until("^Z");
    await shell.press("typed\r");
    assert.equal(await shell.run("echo $line"), "typed");
  });

  it("takes the terminal back from a pipeline that ended before its builtin", async (t) => {
    const shell = await open(t);
    await shell.run(`sh -c 'echo $$' | eval 'read pid; while kill -0 $pid; do :; done'`);
    assert.equal(await shell.run("echo alive"), "alive");
  });

  it("keys reach neither the shell nor its background jobs", async (t) => {
    const shell = await open(t);
    await shell.run("sleep 100 &");
    await shell.press(CTRL_BACKSLASH + CTRL_C);
    assert.match(await shell.run("kill -HUP %1; jobs"), /Running/);
    shell.terminal.type(CTRL_D);
    assert.equal((await shell.terminal.waitForExit()).status, 0);
  });
});
