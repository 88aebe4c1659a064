import { cases } from "../support/shell.js";

cases("arrays", [
  [
    "sparse elements",
    "a=([2]=x [9]=y); a+=(z); unset 'a[9]'; echo ${!a[@]} ${#a[@]} ${a[-1]} ${a[@]:3}",
    "2 10 2 z z\n",
  ],
  [
    "far indices",
    "a[4000000000]=x; a[9223372036854775806]=y; a[1]=w; declare -p a",
    'declare -a a=([1]="w" [4000000000]="x" [9223372036854775806]="y")\n',
  ],
  ["a list may use the old value", 'a=(1 2); a=("${a[1]}" "${a[@]}"); echo ${a[@]}', "2 1 2\n"],
  ["a scalar becomes element 0", "s=x; s+=(y); s+=z; declare -p s", 'declare -a s=([0]="xz" [1]="y")\n'],
  [
    "bad subscripts",
    'a=(1); echo "[${a[-3]}]"; a[-3]=x\necho $?',
    "[]\n1\n",
    { stderr: "42sh: line 1: a: bad array subscript\n42sh: line 1: a[-3]: bad array subscript\n" },
  ],
  [
    "keys come in bash's order",
    "declare -A m; for k in one two three four five six; do m[$k]=; done; echo ${!m[@]}",
    "four two three six one five\n",
  ],
  [
    "also once the table has grown",
    "declare -A m; for i in {1..2500}; do m[$i]=; done; echo ${!m[@]} | cksum",
    "1329707613 11393\n",
  ],
  [
    "keys and values in pairs",
    "declare -A m=(a 1 'b c' 2 d); declare -p m",
    'declare -A m=(["b c"]="2" [d]="" [a]="1" )\n',
  ],
  [
    "kinds cannot be changed",
    "a=(1); declare -A a; declare +a a; echo $?",
    "1\n",
    {
      stderr:
        "42sh: line 1: declare: a: cannot convert indexed to associative array\n42sh: line 1: declare: a: cannot destroy array variables in this way\n",
    },
  ],
  ["unset takes a key as it is", "declare -A m; k='$x y'; m[$k]=1; unset m[\"$k\"]; echo ${#m[@]}", "0\n"],
  [
    "-v expands a key once",
    "declare -A m; for k in '$(echo x)' \"it's\" ']'; do m[$k]=; [[ -v \"m[$k]\" && -v m[$k] ]]; echo $?; done; m['[']=; [[ -v m[\"[\"] ]]",
    "0\n0\n0\n",
  ],
  [
    "assoc_expand_once leaves -v, unset and namerefs working",
    "shopt -s assoc_expand_once; declare -A m; k='$x'; declare -n r='m[$k]'; r=1; [[ -v m[$k] ]] && unset m[$k]; echo $? ${#m[@]}; declare m[\"$k\"]=2; echo ${!m[@]}",
    "0 0\n$x\n",
  ],
  [
    "the length of a bad subscript drops the line",
    "a=(1)\necho ${#a[-2]}; echo no\necho ${#u[-2]}\n",
    "0\n",
    { via: "file" },
  ],
  ["@a under set -u needs no element 0", "set -u; declare -A m=([k]=1); echo ${m@a}", "A\n"],
]);

cases("attributes", [
  [
    "integers",
    "declare -i n=2+3; n+=n; declare -ia l=(1+1); l+=(2*2); declare -p n l",
    'declare -i n="10"\ndeclare -ai l=([0]="2" [1]="4")\n',
  ],
  ["case", "declare -u u=ab; u+=c; declare -l l=AB; declare -c c=hELLO; echo $u $l $c", "ABC ab Hello\n"],
  [
    "read-only",
    "readonly r=1; r=2; echo same\nunset r; declare r=3; r=4 true; echo $r",
    "1\n",
    {
      stderr:
        "42sh: line 1: r: readonly variable\n42sh: line 2: unset: r: cannot unset: readonly variable\n42sh: line 2: declare: r: readonly variable\n42sh: line 2: r: readonly variable\n",
    },
  ],
  [
    "what declare -p prints reads back",
    "v=$'a\"$\\n'; a=('x y' [5]=\\\\); t=$(declare -p v a); unset v a; eval \"$t\"; declare -p v a",
    'declare -- v=$\'a"$\\n\'\ndeclare -a a=([0]="x y" [5]="\\\\")\n',
  ],
  ["arguments of declare are not split", "v='a b'; export e=$v; declare d=$v; echo \"$e|$d\"", "a b|a b\n"],
  ["allexport", "set -a; a=1; read b <<<2; : $((c=3)); printenv a b c", "1\n2\n3\n"],
]);

cases("namerefs", [
  [
    "reading, writing and unsetting go through",
    "declare -n r=t; r=1; echo $t ${!r}; unset r; echo ${t-gone}; unset -n r; echo ${r-none}",
    "1 t\ngone\nnone\n",
  ],
  ["to an array of the caller", 'add() { local -n list=$1; list+=("$2"); }; a=(x); add a y; echo ${a[@]}', "x y\n"],
  [
    "to an element or all of them",
    "a=(1 2); declare -n e='a[1]' all='a[@]'; e=9; printf '[%s]' \"<$all>\"",
    "[<1][9>]",
  ],
  ["as a loop variable", "a=1 b=2; declare -n r; for r in a b; do echo ${!r}=$r; done", "a=1\nb=2\n"],
  [
    "circles",
    'declare -n a=b b=a; echo "[$a]"; declare -n s=s',
    "[]\n",
    {
      status: 1,
      stderr:
        "42sh: line 1: warning: a: circular name reference\n42sh: line 1: declare: s: nameref variable self references not allowed\n",
    },
  ],
]);

cases("scope", [
  ["is dynamic", "g() { echo $v; v=3; }; f() { local v=2; g; echo $v; }; v=1; f; echo $v", "2\n3\n1\n"],
  [
    "repeated calls get fresh locals",
    'f() { local a=$1 b; local -i c=$1+1; echo "$a[$b]$c"; b=x; }; f 1; f 2; f 3; echo "[$a]"',
    "1[]2\n2[]3\n3[]4\n[]\n",
  ],
  ["a function's own local stays local when unset", "f() { local v=2; unset v; echo ${v-unset}; }; v=1; f", "unset\n"],
  ["a caller's local is taken away", "g() { unset v; }; f() { local v=2; g; echo $v; }; v=1; f", "1\n"],
  ["declare -g reaches past locals", "f() { local v=1; declare -g v=2; echo $v; }; f; echo $v", "1\n2\n"],
  ["a local inherits the export", "export E=1; f() { local E=2; printenv E; }; f; f; f; printenv E", "2\n2\n2\n1\n"],
  [
    "a local adopts a temporary variable",
    "g() { unset v; }; f() { local v; echo $v; g; echo $v; }; v=global; v=temporary f",
    "temporary\nglobal\n",
  ],
  [
    "temporary assignments see earlier ones, but redirections do not",
    "f=one; f=two g=$f printenv g >$f; cat one; echo $f",
    "two\none\n",
  ],
  ["what a builtin assigns outlasts a temporary", 'v=1 printf -v v 2; w=1 read w <<<2; echo "$v[$w]"', "2[]\n"],
  [
    "IFS is lent to read",
    "printf ' a:b \\n%.0s' 1 2 3 | while IFS=: read x y; do echo \"[$x][$y]${#IFS}\"; done",
    "[ a][b ]3\n[ a][b ]3\n[ a][b ]3\n",
  ],
  ["local - restores the options", "f() { local -; set -f; }; f; echo $-", "hBc\n"],
  [
    "a local OPTIND lets getopts nest",
    "f() { local OPTIND o; while getopts xy o -xy; do :; done; }; while getopts ab o -ab; do f; echo $o; done",
    "a\nb\n",
  ],
]);

cases("special variables", [
  ["RANDOM follows its seed", "RANDOM=9; echo $RANDOM $RANDOM; (: $RANDOM); echo $RANDOM", "20189 1522\n30162\n"],
  [
    "the call stack",
    "f() { echo ${FUNCNAME[@]} ${BASH_LINENO[@]} ${BASH_SOURCE[@]} $LINENO; }\ng() { f; }\ng",
    "f g main 2 3 0 script script script 1\n",
    { via: "file" },
  ],
  [
    "arguments under extdebug",
    "shopt -s extdebug; f() { echo ${BASH_ARGC[0]} ${BASH_ARGV[@]:0:2}; }; f a b",
    "2 b a\n",
  ],
  ["the last argument", ': a b; echo $_; v=1; echo "[$_]"; declare l=(1); echo $_', "b\n[]\nl\n"],
  ["PIPESTATUS", "(exit 2) | true | false; echo ${PIPESTATUS[@]}; echo ${PIPESTATUS[@]}", "2 0 1\n0\n"],
  [
    "BASH_SUBSHELL and BASHPID",
    "echo $BASH_SUBSHELL $(echo $BASH_SUBSHELL; (echo $BASH_SUBSHELL)); (test $BASHPID != $$ && echo own)",
    "0 1 2\nown\n",
  ],
  [
    "the tables of aliases and commands",
    "BASH_ALIASES[a]=b; alias; hash -p /bin/true t; echo ${BASH_CMDS[t]}",
    "alias a='b'\n/bin/true\n",
  ],
  ["unsetting takes the magic away", "unset RANDOM; RANDOM=1; echo $RANDOM $RANDOM", "1 1\n"],
  ["caller in a sourced file", ". ./lib", "1 main script\n", { via: "file", files: { lib: "caller 0" } }],
  ["\\s in a script names the shell", "p='\\s'; echo ${p@P}", "bash\n", { via: "file", name: "bash" }],
]);

cases("exported functions", [
  ["reach a child shell", 'f() { echo "in $1"; }; export -f f; "$BASH" -c \'f child\'', "in child\n"],
  [
    "run nothing when imported",
    "env 'BASH_FUNC_f%%=() { :; }; echo injected' \"$BASH\" -c 'type -t f' 2>/dev/null; echo $?",
    "1\n",
  ],
]);

cases("large arrays", [
  [
    "keep every element through changes, copies and listings",
    `printf -v long %70s; for ((i = 0; i < 40000; i++)); do a[i]=x$i; ((i % 7)) || a[i]=; ((i % 11)) || a[i]=$long$i; done
     a[35001]+=y; unset 'a[35002]'; (a[35004]=z); b=("\${a[@]}")
     echo "[\${a[35000]}]" \${a[@]:35001:3} \${#a[35002]} \${#a[35013]} \${b[35002]} \${#a[@]}`,
    "[] x35001y x35003 x35004 0 75 x35003 39999\n",
  ],
]);
