/** A command that runs again may take a fast path, which must do just what the first run did. */
import { cases } from "../support/shell.js";

const thrice = (command) => `for i in 1 2 3; do ${command}; done`;

cases("a command that runs again", [
  [
    "opens its redirection once",
    `set -C; ${thrice("option=-n; echo $option $i >new$i; printf %z >bad$i 2>&-")}; cat new*`,
    "123",
  ],
  ["expands its target once", `n=0; ${thrice("echo -e a >f$((++n))")}; echo $n *`, "3 f1 f2 f3\n"],
  [
    "keeps its messages out of the target when there is no standard error",
    `exec 2>&-; ${thrice("printf '%d\\n' word >>out")}; cat out`,
    "0\n0\n0\n",
  ],
  [
    "finds a new program in a PATH that has a dot",
    `PATH=.:$PATH; ${thrice("basename /a/old; ((i == 2)) && ln -s /bin/echo basename")}; :`,
    "old\nold\n/a/old\n",
  ],
  [
    "keeps its values when it is entered from inside itself",
    `f() { local p='$( (($1)) && f $(($1 - 1)))'; printf '%s(%s)%s' "$1" "\${p@P}" "$1"; }
     ${thrice("f 2; echo")}`,
    "2(1(0()0)1)2\n".repeat(3),
  ],
  [
    "keeps its operands when arithmetic is entered from inside itself",
    `f() { local n=$1 rest=0; ((n)) && rest='a[$(f $((n - 1)))]'; echo $((rest + $n)); }; a=(0 10 20); ${thrice("f 2")}`,
    "12\n".repeat(3),
  ],
  [
    "slices a scalar as it did at first",
    `v=abcd; ${thrice('echo "${v[@]:1:2}" "${v[*]: -1}" "${v[0]:2}"')}`,
    "bc d cd\n".repeat(3),
  ],
  ["notices a new function", thrice("printf a; ((i == 2)) && printf() { echo -n b; }") + "; :", "aab"],
  ["notices a new IFS", thrice("read a b <<<'x:y z'; echo \"$a\"; ((i == 2)) && IFS=:") + "; :", "x:y\nx:y\nx\n"],
]);

cases("a trap that runs at many lines", [
  [
    "knows it inside an alias",
    "shopt -s expand_aliases; alias a='echo $(echo $LINENO)'; trap a ERR\nfalse\n\nfalse\n:",
    "2\n4\n",
  ],
  ["knows each line", "trap 'echo $LINENO' DEBUG\n:\n:\n\n:", "2\n3\n5\n"],
  ["tells it to the function that it calls", "f() { echo $BASH_LINENO; }; trap f ERR\nfalse\n\nfalse\n:", "2\n4\n"],
  [
    "may redefine the command that it comes before",
    "f() { echo old; }; for i in 1 2 3; do ((i == 3)) && trap 'f() { echo new; }' DEBUG; f; done",
    "old\nold\nnew\n",
  ],
]);
