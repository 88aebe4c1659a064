/** Each statement of the manual that the `shellby` dialect follows, in its order. */
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { CTRL_C, CTRL_D, openSession } from "../jobs/session.js";
import { cases, OURS_ONLY } from "../support/shell.js";

const files = { plain: "", "sub/": "", "bin/tool": "#!/bin/sh\necho tool $*", "bin/cd": "#!/bin/sh\necho program" };
const SHELLBY = { name: "shellby", via: "stdin", files };

cases(
  "shellby: running commands",
  [
    ["from standard input, without a prompt", "echo a\necho b", "a\nb\n", { stderr: "" }],
    ["from a file", "echo a\necho b\n", "a\nb\n", { via: "file" }],
    ["no start-up file is read", ":", "", { flags: ["-i"], files: { ".42shrc": "echo no", ".bashrc": "echo no" } }],
    ["the environment is inherited", "printenv OUTER", "x\n", { env: { OUTER: "x" } }],
    [
      "a builtin goes before PATH, and a path before both",
      "setenv PATH $PWD/bin; cd .; tool  a b; ./bin/cd; /bin/echo c",
      "tool a b\nprogram\nc\n",
    ],
    ["the status is the last command's", "true\nsh -c 'exit 7'", "", { status: 7 }],
    ["a syntax error has its own", "true\n;;", "", { status: 2, stderr: /syntax error/ }],
    ["127 for a command that is not found", "nothing", "", { status: 127, stderr: /nothing: command not found/ }],
    ["126 for one that cannot be run", "./plain", "", { status: 126, stderr: /Permission denied/ }],
  ],
  SHELLBY,
);

cases(
  "shellby: the language",
  [
    ["$NAME", "setenv A x; echo $A [$NONE]", "x []\n"],
    ["$?", "false; echo $?; echo $?", "1\n0\n"],
    ["$$", "sh -c 'echo $PPID' >f; echo $$ | cmp - f", ""],
    ["comments", "# all\necho a # rest", "a\n"],
    ["&& and ||", "true && echo a; false && echo no; false || echo b; true || echo no", "a\nb\n"],
    ["which have equal precedence, above ;", "true || echo no && echo a; false && echo no || echo b", "a\nb\n"],
  ],
  SHELLBY,
);

cases(
  "shellby: builtins",
  [
    ["cd updates PWD and OLDPWD", "cd sub; printenv PWD OLDPWD", "<dir>/sub\n<dir>\n"],
    ["cd alone goes to $HOME", "setenv HOME $PWD/sub; cd; pwd", "<dir>/sub\n"],
    ["cd - goes back", "cd sub; cd - >/dev/null; pwd", "<dir>\n"],
    ["alias lists NAME='VALUE'", "alias b='x y' a=z; alias; alias b a", "a='z'\nb='x y'\nb='x y'\na='z'\n"],
    ["an alias is used, and can be replaced", "alias a='echo 1'\na\nalias a='echo 2'\na", "1\n2\n"],
    ["exit with a status", "exit 98\necho no", "", { status: 98 }],
    ["exit alone is exit 0", "false; exit", ""],
    ["env needs no program", "setenv PATH /none; setenv A 1; env >f; /bin/grep ^A= f", "A=1\n"],
    ["env with arguments is the program", "env -i B=2 /usr/bin/env", "B=2\n"],
    ["setenv makes or changes a variable", "setenv A 1; setenv A 2; printenv A", "2\n"],
    [
      "unsetenv removes one",
      "unsetenv OUTER; echo [$OUTER]; printenv OUTER",
      "[]\n",
      { env: { OUTER: "x" }, status: 1 },
    ],
    ...[
      ["cd none", 1],
      ["cd -z", 2],
      ["alias none", 1],
      ["exit word", 2],
      ["setenv A B C", 2],
      ["setenv A=B C", 1],
      ["setenv UID 1", 1],
      ["unsetenv", 2],
      ["unsetenv UID", 1],
    ].map(([use, status]) => [`${use} gets a message and ${status}`, use, "", { status, stderr: /\w/ }]),
  ],
  SHELLBY,
);

describe("shellby: at a terminal", OURS_ONLY, () => {
  it("prompts with $, survives Ctrl-C and ends at Ctrl-D", async (t) => {
    const shell = await openSession(t, { name: "shellby", env: { PS1: undefined } });
    await shell.press(CTRL_C);
    assert.equal(await shell.run("echo alive"), "alive");
    shell.terminal.type(CTRL_D);
    assert.equal((await shell.terminal.waitForExit()).status, 0);
  });
});
