/** The engine must never show: the shell and its children get exactly what bash and its children would. */
import { cases } from "../support/shell.js";

const bits = (line) => `grep ^${line} /proc/self/status | cut -f2`;
const NONE = "0000000000000000\n";

cases("signals", [
  ["a program starts with none ignored or blocked", `${bits("SigIgn")}; ${bits("SigBlk")}`, NONE + NONE],
  ["ignored ones are passed on", `trap '' USR1 PIPE XFSZ; 42sh -c '${bits("SigIgn")}'`, "0000000001001200\n"],
  ["blocked ones are passed on", `env --block-signal=USR2,PWR 42sh -c '${bits("SigBlk")}'`, "0000000020000800\n"],
  ["caught ones are reset", `trap : USR1 TERM; ${bits("SigIgn")}`, NONE],
  [
    "one ignored on entry cannot be trapped",
    `trap '' USR1; 42sh -c 'trap "echo no" USR1; kill -USR1 $$; echo on'`,
    "on\n",
  ],
  ["statuses survive an ignored CHLD", `env --ignore-signal=CHLD 42sh -c 'env false; echo $?'`, "1\n"],
  ...Object.entries({
    ILL: 4,
    TRAP: 5,
    ABRT: 6,
    BUS: 7,
    FPE: 8,
    SEGV: 11,
    PIPE: 13,
    XFSZ: 25,
    PWR: 30,
    SYS: 31,
  }).flatMap(([name, number]) => [
    [`${name} can be trapped`, `trap 'echo got' ${name}; kill -${name} $$; echo on`, "got\non\n"],
    [`${name} kills silently`, `ulimit -c 0; kill -${name} $$; echo on`, "", { status: 128 + number, stderr: "" }],
  ]),
  ["a real-time signal can be trapped", "trap 'echo got' RTMIN+3; kill -RTMIN+3 $$", "got\n"],
  [
    "a trap interrupts wait",
    "trap : USR1; (while kill -USR1 $$; do sleep 0.05; done) & wait $!; s=$?; kill $!; echo $s",
    "138\n",
  ],
]);

cases("descriptors", [
  ["the shell holds none of its own", "ls /proc/$$/fd; :", "0\n1\n2\n"],
  [
    "inherited ones reach a program",
    "42sh -c 'ls /proc/self/fd; :' 3<&0 4<&0 9<&0 200<&0",
    "0\n1\n2\n200\n3\n4\n5\n9\n",
  ],
  ["3 to 9 start closed", "for n in 3 4 5 6 7 8 9; do { true <&$n; } 2>/dev/null && echo $n; done; :", ""],
  // `find` opens the list itself: the shell holds a redirection until just after the program has started.
  [
    "closed standard ones stay closed",
    `42sh -c 'find /proc/$$/fd -fprintf list "%f\\n"; :' <&- >&- 2>&-; cat list`,
    "fd\n",
  ],
  ["a closed input stays closed for a program", "42sh -c 'env test -e /proc/self/fd/0; echo $?' <&-", "1\n"],
  [
    "the engine never writes to the numbers that it once had",
    "exec 3>f 4>>f 5>>f; for ((i = 0; i < 100000; i++)); do a[i % 999]=$i$i; [[ $i == *9?9 ]]; done; wc -c <f",
    "0\n",
  ],
]);

cases("limits", [
  [
    "the open-file limit is not raised",
    "ulimit -Sn 100; 42sh -c 'ulimit -n; grep open /proc/self/limits'",
    /^100\nMax open files +100 /,
  ],
  [
    "a program gets the inherited stack limit",
    "ulimit -Ss 4096; 42sh -c 'ulimit -s; grep stack /proc/self/limits'",
    /^4096\nMax stack size +4194304 /,
  ],
  [
    "a memory limit binds programs and spares the shell",
    "ulimit -v 300000; for ((i = 0; i < 100000; i++)); do a[i]=x$i; done; (grep address /proc/self/limits; :)",
    /^Max address space +307200000 +307200000 /,
  ],
  ["a limit holds across exec", "ulimit -d 200000; exec grep data /proc/self/limits", /^Max data size +204800000 /],
  ["a limit set in a subshell ends with it", "ulimit -Ss 8192; (ulimit -s 1000); ulimit -s", "8192\n"],
  ["a soft limit cannot pass the hard one", "ulimit -v 300000; ulimit -Sv 400000; echo $?", "1\n"],
  [
    "a script without #! runs under a memory limit",
    "ulimit -v 300000; ./plain",
    "ran\n",
    { files: { plain: { content: "echo ran\n", mode: 0o755 } } },
  ],
]);

cases("environment and arguments", [
  [
    "an empty environment gains nothing of the engine's",
    "env -i $(type -P 42sh) -c '/usr/bin/env; :' | cut -d= -f1 | sort",
    "PWD\nSHLVL\n_\n",
  ],
  ["names that are not identifiers are passed on", "env a-b=1 +c=2 42sh -c 'printenv a-b +c'", "1\n2\n"],
  ["values are bytes", `v=$'\\xff\\xc3' 42sh -c 'printenv v'`, "\xff\xc3\n", { encoding: "latin1" }],
  [
    "arguments are bytes",
    `42sh -c 'env printf "%s|" "$0" "$@"' $'\\xfe' '' $'\\xc3('`,
    "\xfe||\xc3(|",
    { encoding: "latin1" },
  ],
  [
    "the engine's options are plain arguments",
    `42sh -c 'echo "$@"' - --version --inspect -e 1 -- x`,
    "--version --inspect -e 1 -- x\n",
  ],
  ["argv[0] is the name invoked", "(exec -a other 42sh -c 'echo $0')", "other\n"],
  ["/proc shows the name invoked", "cat /proc/$$/comm; :", "sh\n", { name: "sh" }],
  [
    "/proc shows the inherited environment",
    "env -i a=1 $(type -P 42sh) -c '/usr/bin/tr -d \\\\0 </proc/$$/environ; :'",
    "a=1",
  ],
  [
    "a large environment is passed on",
    "printf -v v %100000s; export a=$v b=$v c=$v; 42sh -c 'printenv c' | wc -c",
    "100001\n",
  ],
  [
    "the engine's variables change nothing, and are passed on",
    "printenv BUN_BE_BUN MIMALLOC_VERBOSE SH42_HANDOVER",
    "1\n1\nmine\n",
    {
      env: {
        BUN_BE_BUN: "1",
        BUN_OPTIONS: "--version",
        BUN_JSC_dumpOptions: "1",
        MIMALLOC_VERBOSE: "1",
        NODE_OPTIONS: "--version",
        SH42_HANDOVER: "mine",
      },
      stderr: "",
    },
  ],
  [
    ".env and bunfig.toml change nothing",
    "echo ${FROM_FILE-unset}",
    "unset\n",
    {
      files: { ".env": "FROM_FILE=1\n", "bunfig.toml": 'preload = ["./p.js"]\n', "p.js": "console.log(1)" },
      stderr: "",
    },
  ],
]);

cases("folder and start", [
  [
    "the shell starts in a deleted folder",
    "mkdir d; cd d; rmdir ../d; 42sh -c 'readlink /proc/self/cwd'",
    "<dir>/d (deleted)\n",
  ],
  [
    "the shell starts in a folder whose name is not UTF-8",
    "mkdir $'\\xff'; cd $'\\xff'; 42sh -c pwd",
    "<dir>/\xff\n",
    { encoding: "latin1" },
  ],
  ["the umask is inherited", "umask 027; 42sh -c umask", "0027\n"],
  [
    "the shell works in a #! line",
    `printf '#!%s -e\\necho "$0" "$@"; cat /proc/$$/comm; false; echo no\\n' "$(type -P 42sh)" >s; chmod +x s; ./s a`,
    "./s a\ns\n",
    { status: 1 },
  ],
  [
    "the shell's process is the one that was started",
    '42sh -c \'echo $$ $PPID\' >ids & wait; [ "$(<ids)" = "$! $$" ]',
    "",
  ],
]);

const BUSY = "for ((i = 0; i < 100000; i++)); do a[i % 50000]=$i$i; [[ $i == *7? ]] && ((n++)); done";

cases("threads and forks", [
  ["a fork needs no descriptor", "ulimit -n 3; ((BASHPID == $$)) && (((BASHPID != $$)) && echo forked)", "forked\n"],
  ["there is one thread at the start", "ls /proc/$$/task | wc -l", "1\n"],
  ["there is one thread after collecting", `${BUSY}; ls /proc/$$/task | wc -l`, "1\n"],
  ["no memory can be both written and run", `${BUSY}; grep -c '^[^ ]* .wx' /proc/$$/maps; :`, "0\n"],
  ["forked children can collect", `f() { ${BUSY}; echo $n; }; f; { f; f & wait; } & wait`, "10000\n20000\n30000\n"],
]);
