import { cases } from "../support/shell.js";

cases(
  "alias",
  [
    [
      "listing is sorted and quoted",
      `alias b="it's" a='x y' c=; alias -- -d=1; alias; alias b`,
      "alias -- -d='1'\nalias a='x y'\nalias b='it'\\''s'\nalias c=''\nalias b='it'\\''s'\n",
    ],
    [
      "POSIX mode leaves out the word unless -p is given",
      "set -o posix; alias a=b; alias; alias -p",
      "a='b'\nalias a='b'\n",
    ],
    [
      "bad and unknown names",
      "alias 'a b=c' a/b=c ok=1 nope; echo $?; alias",
      "1\nalias ok='1'\n",
      {
        stderr:
          "42sh: line 1: alias: `a b': invalid alias name\n42sh: line 1: alias: `a/b': invalid alias name\n42sh: line 1: alias: nope: not found\n",
      },
    ],
    [
      "unalias",
      "alias a=1 b=2 c=3; unalias a nope; echo $?; alias; unalias -a; alias; unalias",
      "1\nalias b='2'\nalias c='3'\n",
      { status: 2, stderr: "42sh: line 1: unalias: nope: not found\nunalias: usage: unalias [-a] name [name ...]\n" },
    ],
    ["shellby lists bare", "alias a='b c'; alias; alias a", "a='b c'\na='b c'\n", { name: "shellby" }],
    [
      "ish follows csh",
      "alias b 'x y'; alias a z; alias; alias b; unalias b; unalias b; alias b",
      "a\tz\nb\tx y\nx y\n",
      { name: "ish" },
    ],
  ],
  { stderr: "" },
);

cases(
  "hash",
  [
    [
      "running a program counts a hit",
      "mkdir b; echo : >b/p; chmod +x b/p; PATH=$PWD/b; hash; hash p; hash; p; p; hash",
      "hash: hash table empty\nhits\tcommand\n   0\t<dir>/b/p\nhits\tcommand\n   2\t<dir>/b/p\n",
    ],
    [
      "-p, -t and -l",
      "hash -p /x/a a; hash -p '/x/b c' b; hash -t a; hash -t a b; hash -lt a; hash -l",
      "/x/a\na\t/x/a\nb\t/x/b c\nbuiltin hash -p /x/a a\nbuiltin hash -p '/x/b c' b\nbuiltin hash -p /x/a a\n",
    ],
    [
      "-d and -r forget",
      "hash -p /x a b; hash -d a; hash -t a; hash -d a; hash -r; hash",
      "hash: hash table empty\n",
      { stderr: "bash: line 1: hash: a: not found\nbash: line 1: hash: a: not found\n" },
    ],
    [
      "builtins, functions and paths are passed over",
      "f() { :; }; hash cd f ./x; echo $?; hash; hash nosuch",
      "0\nhash: hash table empty\n",
      { status: 1, stderr: "bash: line 1: hash: nosuch: not found\n" },
    ],
    ["assigning PATH empties the table", "hash -p /x a; PATH=$PATH; hash", "hash: hash table empty\n"],
    [
      "misuse",
      "hash -t; hash -p / a; set +h; hash",
      "",
      {
        status: 1,
        stderr:
          "bash: line 1: hash: -t: option requires an argument\nbash: line 1: hash: /: Is a directory\nbash: line 1: hash: hashing disabled\n",
      },
    ],
    [
      "restricted mode",
      "set -r; hash -p /bin/sh a; hash -p nosuch a",
      "",
      { status: 1, stderr: "bash: line 1: hash: /bin/sh: restricted\nbash: line 1: hash: nosuch: not found\n" },
    ],
  ],
  { stderr: "", name: "bash" },
);

cases(
  "type",
  [
    [
      "each kind",
      "shopt -s expand_aliases; alias a='b c'; f() { echo; }; type a if f cd; type -t a if f cd sh",
      "a is aliased to `b c'\nif is a shell keyword\nf is a function\nf () \n{ \n    echo\n}\ncd is a shell builtin\nalias\nkeyword\nfunction\nbuiltin\nfile\n",
    ],
    [
      "-a lists every meaning",
      "mkdir b c; : >b/cd >c/cd; chmod +x ?/cd; PATH=b:c; cd() { :; }; type -a cd; type -at cd; type -ap cd; type -af cd",
      "cd is a function\ncd () \n{ \n    :\n}\ncd is a shell builtin\ncd is b/cd\ncd is c/cd\nfunction\nbuiltin\nfile\nfile\nb/cd\nc/cd\ncd is a shell builtin\ncd is b/cd\ncd is c/cd\n",
    ],
    [
      "-p and -P",
      "mkdir b; : >b/cd >b/p; chmod +x b/*; PATH=$PWD/b; type -p cd; echo $?; type -P cd; type -p p; type -P if; echo $?",
      "0\n<dir>/b/cd\n<dir>/b/p\n1\n",
    ],
    ["a hashed program", "hash -p /x/y z; type z; type -t z; type -p z", "z is hashed (/x/y)\nfile\n/x/y\n"],
    [
      "a path must be an executable file",
      ": >f >x; chmod +x x; type ./x ./f /; type -t ./f",
      "./x is ./x\n",
      { status: 1, stderr: "bash: line 1: type: ./f: not found\nbash: line 1: type: /: not found\n" },
    ],
    [
      "aliases count only while they expand",
      "alias a=b; type a",
      "",
      { status: 1, stderr: "bash: line 1: type: a: not found\n" },
    ],
    [
      "POSIX mode names the special builtins",
      "set -o posix; type set cd",
      "set is a special shell builtin\ncd is a shell builtin\n",
    ],
    ["old long options", "type -type cd; type --all if", "builtin\nif is a shell keyword\n"],
    [
      "command -v and -V",
      "mkdir b; : >b/p; chmod +x b/p; PATH=b; shopt -s expand_aliases; alias a=b; command -v a if cd p; command -V p",
      "alias a='b'\nif\ncd\nb/p\np is <dir>/b/p\n",
    ],
  ],
  { stderr: "", name: "bash" },
);

cases(
  "enable",
  [
    [
      "a builtin can be hidden and restored",
      "f() { echo --version; }; f; enable -n echo; type -t echo; enable -n; enable echo; type -t echo",
      "--version\nfile\nenable -n echo\nbuiltin\n",
    ],
    [
      "listings",
      "enable -n times; enable -s | head -n 3; enable -a | grep times; enable -ns",
      "enable .\nenable :\nenable break\nenable -n times\nenable -n times\n",
    ],
    [
      "unknown names",
      "enable nope; enable -d cd",
      "",
      {
        status: 1,
        stderr: "bash: line 1: enable: nope: not a shell builtin\nbash: line 1: enable: cd: not dynamically loaded\n",
      },
    ],
    [
      "restricted mode cannot restore one",
      "enable -n cd; set -r; enable cd",
      "",
      { status: 1, stderr: "bash: line 1: enable: restricted\n" },
    ],
    ["-f is refused in words", "enable -f x.so x", "", { status: 2, stderr: /cannot be loaded/, bash: false }],
  ],
  { stderr: "", name: "bash" },
);

cases(
  "help",
  [
    [
      "-s gives the synopsis",
      "help -s cd 'pu*' whi",
      "cd: cd [-L|[-P [-e]] [-@]] [dir]\npushd: pushd [-n] [+N | -N | dir]\nwhile: while COMMANDS; do COMMANDS-2; done\n",
    ],
    [
      "patterns",
      "help -s 'read*'",
      "Shell commands matching keyword `read*'\n\nread: read [-ers] [-a array] [-d delim] [-i text] [-n nchars] [-N nchars] [-p prompt] [-t timeout] [-u fd] [name ...]\nreadarray: readarray [-d delim] [-n count] [-O origin] [-s count] [-t] [-u fd] [-C callback] [-c quantum] [array]\nreadonly: readonly [-aAf] [name[=value] ...] or readonly -p\n",
    ],
    [
      "an unknown topic",
      "help nosuch",
      "",
      {
        status: 1,
        stderr:
          "bash: line 1: help: no help topics match `nosuch'.  Try `help help' or `man -k nosuch' or `info nosuch'.\n",
      },
    ],
    [
      "every builtin has a text",
      'for b in $(compgen -b); do help -d "$b" | grep -qF -- "$b - " || echo $b; done',
      "",
      { name: "42sh" },
    ],
    ["--help shows it", "cd --help", /^cd: cd \[-L.*\n {4}Change the/, { status: 2 }],
    ["the overview marks what is off", "enable -n times; help", /\*times/],
  ],
  { stderr: "", name: "bash" },
);
