/** Each statement of the short `sh` manual, which the `42sh` dialect follows: a grammar, builtins, and resuming. */
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { CTRL_D, openSession } from "../jobs/session.js";
import { cases, OURS_ONLY } from "../support/shell.js";

cases("sh: syntax", [
  ["a subshell, with redirections", "v=1; (v=2; echo $v) >f; cat f; echo $v", "2\n1\n"],
  ["assignments before a command", "a=1 b=2 printenv a b; echo [$a]", "1\n2\n[]\n"],
  ["a pipeline of commands and subshells", "echo a | (tr a b) | tr b c", "c\n"],
  ["a group, with redirections", "{ echo a; echo b; } >f; cat f", "a\nb\n"],
  ["while, with redirections", "echo a >i; while read x; do echo $x$x; done <i >o; cat o", "aa\n"],
  [
    "if, elif and else, with redirections",
    "if false; then :; elif false; then :; else echo c >&2; fi 2>f; cat f",
    "c\n",
  ],
  ["for, with redirections", "echo 0 >f; for v in 1 2; do echo $v; done 1>>f; cat 0<f", "0\n1\n2\n"],
  ["a redirection may name a descriptor", "echo a >f; { cat <&2 >&1; } 2<f", "a\n"],
  ["lists are separated by ;, & and newlines", "echo a >f & wait; cat f\n\necho b;", "a\nb\n"],
  ["but hold no empty command", "echo a; ; echo b", "", { status: 2 }],
  ["| binds tighter than &&", "echo a && echo b | tr ab xy", "a\ny\n"],
  ["&& and || go from the left", "true || false && echo a; false && true || echo b", "a\nb\n"],
  ["& takes a whole && list, and ; ends it", "v=1; v=2 && echo $v & wait; echo $v", "2\n1\n"],
]);

cases("sh: builtins work anywhere", [
  ["exit", "(exit 3); echo $?; true | exit 4; echo $?; false; exit", "3\n4\n", { status: 1 }],
  ["cd", "(cd /; pwd); cd / && cd; pwd", "/\n<dir>\n"],
  ["export", "a=1; export a b=2; printenv a b", "1\n2\n"],
  ["read", "echo a b c | { read x y; echo $y/$x; }", "b c/a\n"],
  ["jobs", "sleep 100 & jobs | wc -l; jobs >f; wc -l <f; kill %1", "1\n1\n"],
  ["echo, without PATH", "PATH=; echo -ne 'a\\tb' c", "a\tb c"],
  [
    "kill, without PATH",
    "/bin/sleep 100 & a=$!; /bin/sleep 100 & PATH=; kill -15 $a $!; wait $a; echo $?; wait $!",
    "143\n",
    { status: 143 },
  ],
]);

cases("sh: execution", [
  ["variables are expanded as each pipeline starts", "v=1; for i in a b; do echo $v; v=2; done", "1\n2\n"],
  ["a pipeline is awaited whole", "{ exec >&-; /bin/echo late >f; } | true; cat f", "late\n"],
]);

describe("sh: interrupting and resuming", OURS_ONLY, () => {
  it("fg N takes a command up with its loop and its redirections as they were", async (t) => {
    const shell = await openSession(t);
    await shell.stop("for v in a b; do [ $v = b ] || cat | cat && echo $v; done >f", "cat");
    assert.equal(await shell.run("v=other; cat f"), "");
    await shell.start("fg 1", "cat");
    await shell.press(CTRL_D);
    assert.equal(await shell.run("cat f"), "a\nb");
  });
});
