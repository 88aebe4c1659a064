/** The job builtins in scripts. `ended` waits until `$!` has been reaped. */
import { cases } from "../support/shell.js";

const ended = "while kill -0 $! 2>&-; do :; done";
const withoutPids = "sed -E 's/ +[0-9]{2,} / PID /'";
const error = (message) => ({ status: 1, stderr: `42sh: line 1: ${message}\n` });

cases("jobs", [
  [
    "marks the current and the previous job",
    "sleep 101 & sleep 102 & sleep 103 | cat & jobs; kill %1 %2 %3",
    `[1]   Running                 sleep 101 &
[2]-  Running                 sleep 102 &
[3]+  Running                 sleep 103 | cat &\n`,
  ],
  [
    "-l gives each process a line",
    `sleep 100 | cat & jobs -l | ${withoutPids}; kill %1`,
    "[1]+ PID Running                 sleep 100\n PID                       | cat &\n",
  ],
  ["-p works in a substitution", 'sleep 100 & [ "$(jobs -p)" = $! ] && kill $(jobs -p); wait $!; echo $?', "143\n"],
  ["an end is shown once", `(exit 3) & ${ended}; jobs; jobs`, "[1]+  Exit 3                  ( exit 3 )\n"],
  ["POSIX words an end differently", `(exit 3) & ${ended}; jobs`, /Done\(3\) /, { name: "sh" }],
  ["-n shows only news", "sleep 100 & jobs -n | wc -l; jobs >&- 2>&-; jobs >f; jobs -n; kill %1", "1\n"],
  [
    "-r and -s pick by state",
    "set -m; sleep 100 & sh -c 'kill -STOP $$' & wait $! 2>&-; jobs -r; jobs -s; kill %1 %2",
    /^\[1\]- +Running +sleep 100 &\n\[2\]\+ +Stopped +sh -c .*\$'\n$/,
  ],
  [
    "-x replaces references",
    'set -m; sleep 100 & [ "$(jobs -x echo %1 %7)" = "$! %7" ] && echo same; kill %1',
    "same\n",
  ],
  ["a subshell has none", "sleep 100 & (jobs); { jobs; } | cat; kill %1", ""],
  ["numbers are used again", ": & wait $!; sleep 100 & jobs; kill %1", /^\[1\]/],
  ["an unknown job", "jobs %4", "", error("jobs: %4: no such job")],
]);

cases("references", [
  ...[
    ["%1", 1],
    ["%-", 2],
    ["%+", 3],
    ["%%", 3],
    ["%", 3],
    ["%tail", 2],
    ["%?102", 3],
  ].map(([reference, id]) => [
    `${reference} is job ${id}`,
    `sleep 101 & tail -f /dev/null & sleep 102 & jobs '${reference}'; kill %1 %2 %3`,
    new RegExp(`^\\[${id}\\].*\n$`),
  ]),
  [
    "a prefix must fit one job only",
    "sleep 101 & sleep 102 & kill %sl; echo $?; kill %1 %2",
    "1\n",
    { stderr: "42sh: line 1: kill: sl: ambiguous job spec\n" },
  ],
]);

cases("kill", [
  ...["-9", "-KILL", "-SIGKILL", "-kill", "-s KILL", "-sKILL", "-n 9", "-n9", "-9 --"].map((option) => [
    `takes ${option}`,
    `sleep 100 & kill ${option} $!; wait $!; echo $?`,
    "137\n",
  ]),
  ["reaches a whole pipeline", "set -o pipefail; sleep 100 | sleep 100 & kill %1; wait %1; echo $?", "143\n"],
  ["reaches a process group", "set -m; sleep 100 & kill -TERM -$!; wait $!; echo $?", "143\n"],
  [
    "-l translates both ways",
    "kill -l 2 130 TERM sigusr1 0; kill -L | head -c 10",
    "INT\nINT\n15\n10\nEXIT\n 1) SIGHUP",
  ],
  ["-l is one line under POSIX", "kill -l", /^HUP INT QUIT .* RTMAX\n$/, { name: "sh" }],
  ["a subshell outlives the shell that it kills", "(kill $$; echo alive); echo no", /^(alive\n)?$/, { status: 143 }],
  ["one success is enough", "kill -0 2147483647 $$", ""],
  ["no such process", "kill -0 2147483647", "", error("kill: (2147483647) - No such process")],
  ["a bad signal", "kill -NONE $$", "", error("kill: NONE: invalid signal specification")],
  ["a bad operand", "kill -0 word", "", error("kill: word: arguments must be process or job IDs")],
  ["no operand", "kill -0", "", { status: 2, stderr: /^kill: usage: / }],
]);

cases("wait", [
  ["gives the last operand's status", "(exit 1) & a=$!; (exit 2) & wait $! $a; echo $?", "1\n"],
  ["remembers a status", `(exit 4) & ${ended}; /bin/true; wait $!; wait $!; echo $?`, "4\n"],
  ["POSIX forgets it after one wait", "(exit 4) & wait $!; wait $!; echo $?", "127\n", { name: "sh" }],
  ["without operands, waits for all and gives 0", "(echo a; exit 1) & wait; echo $?; jobs", "a\n0\n"],
  ["waits for process substitutions", ": <(/bin/echo a >f); wait; cat f; : <(exit 6); wait $!; echo $?", "a\n6\n"],
  ["follows pipefail", "set -o pipefail; (exit 3) | true & wait $!; echo $?", "3\n"],
  [
    "-n takes one job at a time",
    `(exit 1) & ${ended}; (exit 2) & ${ended}; for i in 1 2 3; do wait -n; echo $?; done`,
    "1\n2\n127\n",
    { via: "file" },
  ],
  [
    "-n -p names the one that ended",
    "sleep 100 & slow=$!; (exit 5) & wait -n -p 'a[1]' $slow $!; echo $? $((a[1] == $!)); kill $slow",
    "5 1\n",
    { via: "file" },
  ],
  ["-p leaves its variable unset without a job", "v=old; wait -n -p v; echo $? ${v-unset}", "127 unset\n"],
  [
    "a trap cuts it short",
    "trap 'echo trap $?' USR1; { until grep -q '^State:.S' /proc/$$/status; do :; done; kill -USR1 $$; exec sleep 100; } & wait $!; echo $?; kill $!",
    "trap 138\n138\n",
  ],
  ["a subshell cannot wait for its parent's child", "sleep 100 & (wait $!; echo $?); kill $!", "127\n"],
  ["a stranger", "wait 1", "", { ...error("wait: pid 1 is not a child of this shell"), status: 127 }],
  ["a bad operand", "wait word", "", error("wait: `word': not a pid or valid job spec")],
  [
    "finds a job that was killed some lines before",
    "sleep 100 &\nkill %1; while kill -0 $! 2>&-; do :; done\n:\nwait %1\necho $?\n",
    "143\n",
    { via: "file", bash: false },
  ],
]);

cases("fg, bg, disown and suspend", [
  ["fg waits for a job and gives its status", "set -m; sh -c 'kill -STOP $$; exit 3'; fg; echo $?", /\n3\n$/],
  ["bg resumes a job", "set -m; sh -c 'kill -STOP $$; echo on >f'; bg; wait; cat f", /^\[1\]\+ sh .* &\non\n$/],
  ["fg needs job control", "fg", "", error("fg: no job control")],
  ["bg needs a job", "set -m; bg", "", error("bg: current: no such job")],
  [
    "a job from before set -m",
    "sleep 100 & set -m; fg; kill $!",
    "",
    { stderr: "42sh: line 1: fg: job 1 started without job control\n" },
  ],
  ["disown forgets a job, and wait does too", "sleep 100 & disown; jobs; wait; kill $!", ""],
  [
    "disown takes pids, and -a",
    "sleep 100 & a=$!; sleep 100 & disown $a; jobs | wc -l; disown -a; jobs; kill $a $!",
    "1\n",
  ],
  ["disown -h keeps it listed", "sleep 100 & disown -h %1; jobs | wc -l; kill %1", "1\n"],
  ["suspend needs job control", "suspend", "", error("suspend: cannot suspend: no job control")],
]);
