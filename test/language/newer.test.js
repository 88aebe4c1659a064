/** What bash 5.3 added. The expected values are that version's. */
import { cases } from "../support/shell.js";

cases(
  "${ commands; }",
  [
    ["keeps what the commands change", 'v=${ n=1; cd /; echo out; echo; }; echo "$v $n $PWD"', "out 1 /\n"],
    ["takes the output of programs and pipelines", 'echo "${ echo a | cat; /bin/echo b; }"', "a\nb\n"],
    ["more than a pipe holds", "v=${ seq 100000; }; echo ${#v}", "588894\n"],
    [
      "has locals, and shares the parameters",
      "f() { local a=1; v=${ local a=2; echo $a $1; shift; }; echo $v $a $1; }; f p q",
      "2 p 1 q\n",
    ],
    ["ends at return, with its status", "v=${ echo a; return 3; echo b; }; echo $? $v", "3 a\n"],
    [
      "nests, and its word goes on",
      "echo ${ echo ${ echo a; }b; }c $(echo ${ /bin/echo d; }) ${ (echo e)}f",
      "abc d ef\n",
    ],
    ["works in here-documents and arithmetic", "cat <<END\n${ echo a; } $((${ echo 1; } + 1))\nEND", "a 2\n"],
    ["lets break through", "for i in 1 2; do v=${ break; }; echo $i; done; echo end", "end\n"],
    [
      "is exempt from set -e unless that is inherited",
      "set -e; echo ${ false; echo a; }; shopt -s inherit_errexit; v=${ false; echo b; }; echo never",
      "a\n",
      { status: 1 },
    ],
    [
      "may redefine the command that it is in",
      "f() { echo old; }; for i in 1 2 3; do f ${ [ $i = 3 ] && f() { echo new; }; }; done",
      "old\nold\nnew\n",
    ],
    ["gives REPLY with a bar", "REPLY=own; echo \"${| REPLY='a '; echo out; }${| :; }$REPLY\"", "out\na own\n"],
    ["is printed", "f() { v=${ a; b & } w=${|c;}; }; declare -f f", "f () \n{ \n    v=${ a; b & } w=${|c; }\n}\n"],
  ],
  { via: "file", bash: false },
);

cases(
  "variables and options",
  [
    [
      "GLOBSORT",
      "printf xx >b; printf x >c; : >a; touch 10 9; for GLOBSORT in -name -size numeric -bad; do echo *; done",
      "script c b a 9 10\nscript b c a 9 10\n9 10 a b c script\n10 9 a b c script\n",
    ],
    [
      "GLOBSORT by time",
      "touch -d 2001-01-01 b; touch -d 2002-01-01 c; touch -d 2003-01-01 a; GLOBSORT=mtime; echo *",
      "b c a script\n",
    ],
    ["BASH_TRAPSIG", "trap 'echo $BASH_TRAPSIG' USR2 EXIT; kill -USR2 $$; echo \"[$BASH_TRAPSIG]\"", "12\n[]\n0\n"],
    ["BASH_MONOSECONDS", "a=$BASH_MONOSECONDS; ((a > 0 && BASH_MONOSECONDS >= a)); echo $?", "0\n"],
    ["six decimals in TIMEFORMAT", "TIMEFORMAT=%9R; { time :; } 2>&1 | tr 0-9 n", "n.nnnnnn\n"],
    [
      "array_expand_once",
      'shopt -s array_expand_once; a=(1); i=\'$(echo ran >file)\'; (unset "a[$i]"; let "a[$i]") 2>&-; (let "a[$i]") 2>&-; echo *',
      "script\n",
    ],
    [
      "bash_source_fullpath",
      'echo \'echo "${BASH_SOURCE#"$PWD"}"\' >lib; shopt -s bash_source_fullpath; . ./lib',
      "/lib\n",
    ],
  ],
  { via: "file", bash: false },
);

cases(
  "builtins",
  [
    [
      "source -p",
      "mkdir d; echo 'echo found $1' >d/lib; : >here; . -p none:d lib x; . -p d here",
      "found x\n",
      { status: 1, stderr: "script: line 1: .: here: file not found\n" },
    ],
    [
      "trap -P",
      "trap 'echo a' INT; trap -P INT TERM; trap -P",
      "echo a\n",
      { status: 2, stderr: "script: line 1: trap: -P requires at least one signal name\n" },
    ],
    [
      "compgen -V",
      "compgen -V a -W 'xa xb y' x; declare -p a; compgen -V a -W y x; echo $? ${#a[@]}",
      'declare -a a=([0]="xa" [1]="xb")\n1 0\n',
    ],
    ["printf with # and l", "printf '%#q %#.1Q|%3ls|%.1S|%lc\\n' \"a'\" bc é éa àb", "'a'\\''' 'b'|  é|é|à\n"],
    ["umask with several actions", "umask 027; umask o=g,u-x+X-w; umask -S", "u=rx,g=rx,o=rx\n"],
    ["complete -o fullquote", "complete -o fullquote x; complete -p x", "complete -o fullquote x\n"],
    ["bind -x with a blank", "bind -x '\"\\C-t\" \"echo\\ta\"' 2>&-; bind -X 2>&- | grep -c 'echo'", "1\n"],
    ["bind -p with a name", "bind -p undo 2>&- | grep -vc undo", "0\n", { status: 1 }],
    ["wait -n for a process substitution", ": <(exit 3); wait -n $!; echo $?", "3\n"],
    [
      "a bad regular expression is reported",
      "r='('; [[ a =~ $r ]]",
      "",
      { status: 2, stderr: "script: line 1: [[: invalid regular expression `(': Unmatched ( or \\(\n" },
    ],
    ["POSIX mode allows any function name", "set -o posix; a-b() { echo ran; }; a-b", "ran\n"],
  ],
  { via: "file", bash: false },
);

cases(
  "standing in for bash 5.2",
  [
    ["there is no ${ …; }", "echo ${ echo a; }", "", { status: 1, stderr: /bad substitution/ }],
    [
      "nor the variables",
      "touch a b; GLOBSORT=-name; trap 'echo \"[$BASH_TRAPSIG$BASH_MONOSECONDS]\"' EXIT; echo *",
      "a b\n[]\n",
    ],
    [
      "nor the options",
      "for c in 'trap -P INT' 'read -E' '. -p . x' 'compgen -V a' 'shopt array_expand_once'; do $c; echo $?; done",
      "2\n2\n2\n2\n1\n",
    ],
    ["printf ignores # and l", "printf '%#q|%3ls' a é", "a| é"],
  ],
  { name: "bash" },
);
