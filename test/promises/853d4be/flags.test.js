/** Every flag, variable and extra builtin in the release's manual does what it did. These rows are never to be changed. */
import { cases } from "../../support/shell.js";

const ours = (title, rows, shared) => cases(`release 853d4be: ${title}`, rows, { bash: false, ...shared });

const LETTERS = {
  a: "allexport",
  b: "notify",
  e: "errexit",
  f: "noglob",
  h: "hashall",
  k: "keyword",
  m: "monitor",
  p: "privileged",
  t: "onecmd",
  u: "nounset",
  v: "verbose",
  x: "xtrace",
  B: "braceexpand",
  C: "noclobber",
  E: "errtrace",
  H: "histexpand",
  P: "physical",
  T: "functrace",
};

ours(
  "the flags of set",
  Object.entries(LETTERS).map(([letter, option]) => [
    `-${letter}`,
    `for flag in -${letter} +${letter} '-o ${option}' '+o ${option}'; do
       42sh $flag -c '[[ -o ${option} ]] && printf 1 || printf 0'; done`,
    "1010",
  ]),
);

ours(
  "flags",
  [
    ["a file", "42sh job a b", "job a b\n"],
    ["a file on PATH", "mkdir d; mv job d; PATH=$PWD/d:$PATH 42sh job a", /job a\n$/],
    ["-c", "42sh -c 'echo $0 $@' name a b", "name a b\n"],
    ["-s", "42sh -s a b <job", "42sh a b\n"],
    ["-- and -", "cp job ./-x; 42sh -- -x a; 42sh - -x b", "-x a\n-x b\n"],
    ["-i", "42sh -ic '[[ $- == *i* ]] && echo yes'", "rc\nyes\n"],
    ["-l and --login", "42sh -lc 'shopt -q login_shell' && 42sh --login -c :", "profile\nprofile\n"],
    ["a name with a dash", "(exec -a -42sh 42sh -c :)", "profile\n"],
    ["-r and --restricted", "42sh -rc 'cd /'; echo $?; 42sh --restricted -c 'cd /'; echo $?", "1\n1\n"],
    ["a restricted name", "for name in r42sh rbash; do (exec -a $name 42sh -c 'cd /'); echo $?; done", "1\n1\n"],
    ["-n", "42sh -n job; echo $?; 42sh -nc if; echo $?", "0\n2\n"],
    [
      "-O and +O",
      "42sh -O extglob +O sourcepath -c 'shopt -p extglob sourcepath; :'",
      "shopt -s extglob\nshopt -u sourcepath\n",
    ],
    [
      "-o and -O alone",
      "42sh -o </dev/null | grep ^errexit; 42sh +O </dev/null | grep ' extglob'",
      /^errexit\s+off\nshopt -u extglob\n$/,
    ],
    ["--posix", "42sh --posix -c 'shopt -po posix'", "set -o posix\n"],
    ["--norc and --noprofile", "42sh --norc -ic 'echo a'; 42sh --noprofile -lc 'echo b'", "a\nb\n"],
    ["--rcfile and --init-file", "42sh --rcfile job -ic : x; 42sh --init-file job -ic : y", "x\ny\n"],
    ["--noediting", "42sh --norc --noediting -ic 'shopt -po emacs; :'", "set +o emacs\n"],
    ["--verbose", "42sh --verbose job 2>&1", "echo $0 $@\njob\n"],
    ["--debugger", "42sh --debugger -c 'shopt -p extdebug'", "shopt -s extdebug\n"],
    ["-D and --dump-strings", `for flag in -D --dump-strings; do 42sh $flag -c 'echo $"a b"'; done`, '"a b"\n"a b"\n'],
    ["--dump-po-strings", `echo 'echo $"a b"' >job; 42sh --dump-po-strings job`, '#: job:1\nmsgid "a b"\nmsgstr ""\n'],
    ["--pretty-print", "echo 'if a;then b;fi' >job; 42sh --pretty-print job", /^if a; then\n {4}b;?\nfi\n/],
    [
      "--dialect",
      "42sh --dialect ush -c 'type -t nice'; 42sh --dialect=shellby -c 'type -t env'",
      "builtin\nbuiltin\n",
    ],
    ["--explain", "42sh --explain -c 'if a then b; fi' 2>&1 | grep -c ^hint:", "1\n"],
    ["--profile", "42sh --profile job 2>&1 | head -n 2", /^job\nProfile of job: /],
    ["--profile=file", "42sh --profile=out job; grep -c speedscope out", "job\n1\n"],
    ["--ast-print", "42sh --ast-print job; head -c 4 ast.png | tail -c 3", "job\nPNG"],
    ["--help", "42sh --help | grep -c -e --norc", "1\n"],
    ["--version", "42sh --version; bash --version", /^42sh \d+\.\d+\.\d+\n.*version 5\.2\./],
    ["a long option after a short one", "42sh -e --posix -c 'shopt -po posix'", "set -o posix\n"],
    ["the statuses", "for c in if ./job no-such 'kill $$'; do 42sh -c \"$c\"; echo $?; done", "2\n126\n127\n143\n"],
  ],
  { files: { job: "echo $0 $@\n", ".42shrc": "echo rc", ".42sh_profile": "echo profile" } },
);

ours("variables and options", [
  ["BASH_ENV", "echo 'echo env' >rc; BASH_ENV=./rc 42sh -c :", "env\n"],
  ["ENV", "echo 'echo env' >rc; ENV=./rc 42sh --posix -ic :", "env\n"],
  ["BASH_VERSION", "echo ${BASH_VERSION::3} ${BASH_VERSINFO[@]::2}", "5.2 5 2\n"],
  ["SH42_FORK", "SH42_FORK=always 42sh -c 'p=$(: | sh -c \"echo \\$PPID\"); echo $((p != $$))'", "1\n"],
  [
    "SH42_AST_FILE",
    "for f in svg dot json; do SH42_AST_FILE=t.$f 42sh --ast-print -nc a; done; grep -c '<svg' t.svg; grep -c digraph t.dot; grep -c SimpleCommand t.json",
    "1\n1\n1\n",
  ],
  ["shopt ast_print", "42sh -c $'shopt -s ast_print\\n:'; ls", "ast.png\n"],
  ["shopt explain", "42sh -c $'shopt -s explain\\nif a then b; fi' 2>&1 | grep -c ^hint:", "1\n"],
]);

ours("the dialects", [
  ["setenv and unsetenv", "setenv A 1; printenv A; unsetenv A; echo ${A-gone}", "1\ngone\n"],
  ["where", "where cd", "cd is a shell built-in\n"],
  ["quit", "false; quit; echo on", ""],
  ["quit with a status", "quit 3", "", { status: 3 }],
  [
    "they give way to programs",
    "printf '#!/bin/sh\\necho mine' >where; chmod +x where; PATH=$PWD:$PATH; where cd",
    "mine\n",
  ],
  [">>&", "echo a >f; { echo b; echo c >&2; } >>& f; cat f", "a\nb\nc\n"],
  ["/dev/stderr is not opened anew", "{ echo a >&2; echo b >/dev/stderr; } 2>f; cat f", "a\nb\n"],
  ["nice", "nice +19 /usr/bin/nice", "19\n", { name: "ush" }],
  [">& in ush", "ls no-such >& 2; wc -l <2", "1\n", { name: "ush" }],
  ["alias in ish", "alias hi echo hello\nhi you; /usr/bin/printenv HOME; :", "hello you\n", { name: "ish" }],
  ["env in shellby", "setenv A 1; env | grep ^A=; false; exit", "A=1\n", { name: "shellby" }],
]);
