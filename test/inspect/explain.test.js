import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { cases, OURS_ONLY, run } from "../support/shell.js";
import { openTerminal } from "../support/terminal.js";

const EXPLAINED = { flags: ["--explain"], via: "file", bash: false };
const slip = (script, stderr, status = 2) => [JSON.stringify(script), script, "", { status, stderr }];

cases(
  "hints for common slips",
  [
    slip("if a\n b\nfi", /hint: add `then'/),
    slip("for i in 1\n echo\ndone", /^script:2:2: [^]*hint: add `do'/),
    slip("for i in 1 do\n echo\ndone", /hint: .*write `; do'/),
    slip("while a; do\n b", /^script:1:1: [^]*this `while' is never closed\nhint: add `done'/),
    slip("echo it's", /^script:1:8: [^]*hint: .*apostrophe/),
    slip('echo "a\necho "b"', /1 \| echo "a\n {4}\| {6}\^ this string runs on/),
    slip("f() { a }", /hint: .*write `; }'/),
    slip("f(a, b) { :; }", /hint: arguments do not go in parentheses/),
    slip("case a in\na) b\nc) d\nesac", /hint: end each branch with `;;'/),
    slip("if a; then b; else if c; then d; fi", /hint: .*write `elif'/),
    slip("if a; then\nfi", /hint: a body cannot be empty/),
    slip("{ cat <<E\n E\n}", /hint: the word that ends a here-document/),
    slip("[[ a == b]]", /hint: put a space before `]]'/),
    slip("for i in 1;\u00a0do :; done", /hint: there is a no-break space/),
    slip("done", /hint: no `for', `while' or `until' is open/),
    slip("x = 1", /x: command not found\nhint: .*: x=1\n$/, 127),
    slip("x= 1", /hint: .*: x=1\n$/, 127),
    slip("$x=1", /hint: .*without its `\$'/, 127),
    slip("[a = b]", /hint: .*need spaces around them/, 127),
    slip("[ a = b]", /hint: put a space before the closing/),
    slip("[ $x = b ]", /hint: .*write "\$x"/),
  ],
  EXPLAINED,
);

cases(
  "places",
  [
    slip(
      "\t: é日 \x1b )",
      "script:1:9: syntax error near unexpected token `)'\n  1 |     : é日 \\x1b )\n    |                ^\nhint: no `(' is open here; remove this `)', or look above for a misspelt start or an early end\n",
    ),
    slip(`: ${"a".repeat(5000)} ;;`, /^script:1:5004: .*\n {2}1 \| …a{34} ;;\n {4}\| {37}\^\^\n/),
  ],
  EXPLAINED,
);

cases(
  "failures",
  [
    [
      "the stack goes through functions and files",
      "set -e\nf() { false; }\n. ./lib",
      "",
      {
        files: { lib: "\nf" },
        status: 1,
        stderr: /status 1[^]*\n {2}in f, called at .\/lib:2\n {2}in .\/lib, sourced at script:3\n$/,
      },
    ],
    [
      "a deep stack is cut",
      "set -e; f() { (($1)); f $(($1 - 1)); }; f 99",
      "",
      { status: 1, stderr: /\.\.\. 84 more calls/ },
    ],
    ["an unset variable", "set -u; : $a", "", { status: 1, stderr: /a: unbound variable\nscript:1:9: .*set -u/ }],
    [
      "a failed expansion",
      ": $((1 / 0))\necho on",
      "on\n",
      { stderr: /division by 0.*\nscript:1:1: an expansion failed/ },
    ],
    [
      "a pipeline shows every status",
      "set -eo pipefail; false | true",
      "",
      { status: 1, stderr: /^script:1:27: .*status 1 \(1 0\)/ },
    ],
    ["a stage that does not matter is silent", "set -e; false | true", "", { stderr: "" }],
  ],
  EXPLAINED,
);

describe("explanations", OURS_ONLY, () => {
  it("are on for a terminal, in our own dialect only", async (t) => {
    for (const [name, expected] of [
      ["42sh", true],
      ["bash", false],
    ]) {
      const terminal = openTerminal(t, { name, args: ["-c", "fi"] });
      await terminal.waitForExit();
      await terminal.waitFor("syntax error");
      assert.equal(terminal.screen().includes("hint:"), expected);
    }
  });

  it("are as the manual shows them", async () => {
    const sessions = [
      ...readFileSync("docs/diagnostics.md", "utf8").matchAll(/^\$ cat (.*)\n([^]*?)^\$ 42sh (.*)\n([^]*?)^```/gm),
    ];
    assert.equal(sessions.length, 2);
    for (const [, name, script, args, stderr] of sessions) {
      assert.equal((await run({ args: args.split(" "), files: { [name]: script } })).stderr, stderr);
    }
  });
});
