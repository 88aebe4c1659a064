import { cases } from "../support/shell.js";

cases("control flow", [
  ["case terminators", "case a in a) echo 1 ;& b) echo 2 ;;& c) echo 3 ;; *) echo 4 ;; esac", "1\n2\n4\n"],
  [
    "break and continue by levels",
    "for i in 1 2 3; do for j in a b; do ((i == 1)) && continue 2; ((i == 3)) && break 9; echo $i$j; done; done",
    "2a\n2b\n",
  ],
  ["continue in a condition", "until continue; do echo no; done; echo out", "out\n"],
  ["break does not leave a function or subshell", "for i in 1 2; do (break 2>/dev/null); echo $i; done", "1\n2\n"],
  [
    "arithmetic for",
    "for ((i = 0, j = 4; i < j; i++, j--)); do echo $i$j; done; for ((;;)); do break; done",
    "04\n13\n",
  ],
  [
    "select",
    "select v in a b; do echo \"$v:$REPLY\"; done <<<$'2\\n7'",
    "b:2\n:7\n\n",
    { status: 1, stderr: "1) a\n2) b\n#? #? #? " },
  ],
  ["statuses wrap", "f() { return 300; }; f; echo $?; (exit -1); echo $?", "44\n255\n"],
  [
    "return leaves a sourced file",
    "echo 'echo $1; return 4; echo no' >lib; set -- own; . ./lib given; echo $? $1",
    "given\n4 own\n",
  ],
  [
    "eval goes on after an aborted line",
    "eval 'echo $((1/0))\necho second'; eval 'if'; echo $?",
    "second\n2\n",
    {
      stderr:
        '42sh: line 2: 1/0: division by 0 (error token is "0")\n42sh: eval: line 3: syntax error: unexpected end of file\n',
    },
  ],
  [
    "a cached eval notices a new alias",
    "shopt -s expand_aliases; for i in 1 2 3; do eval 'echo $i'; alias echo='echo aliased'; done",
    "1\naliased 2\naliased 3\n",
  ],
  [
    "a function can hide a builtin in mid-loop",
    "for i in 1 2 3 4; do echo $i; [ $i = 3 ] && echo() { builtin echo hidden; }; done",
    "1\n2\n3\nhidden\n",
    { status: 1 },
  ],
  [
    "FUNCNEST",
    "FUNCNEST=2; f() { echo in; f; }; f",
    "in\nin\n",
    { via: "file", status: 1, stderr: "script: line 1: f: maximum function nesting level exceeded (2)\n" },
  ],
  ["time", "TIMEFORMAT='took %0R%%'; time false; echo $?", "1\n", { stderr: "took 0%\n" }],
  ["coproc", 'coproc C { read l; echo "got $l"; read l; }; echo x >&${C[1]}; read -u ${C[0]} r; echo $r', "got x\n"],
]);

cases("pipelines", [
  [
    "stages are subshells, unless lastpipe",
    'echo a | read v; echo "[$v]"; shopt -s lastpipe; echo b | read v; echo $v',
    "[]\nb\n",
  ],
  ["pipefail", "set -o pipefail; (exit 3) | (exit 4) | true; echo $?", "4\n"],
  [
    "an early reader ends an endless writer",
    "while :; do echo y; done | head -n 1; echo ${PIPESTATUS[@]}",
    "y\n141 0\n",
  ],
  ["a long echo does not block the stages after it", "printf -v s '%300000s' x; echo \"$s\" | cat | wc -c", "300001\n"],
  ["a stage may wait on a FIFO that a later one opens", "mkfifo p; cat <p | { echo through >p; cat; }", "through\n"],
  [
    "a broken pipe ends only the subshell that wrote",
    '{ (while echo lost; do :; done); echo "after $?" >&2; } | :',
    "",
    { stderr: "after 141\n" },
  ],
  [
    "a stage of shell code counts as a subshell",
    "f() { echo $BASH_SUBSHELL; }; f | cat; : | f; : | eval 'echo $BASH_SUBSHELL'",
    "1\n1\n1\n",
  ],
  [
    "a coprocess's last answer outlives it",
    'coproc { read v; echo "got $v"; }; exec 5<&${COPROC[0]}; echo a >&${COPROC[1]}; wait; cat <&5',
    "got a\n",
  ],
  [
    "a coprocess that ends at once can still be awaited on the next line",
    "coproc { exit 7; }; while [[ -e /proc/$! ]]; do :; done\nwait $COPROC_PID; echo $?",
    "7\n",
    { via: "file", bash: false },
  ],
]);

cases("running programs", [
  [
    "statuses 126 and 127",
    "touch plain; ./plain; echo $?; /; echo $?; missing; echo $?; ./missing; echo $?",
    "126\n126\n127\n127\n",
    {
      stderr:
        "42sh: line 1: ./plain: Permission denied\n42sh: line 1: /: Is a directory\n42sh: line 1: missing: command not found\n42sh: line 1: ./missing: No such file or directory\n",
    },
  ],
  [
    "a script without #! starts afresh",
    "echo 'echo $0 $1 ${a-unset} $b' >s; chmod +x s; a=1; export b=2; ./s x; echo $(./s y)",
    "./s x unset 2\n./s y unset 2\n",
  ],
  [
    "the hash table is trusted until PATH changes",
    "mkdir a b; echo 'echo b' >b/c; chmod +x b/c; PATH=$PWD/a:$PWD/b:$PATH; c; echo 'echo a' >a/c; chmod +x a/c; c; PATH=$PATH; c",
    "b\nb\na\n",
  ],
  [
    "command_not_found_handle",
    'command_not_found_handle() { echo "no $1"; return 9; }; missing a; echo $?',
    "no missing\n9\n",
  ],
  ["exec passes a name and no environment", "(exec -a name \"$BASH\" -c 'echo $0'); (exec -c env)", "name\n"],
]);

cases("set -e", [
  ["ends the script", "set -e; false; echo no", "", { status: 1 }],
  [
    "spares tested commands",
    "set -e; false || :; ! true; if false; then :; fi; false && :; f() { false; echo in; }; f && echo out",
    "in\nout\n",
  ],
  [
    "is off in a substitution unless inherited",
    'set -e; echo $(false; echo a); shopt -s inherit_errexit; echo "[$(false; echo b)]"',
    "a\n[]\n",
  ],
  [
    "applies to subshells and assignments",
    "(set -e; (false); echo no); (set -e; v=$(false); echo no); echo done",
    "done\n",
  ],
  [
    "spares an error in a tested source",
    "readonly r; echo 'r=1' >lib; set -e; . ./lib || echo failed",
    "failed\n",
    { stderr: "./lib: line 1: r: readonly variable\n" },
  ],
]);

cases("POSIX mode", [
  ["assignments outlast special builtins", 'v=1 :; w=1 true; echo "$v[$w]"', "1[]\n", { name: "sh" }],
  [
    "errors of special builtins are fatal",
    "(: >/no/such; echo no); (command . /no; echo yes); . /no; echo no",
    "yes\n",
    {
      name: "sh",
      via: "file",
      status: 1,
      stderr:
        "script: line 1: /no/such: No such file or directory\nscript: line 1: /no: No such file or directory\nscript: line 1: /no: No such file or directory\n",
    },
  ],
  ["$'…' is text in a quoted default", `set -o posix\necho "\${u-$'a\\tb'}"`, "$'a\\tb'\n"],
  // bash's answer depends on whether the job ends before the first wait.
  [
    "wait forgets what it has reported",
    "set -o posix; true & p=$!; wait; wait $p 2>&-; echo $?",
    "127\n",
    { bash: false },
  ],
  [
    "wrong usage of a special builtin may be tested",
    "set -o posix; set -o nope || echo $?; ! export -Z; set -o nope; echo no",
    "2\n",
    { status: 2 },
  ],
  ["command shields what eval runs", "set -o posix; readonly r; command eval '. ./nope; eval if; r=1'; echo $?", "1\n"],
  ["a bad indirection drops only its line", "set -o posix\necho ${!u}; echo no\necho yes\n", "yes\n", { via: "file" }],
]);

cases("restricted mode", [
  [
    "refuses each way out",
    "cd /; /bin/true; echo >f; exec true; . ./f; command -p true; set +r 2>/dev/null; PATH=x",
    "",
    {
      flags: ["-r"],
      status: 1,
      stderr:
        "42sh: line 1: cd: restricted\n42sh: line 1: /bin/true: restricted: cannot specify `/' in command names\n42sh: line 1: f: restricted: cannot redirect output\n42sh: line 1: exec: restricted\n42sh: line 1: .: ./f: restricted\n42sh: line 1: command: -p: restricted\n42sh: line 1: /dev/null: restricted: cannot redirect output\n42sh: line 1: PATH: readonly variable\n",
    },
  ],
]);

cases("invocation", [
  ["-c takes a name and arguments", "echo $0 $# $2", "name 2 b\n", { args: ["name", "a", "b"] }],
  ["standard input is not read ahead", "read v\ndata\necho $v; head -n 1\nrest", "data\nrest", { via: "stdin" }],
  [
    "-n runs nothing but finds errors",
    "echo no\nfi",
    "",
    {
      flags: ["-n"],
      via: "file",
      status: 2,
      stderr: "script: line 2: syntax error near unexpected token `fi'\nscript: line 2: `fi'\n",
    },
  ],
  [
    "options as flags",
    "echo $- * ; shopt -q extglob && echo on",
    "fhuBCc *\non\n",
    { flags: ["-fu", "-O", "extglob", "-o", "noclobber"] },
  ],
  ["BASH_ENV is expanded and read", "echo $v", "set\n", { env: { BASH_ENV: "$HOME/e" }, files: { e: "v=set" } }],
  [
    "options come from the environment",
    "echo $-; shopt -q nullglob; echo $?",
    "fhBc\n0\n",
    { env: { SHELLOPTS: "noglob", BASHOPTS: "nullglob" } },
  ],
  ["translatable strings are listed", 'echo $"one" "two"', '"one"\n', { flags: ["-D"] }],
]);

// After a few hundred different texts, simple ones are run without the parser.
const crowd = 'for ((i = 0; i < 300; i++)); do eval "v$i=$i"; done; ';

cases("eval of ever new texts", [
  [
    "assigns",
    `${crowd} a='x y'; eval 'b=$a"-$v7 ;"'\\''$q'\\''\${v299}z; c=$((v5 * 2 + 1)) ;d='; echo "$b|$c|$d"`,
    "x y-7 ;$q299z|11|\n",
  ],
  ["keeps attributes", `${crowd} declare -i n; declare -n r=n; eval r=2+3; echo $n`, "5\n"],
  [
    "calls functions and builtins",
    `${crowd} f() { echo $#; return 4; }; eval f a b; echo $?; eval echo hi`,
    "2\n4\nhi\n",
  ],
  [
    "fails as the parser's way does",
    `${crowd} readonly v1; eval v1=2; echo $?; eval 'x=$((1 / 0))'; echo $?`,
    "1\n1\n",
  ],
  ["leaves a loop", `${crowd} for j in 1 2; do eval break; done; echo $j`, "1\n"],
]);

cases(
  "aliases",
  [
    ["do not replace a heading's keywords", "alias in=no do=no\ncase a in a) echo yes ;; esac", "yes\n"],
    ["may end in a backslash", "alias more='echo a\\'\nmore\nb", "ab\n"],
  ],
  { flags: ["-O", "expand_aliases"] },
);
