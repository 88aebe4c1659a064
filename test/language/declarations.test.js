/** Lists in declarations, attributes, namerefs, and assignments in front of a command. */
import { cases } from "../support/shell.js";

cases(
  "lists in a declaration",
  [
    [
      "a refused conversion lets a function go on",
      'f() { local -a a=(1); local -A a=([x]=1); echo "in $?"; }; f',
      "in 1\n",
      {
        stderr:
          "script: line 1: a: cannot convert indexed to associative array\nscript: line 1: local: a: cannot convert indexed to associative array\n",
      },
    ],
    [
      "and abandons the line outside one",
      "a=(1); declare -A a=([x]=1); echo same\ndeclare -p a",
      'declare -a a=([0]="1")\n',
      { stderr: "script: line 1: a: cannot convert indexed to associative array\n" },
    ],
    [
      "a read-only global is refused twice",
      'readonly a=1; f() { local a=(2); echo "in $?"; }; f',
      "in 1\n",
      { stderr: "script: line 1: f: a: readonly variable\nscript: line 1: local: a: readonly variable\n" },
    ],
    ["a list is assigned before the later words are expanded", 'declare a=(1 2) b=${a[1]}; echo "$b"', "2\n"],
    ["and before -r takes effect", "declare -r a=(1) a=(2); declare -p a", 'declare -ar a=([0]="2")\n'],
    ["and before a prefix assignment does", "v=x,y; IFS=, declare -a a=($v); echo ${#a[@]}", "1\n"],
    [
      "a local that becomes an array starts empty",
      "f() { local a=1; local -a a; declare -p a; }; f",
      "declare -a a=()\n",
    ],
    [
      "a bad key is shown as it was written",
      "declare -A h; h=([$none]=1 two); declare -A g=([$none]=1)",
      "",
      {
        stderr:
          "script: line 1: [$none]=1: bad array subscript\nscript: line 1: h: two: must use subscript when assigning associative array\nscript: line 1: ['']='1': bad array subscript\n",
      },
    ],
    [
      "a quoted list for a new element is text",
      "declare 'a[1]=(2)'; declare -p a",
      'declare -a a=([1]="(2)")\n',
      { stderr: "script: line 1: warning: a[1]=(2): quoted compound array assignment deprecated\n" },
    ],
  ],
  { via: "file" },
);

cases(
  "attributes",
  [
    [
      "functions refuse those of variables",
      "f() { :; }; declare -fA f; echo $?; declare -Fn f; echo $?",
      "1\n1\n",
      { stderr: "script: line 1: declare: -A: invalid option\nscript: line 1: declare: -n: invalid option\n" },
    ],
    [
      "-g finds a local first when it assigns to an array",
      'a=(1); f() { local a; declare -g a=5; echo "$a"; }; f; echo "$a"',
      "5\n1\n",
    ],
    ["local lists saved options", "f() { local - v=1; local; }; f", 'local -\ndeclare -- v="1"\n'],
    [
      "POSIX mode lists exported functions by name",
      "set -o posix; f() { :; }; export -f f; export -f",
      "export -f f\n",
    ],
    ["making PATH read-only keeps the hash table", "hash -p /bin/echo tell; readonly PATH; tell kept", "kept\n"],
    ["_ and PIPESTATUS come back", 'unset _ PIPESTATUS; false | true; : last; echo "$_ $PIPESTATUS"', "last 0\n"],
  ],
  { via: "file" },
);

cases(
  "namerefs",
  [
    [
      "+n hands other attributes and the value to the target",
      "declare -n r=t; declare +n -u r=up; declare -p r t",
      'declare -- r="t"\ndeclare -u t="UP"\n',
    ],
    [
      "a read-only one keeps -n only if it has a target",
      "declare -rn a=t b; declare +n a b; declare -p a b",
      'declare -nr a="t"\ndeclare -r b\n',
      { stderr: "script: line 1: declare: a: readonly variable\n" },
    ],
    ["-l changes the case of the name", "declare -nl r=BIG; declare -p r", 'declare -nl r="big"\n'],
    [
      "an element in a declaration makes it an array",
      "declare -n r=t; declare r[1]=x; declare -p r",
      'declare -a r=([1]="x")\n',
      { stderr: "script: line 1: warning: r: removing nameref attribute\n" },
    ],
    [
      "without a target it takes no element",
      "declare -n r; r[1]=x\ndeclare -p r",
      "declare -n r\n",
      { stderr: "script: line 1: `': not a valid identifier\n" },
    ],
    [
      "and no export",
      "declare -n r; export r; declare -p r",
      "declare -n r\n",
      { stderr: "script: line 1: export: `': not a valid identifier\n" },
    ],
    [
      "-g follows the chain among globals",
      "declare -n r=t; f() { local t=1; declare -g r=2; echo $t; }; f; echo $t",
      "1\n2\n",
    ],
    [
      "a list names the nameref of a read-only variable",
      "readonly t; declare -n r=t; r=(1)",
      "",
      { status: 1, stderr: "script: line 1: r: readonly variable\n" },
    ],
  ],
  { via: "file" },
);

cases(
  "assignments in front of a command",
  [
    ["an expansion among them assigns to the shell's variable", "v=1 w=$((v += 4)) true; echo $v", "5\n"],
    ["a builtin that assigns the same value keeps it", "v=1 printf -v v 1; echo $v", "1\n"],
    ["export in a function keeps the last value", "f() { export v; v=3; }; v=1 f; echo $v", "3\n"],
    ["export in eval does not", "v=1 eval 'export v'; echo \"[$v]\"", "[]\n"],
    [
      "a special builtin reaches through a function's in POSIX mode",
      "set -o posix; f() { v=2 :; }; v=1 f; echo $v",
      "2\n",
    ],
    ["readonly keeps its own in POSIX mode", "set -o posix; v=1 readonly v; declare -p v", 'declare -rx v="1"\n'],
    ["an adopted local stays exported when unset", "f() { local v; unset v; v=2; printenv v; }; v=1 f", "2\n"],
    [
      "POSIXLY_CORRECT for one command leaves no option behind",
      "shopt -s expand_aliases; POSIXLY_CORRECT=1 true; shopt -p expand_aliases inherit_errexit",
      "shopt -s expand_aliases\nshopt -u inherit_errexit\n",
      { status: 1 },
    ],
    ["a program's locale is not checked", "LC_ALL=none /bin/true; echo done", "done\n"],
  ],
  { via: "file" },
);
