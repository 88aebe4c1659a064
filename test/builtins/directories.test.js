import { cases } from "../support/shell.js";

cases(
  "cd and pwd",
  [
    [
      ".. undoes a link unless -P is given",
      "mkdir -p a/b; ln -s a/b l; cd l; pwd; (pwd -P); cd ..; pwd; cd -P l; pwd; cd -P ..; pwd",
      "<dir>/l\n<dir>/a/b\n<dir>\n<dir>/a/b\n<dir>/a\n",
    ],
    [
      "set -P is the default for both",
      "mkdir a; ln -s a l; cd l; set -P; pwd; pwd -L; cd ../l; echo $PWD",
      "<dir>/a\n<dir>/l\n<dir>/a\n",
    ],
    ["- goes back and says where", "mkdir a; cd a; cd -; echo $OLDPWD", "<dir>\n<dir>/a\n"],
    ["no operand means HOME, and an empty one stays", "mkdir h; HOME=$PWD/h; cd; cd ''; pwd", "<dir>/h\n"],
    [
      "HOME and OLDPWD must be set",
      "unset HOME OLDPWD; cd; cd -",
      "",
      { status: 1, stderr: "42sh: line 1: cd: HOME not set\n42sh: line 1: cd: OLDPWD not set\n" },
    ],
    ["slashes and dots are tidied", "cd //; pwd; cd ///usr/./../usr//; pwd; cd /..; pwd", "//\n/usr\n/\n"],
    [
      "what .. undoes must exist",
      String.raw`: >f; cd no/..; cd f/..; cd f; cd $'a\nb'; cd a b`,
      "",
      {
        status: 1,
        stderr:
          "42sh: line 1: cd: no/..: No such file or directory\n42sh: line 1: cd: f/..: Not a directory\n42sh: line 1: cd: f: Not a directory\n42sh: line 1: cd: $'a\\nb': No such file or directory\n42sh: line 1: cd: too many arguments\n",
      },
    ],
    ["a path that only the system can follow", "mkdir -p a/b a/c; ln -s a/b l; cd l/../c; pwd", "<dir>/a/c\n"],
    [
      "POSIX mode does not try that",
      "mkdir -p a/b a/c; ln -s a/b l; set -o posix; cd l/../c",
      "",
      { status: 1, stderr: "42sh: line 1: cd: l/../c: No such file or directory\n" },
    ],
    [
      "CDPATH prints unless its entry is empty",
      "mkdir -p p/x p/y y; top=$PWD; CDPATH=:$top/p; cd x; cd $top; cd y; pwd; cd $top; cd ./x",
      "<dir>/p/x\n<dir>/y\n",
      { status: 1, stderr: "42sh: line 1: cd: ./x: No such file or directory\n" },
    ],
    ["cdable_vars", "mkdir a; v=$PWD/a; shopt -s cdable_vars; cd v; pwd", "<dir>/a\n<dir>/a\n"],
    ["pwd does not trust PWD", "PWD=/nowhere; pwd; cd /; echo $OLDPWD", "<dir>\n/nowhere\n"],
    [
      "a read-only PWD fails, but the folder changes",
      "readonly PWD; cd /; echo $?; pwd",
      "1\n/\n",
      { stderr: "42sh: line 1: PWD: readonly variable\n" },
    ],
    [
      "a deleted folder can be left",
      "mkdir a; cd a; rmdir ../a; pwd; (pwd -P); cd ..; pwd",
      "<dir>/a\n<dir>\n",
      {
        stderr:
          "pwd: error retrieving current directory: getcwd: cannot access parent directories: No such file or directory\n",
      },
    ],
    [
      "restricted mode",
      "set -r; cd /; pushd /",
      "",
      { status: 1, stderr: "42sh: line 1: cd: restricted\n42sh: line 1: pushd: restricted\n" },
    ],
    ["a subshell's change is undone", "(cd /; pushd /usr); x=$(cd /; pwd); echo $x; dirs -l", "/usr /\n/\n<dir>\n"],
    [
      "cdspell mends a slip at a prompt",
      "mkdir -p alpha/beta; shopt -s cdspell; cd aplha/bet; pwd",
      "alpha/beta\n<dir>/alpha/beta\n",
      { flags: ["--norc", "-i"], stderr: undefined },
    ],
  ],
  { stderr: "" },
);

cases(
  "the folder stack",
  [
    [
      "pushd swaps and rotates",
      "cd /; pushd /usr; pushd /etc; pushd; pushd +2; pushd -0; pwd",
      "/usr /\n/etc /usr /\n/usr /etc /\n/ /usr /etc\n/etc / /usr\n/etc\n",
    ],
    [
      "popd drops any entry",
      "cd /; for d in /usr /etc /dev /tmp; do pushd $d; done >&2 2>/dev/null; popd +1; popd -0; popd -n; popd; pwd",
      "/tmp /etc /usr /\n/tmp /etc /usr\n/tmp /usr\n/usr\n/usr\n",
      { stderr: "/usr /\n/etc /usr /\n/dev /etc /usr /\n/tmp /dev /etc /usr /\n" },
    ],
    [
      "-n leaves the folder alone",
      "cd /; pushd -n /usr; pushd -n nowhere; pushd -n +1; dirs; pwd",
      "/ /usr\n/ nowhere /usr\n/ /usr /\n/\n",
    ],
    [
      "dirs has several forms",
      "mkdir a; HOME=$PWD; pushd a; dirs -l; dirs -p; dirs -v; dirs +1; dirs -v -1; dirs -c; dirs",
      "~/a ~\n<dir>/a <dir>\n~/a\n~\n 0  ~/a\n 1  ~\n~\n 0  ~/a\n~/a\n",
    ],
    [
      "a failed change keeps the stack",
      "cd /; pushd nowhere; pushd -n nowhere; popd; dirs",
      "/ nowhere\n/ nowhere\n",
      {
        stderr:
          "42sh: line 1: pushd: nowhere: No such file or directory\n42sh: line 1: popd: nowhere: No such file or directory\n",
      },
    ],
    [
      "an empty stack",
      "pushd; popd; pushd +1; dirs +1",
      "",
      {
        status: 1,
        stderr:
          "42sh: line 1: pushd: no other directory\n42sh: line 1: popd: directory stack empty\n42sh: line 1: pushd: directory stack empty\n42sh: line 1: dirs: directory stack empty\n",
      },
    ],
    [
      "bad positions",
      "cd /; pushd /; pushd +2; popd -2; dirs +2; dirs -x; popd x; dirs x",
      "/ /\n",
      {
        status: 2,
        stderr:
          "42sh: line 1: pushd: +2: directory stack index out of range\n42sh: line 1: popd: -2: directory stack index out of range\n42sh: line 1: dirs: 2: directory stack index out of range\n42sh: line 1: dirs: -x: invalid number\ndirs: usage: dirs [-clpv] [+N] [-N]\n42sh: line 1: popd: x: invalid argument\npopd: usage: popd [-n] [+N | -N]\n42sh: line 1: dirs: x: invalid option\ndirs: usage: dirs [-clpv] [+N] [-N]\n",
      },
    ],
    ["DIRSTACK and tildes follow", 'cd /; pushd /usr; echo "${DIRSTACK[@]}" ~1 ~-1', "/usr /\n/usr / / /usr\n"],
  ],
  { stderr: "" },
);
