import { cases } from "../support/shell.js";

cases(
  "test",
  [
    [
      "the count of arguments decides",
      `t() { test "$@"; printf $?; }; t; t ''; t -n; t ! ''; t ! !; t -z ''; t = = =; t ! = !; t '(' '' ')'; t ! -z a; t -a -a -a; t '' -o a; t ! a = b; t '(' -z a ')'; t ! '' -a ''`,
      "110010001000010",
    ],
    [
      "precedence",
      `t() { test "$@"; printf $?; }; t a -o '' -a ''; t '(' a -o '' ')' -a ''; t ! a = a -o b = b; t ! ! ! a -a a; t -n a -a -z ''; t a -a -n`,
      "010100",
    ],
    [
      "integers have 64 bits",
      `t() { [ "$@" ]; printf $?; }; t 9007199254740993 -gt 9007199254740992; t ' 1 ' -eq +1; t 010 -eq 10; t -0 -eq 0; t -2 -le -2; t 1 -ne 1; t 2 -ge 3`,
      "0000011",
    ],
    [
      "strings compare by bytes",
      String.raw`[ B \< a ]; echo $?; [ a \> a ]; echo $?; [ a == 'a*' ]; echo $?`,
      "0\n1\n1\n",
    ],
    [
      "results of arithmetic compare as text too",
      'n=$((1 + 1)); [ $n = 2 ] && [ "$n" != 02 ] && [ $n ] && [ -n $n ] && echo ok',
      "ok\n",
    ],
    [
      "one place sees changing operands",
      "for v in 1 '' '1 -eq 2 -o 1' x; do [ $v -eq 1 ]; echo $?; done",
      "0\n2\n0\n2\n",
      { stderr: "42sh: line 1: [: -eq: unary operator expected\n42sh: line 1: [: x: integer expression expected\n" },
    ],
    [
      "a negated place too",
      `for v in a '' = -a; do [ ! "$v" ]; printf $?; [ ! -z "$v" ]; printf $?; [ ! "$v" a ] 2>&-; printf $?; [ ! "$v" = a ]; echo $?; done`,
      "1021\n0120\n1010\n1000\n",
    ],
    [
      "kinds of file",
      `mkdir d; : >e; echo >f; mkfifo p; ln -s f l; ln -s no b; for o in e f d p h s c; do printf "$o:"; for n in d e f p l b /dev/null ''; do [ -$o "$n" ] && printf " $n"; done; echo; done`,
      "e: d e f p l /dev/null\nf: e f l\nd: d\np: p\nh: l b\ns: d f l\nc: /dev/null\n",
    ],
    [
      "modes and owners",
      ': >f; mkdir d; chmod u+s f; chmod g+s,+t d; for o in u g k x O G; do [ -$o f ]; printf $?; [ -$o d ]; printf "$? "; done',
      "01 10 10 10 00 00 ",
    ],
    [
      "comparing files",
      `touch -d 2001-01-01 a; touch -d '2001-01-01 00:00:00.5' b; ln a c; t() { [ "$@" ]; printf $?; }; t b -nt a; t a -ot b; t a -nt a; t a -nt no; t no -ot a; t no -nt no; t a -ef c; t a -ef b`,
      "00100101",
    ],
    ["-N", "touch -d 2001-01-01 f; [ -N f ]; echo $?; touch -m f; [ -N f ]; echo $?", "1\n0\n"],
    [
      "variables and options",
      `a=([1]=x); e=; declare -n r=e; t() { [ "$@" ]; printf $?; }; t -v e; t -v u; t -v a; t -v 'a[1]'; t -R r; t -R e; t -o braceexpand; t -o errexit; t -o nosuch`,
      "011001011",
    ],
    [
      "captured output is a pipe and no terminal",
      "echo $([ -t 1 ]; echo $?; [ -p /dev/stdout ]; echo $?; [ -t x ]; echo $?)",
      "1 0 1\n",
    ],
    [
      "malformed expressions",
      "[ a; [ a b ]; [ a b c ]; [ a = b c ]; [ a = b -z c ]; [ a = b -a ]; [ '(' a = b -a c ]; test '(' a = b -a c; test 1 -lt 99999999999999999999",
      "",
      {
        status: 2,
        stderr:
          "42sh: line 1: [: missing `]'\n42sh: line 1: [: a: unary operator expected\n42sh: line 1: [: b: binary operator expected\n42sh: line 1: [: too many arguments\n42sh: line 1: [: syntax error: `-z' unexpected\n42sh: line 1: [: argument expected\n42sh: line 1: [: `)' expected, found ]\n42sh: line 1: test: `)' expected\n42sh: line 1: test: 99999999999999999999: integer expression expected\n",
      },
    ],
  ],
  { stderr: "" },
);
