/** What is undone before a trap runs, and what a subshell or a coprocess inherits. */
import { cases } from "../support/shell.js";

cases(
  "the EXIT trap",
  [
    [
      "set -e leaves the innermost redirected call",
      "set -e; trap 'echo \"bye [$v]\"' EXIT; f() { local v=1; false; }; f >/dev/null",
      "bye []\n",
      { status: 1 },
    ],
    [
      "but not a redirected group",
      "set -e; trap 'echo bye' EXIT; { false; } >/dev/null",
      "",
      { status: 1, stderr: "" },
    ],
    [
      "a failed expansion leaves both",
      "trap 'echo bye' EXIT; f() { { : ${none?}; } >/dev/null; }; f >/dev/null",
      "bye\n",
      { status: 1, stderr: "script: line 1: none: parameter not set\n" },
    ],
    [
      "also in a subshell",
      "(trap 'echo bye' EXIT; { : $((1 / 0)); } >/dev/null)",
      "bye\n",
      { status: 1, stderr: 'script: line 1: 1 / 0: division by 0 (error token is "0")\n' },
    ],
    ["exit leaves what eval began", "trap 'echo bye' EXIT; eval '{ exit; } >/dev/null'", "bye\n"],
    ["unless a function is running", "trap 'echo bye' EXIT; f() { exit; }; eval 'f >/dev/null'", "", { stderr: "" }],
    [
      "set -e ends at a file that cannot be read",
      "set -e; if echo $(<absent); then :; fi; echo never",
      "",
      { status: 1, stderr: "script: line 1: absent: No such file or directory\n" },
    ],
  ],
  { via: "file", name: "bash" },
);

cases(
  "other traps",
  [
    [
      "a loop of nothing but continue runs them",
      "trap 'echo caught; exit' USR1; kill -USR1 $$ & while :; do continue; done",
      "caught\n",
      // bash now and then loses the trap.
      { bash: false },
    ],
    [
      "RETURN runs under the redirections that return left",
      "f() { trap 'echo hidden' RETURN; { return; } >/dev/null; }; f; echo shown",
      "shown\n",
    ],
    [
      "ERR is told of the command before a failed redirection",
      "trap 'echo \"$BASH_COMMAND\"' ERR; : before; { :; } <absent",
      ": before\n",
      { status: 1, stderr: "script: line 1: absent: No such file or directory\n" },
    ],
    ["a trap changes $_", "trap ': other' ERR; false own; echo $_", "other\n"],
    ["a background subshell lists INT as ignored", "{ trap; } & wait", "trap -- '' SIGINT\n"],
    ["and its programs get INT back", "{ sh -c 'kill -INT $$; echo alive'; echo $?; } & wait", "130\n"],
  ],
  { via: "file", name: "bash" },
);

cases(
  "coprocesses and descriptors",
  [
    ["a closed or moved end shows as -1", 'coproc C { read; }; exec {C[1]}>&- 8<&${C[0]}-; echo "${C[*]}"', "-1 -1\n"],
    [
      "a subshell has neither end",
      'coproc C { read; }; (: >&${C[1]}); : "$(: >&${C[1]})"',
      "",
      { stderr: "script: line 1: ${C[1]}: Bad file descriptor\n" },
    ],
    [
      "a read-only name is left alone",
      'readonly C=1; coproc C { :; }; wait; echo "$C [$C_PID]"',
      "1 []\n",
      { stderr: "script: line 1: C: readonly variable\nscript: line 1: C: cannot unset: readonly variable\n" },
    ],
    [
      "a nameref names the coprocess",
      'declare -n C=D; coproc C { read; }; echo "${D[*]} ${D_PID:+pid}"',
      "63 60 pid\n",
    ],
    [
      "a descriptor moved to a free number stays closed",
      "exec 3>file; : 4>&3-; : >&3",
      "",
      { status: 1, stderr: "script: line 1: 3: Bad file descriptor\n" },
    ],
    [
      "CONT leaves the current job as it is",
      "set -m; sleep 30 & sleep 30 & kill -STOP %1; until [[ $(jobs -s) ]]; do :; done; kill -CONT %1; jobs %+; pids=$(jobs -p); disown -a; kill $pids",
      "[1]+  Running                 sleep 30 &\n",
    ],
  ],
  { via: "file", name: "bash" },
);

cases(
  "starting",
  [
    [
      "a shell that replaces a subshell is not nested in it",
      "export SHLVL=4; (bash -c 'echo $SHLVL'); echo $(printenv SHLVL); printenv SHLVL | cat",
      "4\n3\n4\n",
    ],
    ["a script without #! counts subshells on", "echo 'echo $BASH_SUBSHELL' >s; chmod +x s; (./s; :)", "1\n"],
    [
      "env has the order of bash's table",
      "env -i b=1 a=1 Z=1 \"$(type -P bash)\" -c 'env -u PWD -u _ -u SHLVL'",
      "Z=1\nb=1\na=1\n",
    ],
    [
      "only an argv[0] that starts with a dash loses it",
      "(exec -a ./-sh bash -c 'shopt -qo posix; echo $?'); (exec -a rsh bash -c 'shopt -qo posix; echo $?')",
      "1\n1\n",
    ],
    ["a backslash at the end of a file is dropped", "printf 'echo end\\\\' >s; bash s; . ./s", "end\nend\\\n"],
    [
      "-i with a script reads the history",
      "echo ': old' >h; echo 'history 2' >s; HISTFILE=h bash --norc -i s 2>&-",
      "    1  : old\n    2  history 2\n",
    ],
    [
      "a restricted shell checks what goes into BASH_CMDS",
      'set -r; BASH_CMDS[a]=/bin/ls; BASH_CMDS[b]=ls; echo "${!BASH_CMDS[@]}"',
      "b\n",
      { stderr: "script: line 1: /bin/ls: restricted\n" },
    ],
  ],
  { via: "file", name: "bash" },
);

cases(
  "printing functions",
  [
    [
      "an ambiguous substitution stays as written",
      "f() { : $((a);  b) <((c)); }; declare -f f",
      "f () \n{ \n    : $((a);  b) <((c))\n}\n",
    ],
    ["a keyword as a name gets one in front", "function if { :; }; declare -f if", "function if () \n{ \n    :\n}\n"],
    [
      "POSIX mode leaves that off inner functions",
      "set -o posix; f() { g() { :; }; }; declare -f f",
      "f () \n{ \n    g () \n    { \n        :\n    }\n}\n",
    ],
    [
      "$'…' in a quoted default is decoded",
      "f() { : \"${v-$'\\x41'}\"; }; declare -f f",
      'f () \n{ \n    : "${v-A}"\n}\n',
    ],
  ],
  { via: "file", name: "bash" },
);
