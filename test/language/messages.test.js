/** Which line a message names, and which word it quotes. */
import { cases } from "../support/shell.js";

cases(
  "the words of a message",
  [
    [
      "a bad substitution shows its whole string",
      '(echo a"b ${v:} c"); (v=x${#%})',
      "",
      { status: 1, stderr: "script: line 1: b ${v:} c: bad substitution\nscript: line 1: x${#%}: bad substitution\n" },
    ],
    [
      "a parameter in braces is named without its dollar",
      "set -u; (: ${4}); (: $4)",
      "",
      { status: 1, stderr: "script: line 1: 4: unbound variable\nscript: line 1: $4: unbound variable\n" },
    ],
    [
      "gnu_errfmt leaves builtins alone",
      "shopt -s gnu_errfmt; cd absent; absent",
      "",
      {
        status: 127,
        stderr: "script: line 1: cd: absent: No such file or directory\nscript:1: absent: command not found\n",
      },
    ],
    [
      "set -e ends with the first line of a syntax error",
      "set -e\nfi",
      "",
      { status: 2, stderr: "script: line 2: syntax error near unexpected token `fi'\n" },
    ],
    [
      "an index names no builtin",
      "a=(1); unset 'a[1 +]'",
      "",
      { status: 1, stderr: 'script: line 1: 1 +: syntax error: operand expected (error token is "+")\n' },
    ],
    [
      "an open backquote in a here-document",
      ": <<END\n`a\nEND",
      "",
      { status: 1, stderr: 'script: line 1: bad substitution: no closing "`" in `a\n\n' },
    ],
    ["a failed trace is not repeated elsewhere", "exec 3>/dev/full; BASH_XTRACEFD=3; set -x; :", "", { stderr: "" }],
    [
      "a missing locale is reported at the start",
      "env LC_ALL=none bash -c :",
      "",
      { stderr: "bash: warning: setlocale: LC_ALL: cannot change locale (none)\n" },
    ],
  ],
  { via: "file", name: "bash" },
);

cases(
  "the line of a message",
  [
    [
      "a definition fails at its end",
      "f() { :; }; readonly -f f\nf() {\n:\n}",
      "",
      { status: 1, stderr: "script: line 4: f: readonly function\n" },
    ],
    [
      "a group's redirection fails at the start of its function",
      "f() {\n:\n{ :; } <absent\n}\nf",
      "",
      { status: 1, stderr: "script: line 1: absent: No such file or directory\n" },
    ],
    ["a substitution counts from its command", "v=$(\n\necho $LINENO\necho $LINENO\n); echo $v", "5 6\n"],
    [
      "lines count on from a command that was abandoned",
      ": $((1 / 0)) \\\n a \\\n b\necho $LINENO",
      "2\n",
      { stderr: 'script: line 1: 1 / 0: division by 0 (error token is "0")\n' },
    ],
    [
      "history expansion names its own line",
      "set -o history -H\n\n!absent",
      "",
      { stderr: "script: line 3: !absent: event not found\n" },
    ],
  ],
  { via: "file", name: "bash" },
);

cases(
  "syntax errors",
  [
    [
      "one in [[ ]] keeps the last status",
      "(exit 5)\n[[ a b ]]\necho never",
      "",
      { status: 5, stderr: "script: line 2: conditional binary operator expected\n" },
    ],
    [
      "one in a substitution ends the script from eval",
      "eval 'echo $(fi)'; echo never",
      "",
      {
        status: 1,
        stderr: "script: eval: line 1: syntax error near unexpected token `fi'\nscript: eval: line 1: `echo $(fi)'\n",
      },
    ],
  ],
  { via: "file", name: "bash" },
);
