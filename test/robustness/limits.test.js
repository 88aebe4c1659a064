/** Past a limit come one short message and an ordinary status. Below it, large jobs finish. */
import { cases } from "../support/shell.js";

const NESTING = /^[^\n]{0,80}maximum nesting level exceeded \(5000\)\n$/;
/** Where subshells are processes, their own limit comes first. */
const EITHER_NESTING = /^[^\n]{0,80}nesting level exceeded \((5000|400)\)\n$/;
const EXPANSIONS = /^[^\n]{0,80}nested too deeply \(the limit is 1024\)\n$/;
const ONE_LINE = /^[^\n]{1,200}\n$/;
const DEEP = 200_000;

/** As a machine with a bound on memory would run it. */
const bounded = (script, kilobytes = 8_000_000) =>
  `ulimit -v ${kilobytes}; cat >inner <<'END'\n${script}\nEND\n42sh inner`;

cases(
  "runaway scripts",
  [
    ["a function", bounded("f() { f; }; f; echo no"), "", { stderr: NESTING }],
    ["source", bounded(". ./inner"), "", { stderr: NESTING }],
    ["eval", bounded(`x='eval "$x"'; eval "$x"`), "", { stderr: NESTING }],
    ["an alias", bounded("shopt -s expand_aliases; alias a='eval a'\na"), "", { stderr: NESTING }],
    ["a substitution", bounded("f() { v=$(f) || exit; }; f"), "", { stderr: EITHER_NESTING }],
    ["a trap", bounded("f() { trap f RETURN; eval f; }; f"), "", { stderr: NESTING }],
    ["a nameref", bounded("declare -n a=b b=a; a=1"), "", { stderr: ONE_LINE }],
    ["arithmetic", bounded("a=a; : $((a))"), "", { stderr: ONE_LINE }],
    ["a prompt", bounded("p='${p@P}'; : ${p@P}"), "", { stderr: EXPANSIONS }],
    ["an indirection", bounded("a='b[${!a}]'; : ${!a}"), "", { stderr: EXPANSIONS }],
    ["a nameref's subscript", bounded("declare -n r='b[$r]'; : $r"), "", { stderr: EXPANSIONS }],
    ["a chain of `command`", bounded(`${"command ".repeat(6000)}:`), "", { stderr: NESTING }],
    ["braces", bounded(": {1..99999}{1..99999}"), "", { stderr: /brace expansion too large/ }],
    ["a doubled string", bounded("s=x; while :; do s=$s$s; done"), "", { stderr: /string too long/ }],
    ["an appended string", bounded("s=x; while :; do s+=$s; done"), "", { stderr: /string too long/ }],
    ["a doubled list", bounded('set -- x; while :; do set -- "$@" "$@"; done'), "", { stderr: /too many words/ }],
    ["a doubled array", bounded('a=(x); while :; do a+=("${a[@]}"); done'), "", { stderr: /too many/ }],
    ["an endless substitution", bounded("v=$(yes)"), "", { stderr: /string too long/ }],
  ],
  { status: 1, bash: false, timeout: 120_000 },
);

const nest = (open, middle, close, depth = DEEP) => open.repeat(depth) + middle + close.repeat(depth);

cases(
  "200,000 levels of nesting",
  [
    ["groups", nest("{ ", ":", "; }"), ""],
    ["subshells", nest("( ", ":", " )"), ""],
    ["substitutions", nest("$(", ":", " )"), ""],
    ["defaults", `: ${nest("${v-", "", "}")}`, ""],
    ["arithmetic", `: $((${nest("(", "1", ")")}))`, ""],
    ["conditionals", `[[ ${nest("( ", "a", " )")} ]]`, ""],
    ["test", `test ${nest("\\( ", "a", " \\)")}`, ""],
  ],
  { via: "file", status: 2, stderr: ONE_LINE, bash: false, timeout: 60_000 },
);

const brackets = (depth) => `test ${nest("\\( ", "a -a b", " \\)", depth)}; echo $?`;
const groups = (depth) => `p='${nest("@(", "a", ")", depth)}'; [[ a == $p ]]; echo $?`;

cases(
  "a limit is a count, whatever the room on the stack",
  [
    ["`test` at its limit", brackets(1000), "0\n"],
    ["`test` past it", brackets(1001), "2\n", { stderr: /the limit is 1000\)\n$/ }],
    ["a pattern at its limit", groups(500), "0\n"],
    ["a pattern past it", groups(501), "", { status: 1, stderr: /the limit is 500\)\n$/ }],
  ],
  { bash: false },
);

cases(
  "large jobs",
  [
    ["2,000 nested calls", "f() { local n=$1; ((n == 0)) && echo bottom || f $((n - 1)); }; f 2000", "bottom\n"],
    ["a long chain of operators", `echo $((${"1+".repeat(50_000)}0))`, "50000\n", { via: "file" }],
    ["a script with a huge payload", "echo 'echo ran; exit' >s; truncate -s 2G s; 42sh s", "ran\n"],
    ["a long list", `${": && ".repeat(50_000)}echo end`, "end\n", { via: "file", bash: false }],
    [
      "shifting many arguments",
      "set -- {1..200000}; while (($# > 1)); do shift; done; echo $1",
      "200000\n",
      { bash: false },
    ],
    [
      "patterns that invite backtracking",
      `shopt -s extglob; printf -v s %200s; s=\${s// /a}
       [[ $s == *a*a*a*a*a*a*a*a*a*b || $s == +(a|aa)+(a|aa)b || $s == *(*(a))b ]] || echo no`,
      "no\n",
      { bash: false },
    ],
  ],
  { timeout: 60_000 },
);

/** Far too little for a shell that keeps every piece by itself. */
const tight = (script) => bounded(`v=$(head -c 16000000 /dev/zero | tr '\\0' '$'); ${script}; echo \${#v}`, 850_000);

cases(
  "strings made of millions of pieces",
  [
    ["a replacement", tight("v=${v//$/b}"), "16000000\n"],
    ["quoting", tight('printf -v v %q "$v"'), "32000000\n"],
    ["a change of case", tight("v=${v~~}"), "16000000\n"],
    ["appending", tight("for ((i = 0; i < 16000000; i++)); do v+=x; done"), "32000000\n"],
  ],
  { bash: false, timeout: 120_000 },
);

cases(
  "memory that runs out below every limit",
  [
    [
      "gets one line, and what was written before is kept",
      `${bounded(`for i in {1..500}; do echo $i; done >out; eval "$(yes ': a b c;' | head -c 20000000 | tr -d '\\n')"`, 700_000)}
       (($? == 1 || $? == 2)) && tail -n 1 out`,
      "500\n",
    ],
    ["in a table", `${bounded("declare -A m; while :; do m[k$((i++))]=1; done", 700_000)}; (($? == 1 || $? == 2))`, ""],
  ],
  { stderr: /^[^\n]{0,80}out of memory\n$/, bash: false, timeout: 120_000 },
);

cases("long text in UTF-8", [
  [
    "keeps every character whole",
    `LC_ALL=C.UTF-8; printf -v v %s x é€{,,,}{,,,}; v=$v$v$v$v; for i in {1..10}; do v=$v$v; done
     upper=\${v^^}; tabbed=$'\\t'$v
     [[ \${upper,,} == "$v" && $upper != *é* && \${tabbed@Q} == "\\$'\\\\t$v'" ]] && echo \${#upper}`,
    "135168\n",
  ],
]);

cases(
  "an interactive shell",
  [["carries on after a limit", "f() { f; }; f; echo no\n: {1..99999}{1..99999}\necho alive", "alive\n"]],
  { via: "stdin", flags: ["--norc", "-i"], bash: false },
);
