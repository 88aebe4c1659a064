/** Signals in scripts: which end the shell, when traps run, and what is said of a death. */
import { constants } from "node:os";
import { cases } from "../support/shell.js";

/** Runs `command` in the background once the shell is blocked. */
const onceBlocked = (command) => `{ until grep -q '^State:.S' /proc/$$/status; do :; done; ${command}; } &`;
const dies = (signal) => `sh -c 'kill -${signal} $$'`;

cases("fatal signals", [
  ...["HUP", "INT", "TERM", "USR1", "PIPE", "SEGV"].map((name) => [
    `${name} runs the EXIT trap, then kills`,
    `ulimit -c 0; trap 'echo bye; exit 0' EXIT; kill -${name} $$; echo no`,
    "bye\n",
    { signal: `SIG${name}`, status: 128 + constants.signals[`SIG${name}`] },
  ]),
  [
    "one does not wait for the foreground",
    `trap 'echo bye' EXIT; ${onceBlocked("kill $$")} sleep 100 >&- 2>&-`,
    "bye\n",
    { status: 143 },
  ],
  [
    "nor for a blocked write",
    `trap 'echo bye >&2' EXIT; mkfifo p; exec 3<>p; ${onceBlocked("kill $$")} printf %99999s >&3`,
    "",
    { status: 143, stderr: "bye\n" },
  ],
  ["QUIT is ignored, but not by a subshell", "ulimit -c 0; kill -QUIT $$; (kill -QUIT $BASHPID); echo $?", "131\n"],
  [
    "a broken pipe ends only the stage that wrote",
    "while :; do echo y; done | head -n 1; echo ${PIPESTATUS[@]}",
    "y\n141 0\n",
  ],
  [
    "ignored, it is a failed write",
    "trap '' PIPE; while echo y; do :; done 2>&- | head -n 1; echo ${PIPESTATUS[@]}",
    "y\n0 0\n",
  ],
]);

cases("INT", [
  ["spares a script whose program survives it", "sh -c 'kill -INT $PPID; :'; echo on", "on\n"],
  [
    "spares it however soon it comes after the start",
    "for i in {1..150}; do sh -c 'kill -INT $PPID'; sh -c 'kill -INT $PPID' >/dev/null; (kill -INT $$); done; echo on",
    "on\n",
    { bash: false },
  ],
  ["ends a script whose program it ends", `${onceBlocked("kill -INT 0")} sleep 100; echo no`, "", { status: 130 }],
  ["spares a script that did not get it", `${dies("INT")}; echo $?`, "130\n"],
  ["is passed on by a substitution", `x=$(${dies("INT")}); echo no`, "", { status: 130 }],
  ["is ignored in the background", "sh -c 'kill -INT $$; echo alive' & wait", "alive\n"],
]);

cases("traps", [
  [
    "wait for the foreground command",
    "trap 'echo trap' USR1; sh -c 'kill -USR1 $PPID; echo child'; echo next",
    "child\ntrap\nnext\n",
  ],
  [
    "run during read, which goes on",
    `mkfifo p; exec 3<>p; trap 'echo line >&3' USR1; ${onceBlocked("kill -USR1 $$")} read x <&3; echo $x`,
    "line\n",
  ],
  ["can leave a loop", "trap break USR1; for i in 1 2; do kill -USR1 $$; echo no; done; echo out", "out\n"],
  [
    "can interrupt each other",
    "trap 'echo a; kill -USR2 $$; echo c' USR1; trap 'echo b' USR2; kill -USR1 $$",
    "a\nb\nc\n",
  ],
  [
    "CHLD runs once for each child",
    "trap '((++n))' CHLD; for i in 1 2 3 4 5; do /bin/true & done; wait; (:); x=$(:); echo $n",
    "7\n",
  ],
  ["CHLD does not count its own commands", "trap '/bin/echo ended' CHLD; /bin/true; :", "ended\n"],
  ["ignoring CHLD loses no status", "trap '' CHLD; (exit 4) & wait $!; echo $?", "4\n"],
  [
    "a storm loses no output and no status",
    `trap : USR1; while kill -USR1 $$; do :; done 2>&- &
     for i in {1..8}; do x=$(/bin/echo $i | cat; exit 3); [ $?$x = 3$i ] || echo wrong; done; kill $!; echo calm`,
    "calm\n",
    { bash: false },
  ],
]);

cases("deaths", [
  [
    "are reported with line, pid and command",
    `:\n${dies("KILL")}\n:`,
    "",
    { stderr: /^42sh: line 2: +\d+ Killed {18}sh -c 'kill -KILL \$\$'\n$/ },
  ],
  [
    "of a pipeline list every stage",
    `true | ${dies("KILL")}; :`,
    "",
    { stderr: /Done {20}true\n +\d+ Killed {18}\| sh/ },
  ],
  ["by TERM get one word", `${dies("TERM")}; :`, "", { stderr: "Terminated\n" }],
  ["by PIPE get none", `${dies("PIPE")}; :`, "", { stderr: "" }],
  ["in a substitution get none", `x=$(${dies("KILL")}; :)`, "", { stderr: "" }],
  ["in the background are reported by wait", "sleep 100 & kill -9 $!; wait; :", "", { stderr: /Killed +sleep 100\n$/ }],
]);
