import { cases } from "../support/shell.js";

cases("redirections", [
  ["order matters", "f() { echo o; echo e >&2; }; f 2>&1 >a; f >b 2>&1; f &>>b; cat a b", "e\no\no\ne\no\ne\n"],
  ["a failure undoes those before it", "echo x >a 2>/dev/null <missing; echo $? shown; wc -c <a", "1 shown\n0\n"],
  [
    "exec makes them last",
    "exec 3>f; echo a >&3; exec 4>&3-; echo b >&4; echo c >&3; cat f",
    "a\nb\n",
    { stderr: "42sh: line 1: 3: Bad file descriptor\n" },
  ],
  [
    "a closed descriptor is closed again afterwards",
    "{ echo a >&5; } 5>f; echo b >&5; cat f",
    "a\n",
    { stderr: "42sh: line 1: 5: Bad file descriptor\n" },
  ],
  ["named descriptors", "exec {fd}>f; echo $fd; echo a >&$fd; exec {fd}>&-; cat f", "10\na\n"],
  [
    "a script may take any number",
    "{ exec 256>f; } 2>/dev/null; echo a >&256; echo e >&2; cat f",
    "a\n",
    { stderr: "e\n" },
  ],
  [
    "noclobber",
    "set -C; for i in 1 2 3; do echo $i >f; done; echo a >/dev/null; cat f; echo b >|f; cat f",
    "1\nb\n",
    { stderr: "42sh: line 1: f: cannot overwrite existing file\n42sh: line 1: f: cannot overwrite existing file\n" },
  ],
  [
    "ambiguous targets",
    "v='a b'; for i in 1 2 3; do echo x >$v; done",
    "",
    {
      status: 1,
      stderr:
        "42sh: line 1: $v: ambiguous redirect\n42sh: line 1: $v: ambiguous redirect\n42sh: line 1: $v: ambiguous redirect\n",
    },
  ],
  [
    "appending in a loop",
    "for i in 1 2 3 4; do echo $i >>f; printf '%s\\n' e$i >&2; done; cat f",
    "1\n2\n3\n4\n",
    { stderr: "e1\ne2\ne3\ne4\n" },
  ],
  ["reading and writing one file", "echo abcd >f; exec 3<>f; read -n 2 v <&3; printf X >&3; cat f", "abXd\n"],
  ["read leaves the offset right for a program", "seq 4 >f; { read a; head -n 1; read b; echo $a $b; } <f", "2\n1 3\n"],
  ["a program's redirections have no side effects", "i=0; cat <<<$((i++)); : <<<$((i++)); echo $i", "0\n1\n"],
  [
    "a full disk fails the builtin",
    "for i in 1 2 3; do echo a >/dev/full; done; echo $?",
    "1\n",
    {
      stderr:
        "42sh: line 1: echo: write error: No space left on device\n42sh: line 1: echo: write error: No space left on device\n42sh: line 1: echo: write error: No space left on device\n",
    },
  ],
  [
    "closed output fails the builtin",
    "echo a >&-; echo $?",
    "1\n",
    { stderr: "42sh: line 1: echo: write error: Bad file descriptor\n" },
  ],
]);

cases("here-documents", [
  [
    "expand unless the delimiter is quoted",
    "v=1; cat <<A; cat <<'B'\n$v \\$v \"q\" $((v+1))\nA\n$v\nB",
    '1 $v "q" 2\n$v\n',
  ],
  ["may be larger than a pipe", 'printf -v s \'%200000s\' x; wc -c <<<"$s"; : <<<"$s"', "200001\n"],
  ["are expanded afresh on each call", "f() { cat; } <<A\n$1\nA\nf a; f b", "a\nb\n"],
  ["a delimiter that starts with a tab", "cat <<-'\tE'\n\ta\n\tE\necho after", "a\nafter\n"],
  [
    "read takes one in a loop, and leaves the loop's input alone",
    "seq 3 | while read n; do IFS=, read -ra f <<<\"$n,x\"; read -d '' t <<E\n$n\nE\necho $? ${f[1]} $t; read -Z <<<no; done 2>&-; :",
    "1 x 1\n1 x 2\n1 x 3\n",
  ],
]);

const many = (command) => `for ((i = 0; i < 100; i++)); do ${command}; done`;

cases("a long run of writes to a file", [
  ["is there for a program", `{ ${many("echo $i")}; wc -l <f >&2; } 2>&1 >f`, "100\n"],
  ["is there for a builtin", `{ ${many("echo $i")}; mapfile a <f; } >f; echo \${#a[@]}`, "100\n"],
  [
    "keeps its order with another descriptor",
    `{ ${many("echo a")}; echo b >&2; echo c; } >f 2>&1; uniq f`,
    "a\nb\nc\n",
  ],
  ["is written before a fork", `{ ${many("echo a")}; echo b & wait; } >f; wc -l <f`, "101\n"],
  [
    "is written before the shell kills itself",
    `( ${many("echo a")}; kill -KILL $BASHPID ) >f & wait; wc -l <f`,
    "100\n",
  ],
  [
    "does not wait for an endless computation",
    `{ ${many("echo a")}; while :; do :; done; } >f & until [[ -e f ]] && (($(wc -l <f) == 100)); do :; done; kill $!; echo seen`,
    "seen\n",
  ],
  [
    "fails at the write that passes a size limit",
    `trap '' XFSZ; (ulimit -f 1; ${many("printf %16s || break")} >f 2>&-; echo $i)`,
    "64\n",
  ],
]);
