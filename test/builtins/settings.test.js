import { cases } from "../support/shell.js";

cases(
  "set",
  [
    ["flags, names and parameters mix", 'set -fu -o pipefail +B a -b; echo $- "$@"; [ -o pipefail ]', "fhuc a -b\n"],
    [
      "o takes the next word from within a group",
      "set -euo pipefail x; echo $- $1 $SHELLOPTS",
      "ehuBc x braceexpand:errexit:hashall:interactive-comments:nounset:pipefail\n",
    ],
    [
      "-- clears the parameters, and - keeps them",
      "set a b; set -; echo $#; set +; echo $#; set - -x; echo $1; set --; echo $#",
      "2\n2\n-x\n0\n",
    ],
    [
      "a bad flag changes nothing",
      "set -fZ a; echo $? $- $#",
      "2 hBc 0\n",
      {
        stderr:
          "42sh: line 1: set: -Z: invalid option\nset: usage: set [-abefhkmnptuvxBCEHPT] [-o option-name] [--] [-] [arg ...]\n",
      },
    ],
    [
      "a bad name stops there",
      "set -f -o nope -u; echo $? $-",
      "2 fhBc\n",
      { stderr: "42sh: line 1: set: nope: invalid option name\n" },
    ],
    [
      "listings",
      "set -o | head -n 2; set +o | tail -n 2; set -o -f | sed -n 15p",
      "allexport      \toff\nbraceexpand    \ton\nset +o vi\nset +o xtrace\nnoexec         \toff\n",
    ],
    ["+o can be read back", 'saved=$(set +o); set -fC; eval "$saved"; echo $-', "hBc\n"],
    [
      "variables are listed quoted",
      String.raw`zz1='a b' zz2=(1) zz3=$'\n' zz4=; set | grep ^zz`,
      "zz1='a b'\nzz2=([0]=\"1\")\nzz3=$'\\n'\nzz4=\n",
    ],
    [
      "restricted mode cannot be left",
      "set -r; set +r; echo $? $-",
      "1 hrBc\n",
      {
        stderr:
          "42sh: line 1: set: +r: invalid option\nset: usage: set [-abefhkmnptuvxBCEHPT] [-o option-name] [--] [-] [arg ...]\n",
      },
    ],
    [
      "an error ends a POSIX shell",
      "set -o posix; set -o nope; echo no",
      "",
      { status: 2, stderr: "42sh: line 1: set: nope: invalid option name\n" },
    ],
  ],
  { stderr: "" },
);

cases(
  "shift",
  [
    ["by one or by a count", 'set a b c d; shift; shift 2; shift 0; shift -- 0; echo "$@"', "d\n"],
    [
      "too far changes nothing",
      "set a; shift 2; echo $? $1; shopt -s shift_verbose; shift 2; shift; shift",
      "1 a\n",
      {
        status: 1,
        stderr: "42sh: line 1: shift: 2: shift count out of range\n42sh: line 1: shift: shift count out of range\n",
      },
    ],
    [
      "bad counts",
      "shift -1; shift x; echo $?",
      "1\n",
      {
        stderr:
          "42sh: line 1: shift: -1: shift count out of range\n42sh: line 1: shift: x: numeric argument required\n",
      },
    ],
    [
      "too many arguments abandon the command",
      "shift 1 2; echo no",
      "",
      { status: 1, stderr: "42sh: line 1: shift: too many arguments\n" },
    ],
  ],
  { stderr: "" },
);

cases(
  "shopt",
  [
    [
      "setting and asking",
      "shopt -s dotglob; shopt dotglob extglob; echo $?; shopt -q dotglob; echo $?; shopt -p dotglob extglob",
      "dotglob        \ton\nextglob        \toff\n1\n0\nshopt -s dotglob\nshopt -u extglob\n",
      { status: 1 },
    ],
    [
      "listing by state",
      "shopt -s | head -n 2; shopt -pu | head -n 2; shopt -q",
      "checkwinsize   \ton\ncmdhist        \ton\nshopt -u autocd\nshopt -u assoc_expand_once\n",
    ],
    [
      "-o reaches the options of set",
      "shopt -so noglob; echo $-; shopt -o noglob; shopt -po noglob errexit",
      "fhBc\nnoglob         \ton\nset -o noglob\nset +o errexit\n",
      { status: 1 },
    ],
    [
      "unknown names",
      "shopt -s nope dotglob; echo $?; shopt -q dotglob; echo $?; shopt -o nope; shopt -su x",
      "1\n0\n",
      {
        status: 1,
        stderr:
          "bash: line 1: shopt: nope: invalid shell option name\nbash: line 1: shopt: nope: invalid option name\nbash: line 1: shopt: cannot set and unset shell options simultaneously\n",
      },
    ],
    ["some options only report", "shopt -s login_shell; shopt login_shell", "login_shell    \toff\n", { status: 1 }],
    [
      "compatibility levels exclude each other",
      "shopt -s compat43 compat44; shopt compat43 compat44; echo $BASH_COMPAT",
      "compat43       \toff\ncompat44       \ton\n44\n",
    ],
  ],
  { stderr: "", name: "bash" },
);

cases(
  "getopts",
  [
    [
      "groups, values and the end",
      'set -- -ab x -bc -- -a; while getopts ab: o; do echo "$o ${OPTARG-unset} $OPTIND"; done; echo "$o $OPTIND"',
      "a unset 1\nb x 3\nb c 4\n? 5\n",
    ],
    [
      "an operand or a lone dash ends the options",
      "getopts a o x -a; echo $? $OPTIND; getopts a o -; echo $? $OPTIND",
      "1 1\n1 1\n",
    ],
    [
      "errors are reported",
      'getopts a: o -x; echo "$? $o ${OPTARG-unset}"; OPTIND=1; getopts a: o -a; echo "$? $o ${OPTARG-unset}"',
      "0 ? unset\n0 ? unset\n",
      { stderr: "42sh: illegal option -- x\n42sh: option requires an argument -- a\n" },
    ],
    [
      "a leading colon silences them",
      'getopts :a: o -x; echo "$o $OPTARG"; OPTIND=1; getopts :a: o -a; echo "$o $OPTARG"',
      "? x\n: a\n",
    ],
    ["so does OPTERR", 'OPTERR=0; getopts a o -:; echo "$o"', "?\n"],
    [
      "assigning OPTIND starts again",
      "getopts ab o -ab; OPTIND=1; getopts ab o -ab; echo $o; getopts ab o -ab; echo $o",
      "a\nb\n",
    ],
    [
      "a local OPTIND keeps the caller's place",
      "f() { local OPTIND o; while getopts xy o -xy; do printf $o; done; }; n=0; while getopts ab o -ab && ((n++ < 4)); do f; echo $o; done",
      "xya\nxyb\n",
    ],
    [
      "a value may be empty or look like an option",
      `set -- -a '' -a -a; while getopts a: o; do echo "[$OPTARG]"; done`,
      "[]\n[-a]\n",
    ],
    ["OPTIND past the end", "OPTIND=9; getopts a o -a; echo $? $OPTIND", "1 2\n"],
    [
      "misuse",
      "getopts a; getopts a 1x -a; echo $? $OPTIND",
      "1 2\n",
      {
        stderr:
          "getopts: usage: getopts optstring name [arg ...]\n42sh: line 1: getopts: `1x': not a valid identifier\n",
      },
    ],
  ],
  { stderr: "" },
);

cases(
  "umask",
  [
    [
      "forms of output",
      "umask 27; umask; umask -S; umask -p; umask -pS; umask -S 77",
      "0027\nu=rwx,g=rx,o=\numask 0027\numask -S u=rwx,g=rx,o=\nu=rwx,g=,o=\n",
    ],
    [
      "symbolic modes",
      "umask 22; for m in g+w o= a-x u=r,go=w +r =; do umask $m; umask; done",
      "0002\n0007\n0117\n0355\n0311\n0777\n",
    ],
    [
      "bad modes change nothing",
      "umask 22; umask 8; umask 17777; umask u=z; umask q+r; umask",
      "0022\n",
      {
        stderr:
          "42sh: line 1: umask: 8: octal number out of range\n42sh: line 1: umask: 17777: octal number out of range\n42sh: line 1: umask: `z': invalid symbolic mode character\n42sh: line 1: umask: `q': invalid symbolic mode operator\n",
      },
    ],
    [
      "it applies to new files, and a subshell's is its own",
      "umask 77; (umask 0; : >a); : >b; stat -c %a a b",
      "666\n600\n",
    ],
  ],
  { stderr: "" },
);

cases(
  "ulimit",
  [
    [
      "soft and hard",
      "ulimit -n 200; ulimit -Sn 100; ulimit -n; ulimit -Hn; ulimit -Sn hard; ulimit -n",
      "100\n200\n200\n",
    ],
    [
      "several at once",
      "ulimit -c 0 -n 99; ulimit -c -n",
      "core file size              (blocks, -c) 0\nopen files                          (-n) 99\n",
    ],
    ["the default is the size of files", "ulimit 100; ulimit -f; set -o posix; ulimit -f", "100\n200\n"],
    [
      "programs inherit limits",
      "ulimit -t 77 -v 3000000; grep -E 'cpu time|address' /proc/self/limits | tr -s ' '; ulimit -v",
      "Max cpu time 77 77 seconds \nMax address space 3072000000 3072000000 bytes \n3000000\n",
    ],
    ["a subshell's limit is its own", "ulimit -n 100; (ulimit -n 50); ulimit -n", "100\n"],
    [
      "-a labels every limit",
      "ulimit -a | sed 's/) .*/)/' | sed -n '1,2p;10p'",
      "real-time non-blocking time  (microseconds, -R)\ncore file size              (blocks, -c)\npipe size                (512 bytes, -p)\n",
    ],
    [
      "bad limits",
      "ulimit -n x; ulimit -p 1; ulimit -n 50; ulimit -Sn 60; ulimit -z",
      "",
      {
        status: 2,
        stderr:
          "42sh: line 1: ulimit: x: invalid number\n42sh: line 1: ulimit: pipe size: cannot modify limit: Invalid argument\n42sh: line 1: ulimit: open files: cannot modify limit: Invalid argument\n42sh: line 1: ulimit: -z: invalid option\nulimit: usage: ulimit [-SHabcdefiklmnpqrstuvxPRT] [limit]\n",
      },
    ],
  ],
  { stderr: "" },
);

cases(
  "times and caller",
  [
    ["times prints two lines", "times", /^(\d+m\d+\.\d{3}s \d+m\d+\.\d{3}s\n){2}$/],
    [
      "caller walks the stack",
      "f() { caller; caller 0; caller 1; caller 2; echo $?; }\ng() { f; }\ng",
      "2 script\n2 g script\n3 main script\n1\n",
      { via: "file" },
    ],
    [
      "caller outside a call, and misused",
      "caller 0; echo $?; f() { caller x; }; f",
      "1\n",
      { via: "file", status: 2, stderr: "script: line 1: caller: x: invalid number\ncaller: usage: caller [expr]\n" },
    ],
  ],
  { stderr: "" },
);
