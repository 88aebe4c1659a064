/** Writes have reached the kernel when their command ends, and `read` takes no more than it uses. */
import { cases } from "../support/shell.js";

/** Enough rounds for any fast path to have begun. */
const MANY = "for ((i = 1; i <= 600; i++))";

cases("writes", [
  [
    "survive a kill",
    `42sh -c 'exec >out; ${MANY}; do echo $i; done; while :; do :; done' &
     until [[ -s out && $(tail -n 1 out) == 600 ]]; do :; done; kill -KILL $!; wait; wc -l <out`,
    "600\n",
  ],
  [
    "keep their order beside another writer's",
    `exec 3>>log; { until [[ $(tail -n 1 log) == 600 ]]; do :; done; echo other >&3; } &
     ${MANY}; do echo $i >&3; done; until [[ $(<log) == *other ]]; do :; done; echo last >&3; tail -n 3 log`,
    "600\nother\nlast\n",
  ],
  [
    "fail in the command that made them",
    `trap '' XFSZ; ulimit -f 2; ${MANY}; do printf '%07d\\n' $i || break; done >out 2>/dev/null; echo $i $?`,
    "257 0\n",
  ],
  [
    "are seen by the next test of the file",
    `exec 3>out; ${MANY}; do printf x >&3; [[ -s out ]] || echo empty; : >out; done; echo done`,
    "done\n",
  ],
]);

cases(
  "reads",
  [
    [
      "give what the file holds now",
      `exec 3<rows; ${MANY}; do read -u 3 v; done; tr 0-9 a-j <rows >new; cat new 1<>rows; read -u 3 v; echo $v`,
      "gab\n",
    ],
    [
      "leave a copied descriptor at the next line",
      `exec 3<rows 4<&3; ${MANY}; do read -u 3; done; read -u 4 v; echo $v`,
      "601\n",
    ],
    [
      "leave the rest to mapfile",
      `{ ${MANY}; do read v; done; mapfile -t a; } <rows; echo \${a[0]} \${#a[@]}`,
      "601 300\n",
    ],
    ["of mapfile leave the rest to a program", "{ mapfile -n 898 a; cat; } <rows", "899\n900\n"],
    [
      "leave the offset for a process that is already running",
      `exec 3<rows; { until [[ -e go ]]; do :; done; head -n 1 <&3 >part; mv part got; } &
       : >ready; ${MANY}; do read -u 3; done; : >go; until [[ -e got ]]; do :; done; cat got`,
      "601\n",
    ],
    [
      "take turns with another reader of a pipe",
      `mkfifo p; exec 3<>p; cat rows >&3; ${MANY}; do read -u 3; done; (read -u 3 v; echo $v); read -u 3 v; echo $v`,
      "601\n602\n",
    ],
    ["of a counted length leave the rest", "{ read -N 5 v; read -n 1 v; read v; echo $v; head -n 1; } <rows", "4\n5\n"],
  ],
  { files: { rows: Array.from({ length: 900 }, (_, i) => `${i + 1}\n`).join("") } },
);

const SKIMMED = "if false; then echo never reached; fi\n".repeat(200);

cases(
  "a script file",
  [
    ["goes on into what is appended to it", `echo 'echo added $LINENO' >>$0; echo first\n`, "first\nadded 2\n"],
    ["does so when it is long", `${SKIMMED}echo 'echo added $LINENO' >>$0\n`, "added 202\n"],
  ],
  { via: "file" },
);

cases("read with a here-document of its own", [
  [
    "takes its line and no more",
    "declare -i n; read n <<<$'a[$(cat >&2)0]\\nrest'; read -n 2 v <<<abc; echo $v",
    "ab\n",
    { stderr: "rest\n" },
  ],
  ["sees the end of the text", "read -d : v <<<ab; echo $? $v; read v <<END\nEND\necho $?", "1 ab\n1\n"],
  [
    "leaves one that another command owns",
    "f() { read a; read b; }; f <<<$'1\\n2'; eval 'read c; read d' <<<$'3\\n4'; echo $a$b$c$d",
    "1234\n",
  ],
  [
    "yields to a later redirection",
    "echo file >f; read a <<<text <f; read -u 3 b 3<f <<<text; echo $a $b",
    "file file\n",
  ],
]);
