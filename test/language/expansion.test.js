import { cases } from "../support/shell.js";

cases("field splitting", [
  ["an empty field between delimiters is kept", "IFS=,; v=a,,b,; printf '[%s]' $v", "[a][][b]"],
  ["white space absorbs one other separator", "IFS=', '; v=' a , b ,, c '; printf '[%s]' $v", "[a][b][][c]"],
  ["separators join up across expansions", "IFS=', '; a='x '; b=',y'; printf '[%s]' $a$b", "[x][y]"],
  ["empty quotes make a field", "v=' a '; printf '[%s]' \"\"$v\"\"", "[][a][]"],
  ["literal text is never split", "IFS=o; v=foo; printf '[%s]' foo$v", "[foof][]"],
  ["numbers are split too", "IFS=0; n=0; n=$((101)); printf '[%s]' $n $((202))", "[1][1][2][2]"],
  ["a separator may be a wide character", 'IFS=→; v=a→b; set -- $v; echo $# "$*"', "2 a→b\n"],
  ["no parameters make no field", 'set --; set -- "$@" "$e$@" "${@#a}"; echo $#', "0\n"],
  ["parameters keep their edges", "set -- 'a b' '' c; printf '[%s]' \"<$@>\"", "[<a b][][c>]"],
  [
    "an empty IFS joins with nothing and splits between parameters",
    "set -- 'a b' c; IFS=; printf '[%s]' \"$*\" $*",
    "[a bc][a b][c]",
  ],
  [
    "values between plain text",
    `for v in a 'b c' '' ' d' '*.x'; do printf '<%s>' p$v-$v; done; touch p1.x; v='*'; echo p$v.x; e=; set -- $e$e; echo $#`,
    "<pa-a><pb><c-b><c><p-><p><d-><d><p*.x-*.x>p1.x\n0\n",
  ],
]);

cases("parameters", [
  ["defaults tell unset from empty", 'e=; echo "${u-1}|${e-2}|${e:-3}|${u+4}|${e+5}|${e:+6}"', "1||3||5|\n"],
  ["the word of a default keeps its own quotes", "printf '[%s]' ${u:-a \"b c\" d} \"${u:-'x'}\"", "[a][b c][d]['x']"],
  ["assigning a default applies attributes", "declare -i n; echo ${n:=2*4} $n", "8 8\n"],
  [
    "a missing parameter ends the script",
    ": ${u:?is needed}; echo no",
    "",
    { via: "file", status: 1, stderr: "script: line 1: u: is needed\n" },
  ],
  [
    "positionals cannot be assigned by a default",
    ": ${1=x}\necho $?",
    "1\n",
    { stderr: "42sh: line 1: $1: cannot assign in this way\n" },
  ],
  [
    "trimming",
    'p=/a/b.tar.gz; echo ${p##*/} ${p#*/} ${p%.*} ${p%%.*} "${p#"*"}"',
    "b.tar.gz a/b.tar.gz /a/b.tar /a/b /a/b.tar.gz\n",
  ],
  [
    "replacement",
    'v=banana; echo ${v/a/o} ${v//a} ${v/#b/B} ${v/%a/!} ${v//[bn]/<&>} "${v/a/\\&}"',
    "bonana bnn Banana banan! <b>a<n>a<n>a b&nana\n",
  ],
  ["an anchor may come from a variable", 'v=aba p=#a; echo ${v/$p/x} ${v/"$p"/x}', "xba aba\n"],
  ["slices count characters", "v=héllo; echo ${#v} ${v:1:2} ${v: -2} ${v:1:-1}", "5 él lo éll\n"],
  ["slices count bytes in the C locale", "v=héllo; LC_ALL=C; echo ${#v} ${v:3}", "6 llo\n"],
  [
    "a slice that ends before it starts is an error",
    "v=abc; echo ${v:2:-2}\necho $?",
    "1\n",
    { stderr: "42sh: line 1: -2: substring expression < 0\n" },
  ],
  ["invalid bytes pass through", "v=$'a\\xffé'; printf '%s' \"${#v}${v^^}\" | od -An -tx1", " 33 41 ff c3 89\n"],
  ["slices of the parameters include $0", "set -- a b c; echo ${@:0:2} / ${@: -2} / ${*:2:1}", "42sh a / b c / b\n"],
  ["case changes", "v=élan; echo ${v^} ${v^^} ${v^^[an]} ${v@U} ${v~~}", "Élan ÉLAN élAN ÉLAN ÉLAN\n"],
  [
    "indirection",
    "a=(x y); p='a[1]' q='a[@]' n=2; set -- one two; printf '[%s]' ${!p} \"${!q}\" ${!n} ${!#}",
    "[y][x][y][two][two]",
  ],
  [
    "bad indirection",
    "p='no good'; echo ${!p}\necho ${!unset}",
    "",
    {
      status: 1,
      stderr: "42sh: line 1: no good: invalid variable name\n42sh: line 2: unset: invalid indirect expansion\n",
    },
  ],
  ["names by prefix", "zz1=1 zz2=; declare zz3; echo ${!zz@}", "zz1 zz2\n"],
  [
    "transformations",
    'v="it\'s"; declare -ai n=(1 2); e=\'a\\tb\'; echo ${v@Q} "${n[@]@A}" ${n@a} "${e@E}" "${n[@]@K}"',
    '\'it\'\\\'\'s\' declare -ai n=([0]="1" [1]="2") ai a\tb 0 "1" 1 "2"\n',
  ],
  [
    "a bad substitution abandons the line only",
    "echo ${a b}; echo same\necho next",
    "next\n",
    { stderr: "42sh: line 1: ${a b}: bad substitution\n" },
  ],
  [
    "set -u spares empty arrays",
    'set -u; a=(); echo "${a[@]}$*" ok; echo $missing',
    "ok\n",
    { via: "file", status: 1, stderr: "script: line 1: missing: unbound variable\n" },
  ],
]);

cases("tildes and braces", [
  [
    "tildes in words and assignments",
    'HOME=/h; p=~:~/b:a~; echo ~ ~/x "~" a~ $p k=~',
    "/h /h/x ~ a~ /h:/h/b:a~ k=/h\n",
  ],
  ["a home with a blank is not split", "HOME='/a b'; printf '[%s]' ~/c", "[/a b/c]"],
  ["the directory stack", "cd /; pushd /tmp >/dev/null; echo ~0 ~1 ~- ~+ ~9", "/tmp / / /tmp ~9\n"],
  [
    "lists and ranges",
    "echo {a,b{1,2}}. {5..1..2} {08..10} {x..z} {-1..1}",
    "a. b1. b2. 5 3 1 08 09 10 x y z -1 0 1\n",
  ],
  ["what is not a list stays", 'echo {a} {} {a..1} "{a,b}" \\{a,b} {a,b', "{a} {} {a..1} {a,b} {a,b} {a,b\n"],
  ["a spare brace can close a list", "echo {a}b,c}", "a}b c\n"],
  ["braces come before parameters", "v=1 vx=2; echo {$v,y}x", "2 yx\n"],
  ["set +B", "set +B; echo {a,b}", "{a,b}\n"],
  ["a dollar as an alternative", "x=1 y=2; echo {$,a}{x,y}", "1 2 ax ay\n"],
  ["a tilde after an anchor is text", "HOME=/h; p='~/a~'; echo ${p/#~/$HOME} ${p/%~/x}", "/h/a~ ~/ax\n"],
  ["a tilde in a key is text", "declare -A m=(~ 1); m[~/a]=2; echo ${m['~']} ${m['~/a']} ${m[~]}", "1 2 1\n"],
]);

cases("pathnames", [
  ["quoted parts are literal", "touch a1 a2 'a*'; echo a? \"a\"* a\"*\" 'a?'", "a* a1 a2 a* a1 a2 a* a?\n"],
  ["an unquoted variable is a pattern", "touch x.c; p='*.c'; echo $p \"$p\"", "x.c *.c\n"],
  [
    "nullglob and failglob",
    "shopt -s nullglob; echo [ none* ]; shopt -s failglob; echo none*\necho $?",
    "[ ]\n1\n",
    { stderr: "42sh: line 1: no match: none*\n" },
  ],
  ["GLOBIGNORE shows dot files", "touch .a b c; GLOBIGNORE=c; echo *", ".a b\n"],
]);

cases("substitutions", [
  ["trailing newlines go", "v=$(printf 'a\\n\\nb\\n\\n'); echo \"[$v]\"", "[a\n\nb]\n"],
  [
    "a NUL is dropped with a warning",
    "v=$(printf 'a\\0b'); echo $v",
    "ab\n",
    { stderr: "42sh: line 1: warning: command substitution: ignored null byte in input\n" },
  ],
  [
    "builtins and programs keep their order",
    "echo $(echo 1; env echo 2; echo 3; (echo 4; env echo 5); echo 6)",
    "1 2 3 4 5 6\n",
  ],
  ["standard error can be captured", "f() { echo e >&2; echo o; }; v=$(f 2>&1); echo $v", "e o\n"],
  ["more than a pipe holds", "v=$(printf '%200000s' a; head -c 200000 /dev/zero | tr '\\0' b); echo ${#v}", "400000\n"],
  ["a file is read without a command", "echo text >f; echo $(<f) `<f`", "text text\n"],
  ["the status is that of the last substitution", "a=$(exit 3) b=$(exit 4); echo $?", "4\n"],
  [
    "process substitution lasts for its command",
    'f() { cat "$1"; }; f <(echo in); echo <(:); test -e /dev/fd/63 || echo closed',
    "in\n/dev/fd/63\nclosed\n",
  ],
  [
    "<( ) of one command has a process and a status",
    "for c in 1 2; do : <(false); wait $!; echo $?; cat <(sh -c 'echo a; exit 3'); wait $!; echo $?; done",
    "1\na\n3\n1\na\n3\n",
  ],
  [
    "<( ) of one command changes nothing outside",
    "cat <(echo $((n = 5)) $BASH_SUBSHELL) <(printf -v z 1); echo ${n-no} ${z-no}",
    "5 1\nno no\n",
  ],
  ["<( ) may print more than a pipe holds", "wc -c < <(printf %200000s x)", "200000\n"],
]);
