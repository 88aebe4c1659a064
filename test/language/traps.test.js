import { cases } from "../support/shell.js";

cases("traps", [
  ["EXIT sees the status and keeps it", "trap 'echo $?; false' EXIT; exit 3", "3\n", { status: 3 }],
  [
    "EXIT sees locals after exit, but not after set -e",
    "f() { local v=in; $1; }; (trap 'echo $v' EXIT; f exit); trap 'echo \"[$v]\"' EXIT; set -e; f false",
    "in\n[]\n",
    { status: 1 },
  ],
  ["a signal's trap runs after the command", "trap 'echo caught' USR1; kill -USR1 $$; echo after", "caught\nafter\n"],
  ["a trap can leave a function", "f() { trap 'return 5' USR1; kill -USR1 $$; echo no; }; f; echo $?", "5\n"],
  [
    "subshells list the parent's traps but do not run them",
    "trap 'echo bye' EXIT; trap '' HUP; echo \"$(trap)\"; (:)",
    "trap -- 'echo bye' EXIT\ntrap -- '' SIGHUP\nbye\n",
  ],
  [
    "bad conditions",
    "trap : NOPE 99; echo $?",
    "1\n",
    {
      stderr:
        "42sh: line 1: trap: NOPE: invalid signal specification\n42sh: line 1: trap: 99: invalid signal specification\n",
    },
  ],
  [
    "ERR names the command that failed inside a function",
    "trap 'echo \"$? $BASH_COMMAND\"' ERR; f() { return 3; }; f; ! true; false || :",
    "3 return 3\n",
  ],
  ["ERR is inherited under -E only", "trap 'echo err' ERR; f() { false; :; }; f; set -E; f; (false; :)", "err\nerr\n"],
  [
    "DEBUG runs before each command",
    "trap 'echo \"> $BASH_COMMAND\"' DEBUG; v=1; for i in a; do :; done; [[ v ]]",
    "> v=1\n> for i in a\n> :\n> [[ -n v ]]\n",
  ],
  [
    "extdebug lets DEBUG skip a command",
    "shopt -s extdebug; trap '[[ $BASH_COMMAND != *no ]]' DEBUG; echo no; echo yes",
    "yes\n",
  ],
  ["RETURN", "f() { trap 'echo left $FUNCNAME' RETURN; g; }; g() { :; }; f", "left f\n"],
  ["a bare exit in a trap's subshell", "trap '(false; exit); echo $?' EXIT", "1\n"],
  [
    "the EXIT trap knows the script's name",
    "f() { echo ${BASH_SOURCE[*]}; caller 0; }; trap f EXIT",
    "script script\n1 main script\n",
    { via: "file" },
  ],
  ["the EXIT trap can list itself", "trap 'trap -p' EXIT", "trap -- 'trap -p' EXIT\n"],
  [
    "an unset variable in the EXIT trap keeps the status",
    "set -u; trap 'echo $u; echo no' EXIT; exit 3",
    "",
    { status: 3 },
  ],
  ["the EXIT trap runs once", "trap 'trap \"echo two\" EXIT; echo one; exit 5' EXIT", "one\n", { status: 5 }],
  [
    "ERR runs once for a function that is a stage",
    "set -E; trap 'echo err >&2' ERR; f() { return 2; }; f | cat; : | f; :",
    "",
    { stderr: "err\n" },
  ],
  ["ERR reaches into an eval that is a stage", "set -E; trap 'echo err' ERR; eval false | cat", "err\n"],
]);

cases("tracing", [
  [
    "set -x quotes what it shows",
    'set -x; v=\'a b\'; w=1 : "$v" \'\'; l=(1 "$v"); export e=$v; ((1 + 1)); [[ $v == "a "* ]]',
    "",
    {
      stderr:
        "+ v='a b'\n+ w=1\n+ : 'a b' ''\n+ l=(1 \"$v\")\n+ export 'e=a b'\n+ e='a b'\n+ (( 1 + 1 ))\n+ [[ a b == \\a\\ * ]]\n",
    },
  ],
  [
    "depth repeats the first character of PS4",
    "PS4='>$LINENO '; set -x; v=$(eval 'echo a')",
    "",
    { stderr: ">>1 eval 'echo a'\n>>>1 echo a\n>1 v=a\n" },
  ],
  ["BASH_XTRACEFD", "exec 7>log; BASH_XTRACEFD=7; set -x; : a; set +x; cat log", "+ : a\n+ set +x\n"],
  [
    "set -v echoes lines as they are read",
    "set -v\necho a # comment\nset +v\necho b",
    "a\nb\n",
    { via: "file", stderr: "echo a # comment\nset +v\n" },
  ],
]);
