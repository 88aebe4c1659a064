/** Each statement of the manual that the `42sh` dialect follows, in its order, or our deliberate difference from it. */
import assert from "node:assert/strict";
import { hostname, userInfo } from "node:os";
import { describe, it } from "node:test";
import { CTRL_D, openSession } from "../jobs/session.js";
import { cases, OURS_ONLY, run } from "../support/shell.js";

const r = String.raw;
const OURS = { bash: false };
const TYPED = { via: "stdin", flags: ["--norc", "-i"], ...OURS };
const show = "printf [%s]";
const listed = "history | sed 's/^ *[0-9]* *//'";

cases("42sh: options and invocation", [
  ["reads standard input", "echo a", "a\n", { via: "stdin" }],
  ["or a file", "echo $0 $1", "script a\n", { via: "file", args: ["a"] }],
  ["takes the options of set", "echo *; false; echo no", "*\n", { flags: ["-fe"], status: 1 }],
  ["-c assigns from $0", "echo $0 $1 $#", "zero one 1\n", { args: ["zero", "one"] }],
  [
    "-O and +O",
    "shopt -p dotglob sourcepath",
    "shopt -s dotglob\nshopt -u sourcepath\n",
    { flags: ["-O", "dotglob", "+O", "sourcepath"], status: 1 },
  ],
  [
    "-O alone lists, and +O as input",
    "42sh -O | grep ^dotglob; 42sh +O | grep ' dotglob'",
    /^dotglob\s+off\nshopt -u dotglob\n$/,
  ],
  ["--ast-print", "42sh --ast-print -c 'echo a'; head -c 4 ast.png | tail -c 3", "a\nPNG", OURS],
  ["--norc", "42sh -i <<<: ; 42sh --norc -i <<<:", "rc\n", { files: { ".42shrc": "echo rc" }, ...OURS }],
  ["--version", "42sh --version", /^42sh/, OURS],
  ["a script is not interactive", "echo ${PS1-unset} ${-//[^i]}.", "unset .\n"],
]);

cases("42sh: grammar", [
  ["metacharacters separate words", "echo a|cat;(echo\tb)>f&&cat<f&wait", "a\nb\n"],
  ["a name starts with a letter or underscore", "_a1=x; echo $_a1; 1a=x", "x\n", { status: 127 }],
  [
    "reserved words count only in their places, unquoted",
    "echo if done }; for in in in; do echo $in; done; 'if' 2>&-",
    "if done }\nin\n",
    { status: 127 },
  ],
  ["time and [[ are reserved", "TIMEFORMAT=t; time [[ a < b ]]", "", { stderr: "t\n" }],
  ["the first word is argument zero", "cat /proc/self/cmdline | tr '\\0' ,", "cat,/proc/self/cmdline,"],
  ["a signal gives 128+n", "sh -c 'kill -9 $$'; echo $?", "137\n"],
  ["a pipe is made before redirections", "echo a >&2 2>&1 | wc -l; { echo b >&2; } 2>&1 | wc -l", "0\n1\n"],
  ["a pipeline has its last status, and subshells", "false | true; echo $?; v=1 | v=2; echo [$v]", "0\n[]\n"],
  ["& gives 0 and does not wait", "v=1; { v=2; exec sleep 100; } & echo $? $v; kill $!", "0 1\n"],
  ["newlines delimit, and && and || are equals", "true ||\n\nfalse && echo a\nfalse && :", "a\n", { status: 1 }],
  ["a group runs in the shell", "{ v=1; false; }; echo $? $v", "1 1\n"],
  ["braces need blanks", "{echo a;}", "", { status: 2 }],
  ["for", "set p q; for v; do echo $v; false; done; echo $?; for v in; do :; done", "p\nq\n1\n"],
  [
    "case takes the first match",
    "p='?'; case ~ in ~) echo home;; esac; case $((1)) in (x|$p) echo a;; *) echo no;; esac",
    "home\na\n",
  ],
  ["case's status", "false; case a in b) ;; esac; echo $?; case a in a) false;; esac", "0\n", { status: 1 }],
  ["if", "if false; then :; elif true; then echo a; else :; fi; if false; then :; fi", "a\n"],
  ["while and until", "while [ $((i++)) -lt 2 ]; do echo w; false; done; echo $?; until true; do :; done", "w\nw\n1\n"],
  ["comments", "echo a#b #c\n#d", "a#b\n"],
  ["comments at a prompt follow shopt", "echo a #b\nshopt -u interactive_comments\necho a #b\n", "a\na #b\n", TYPED],
]);

cases("42sh: quoting", [
  ["backslash", "echo \\$a \\; a\\\nb", "$a ; ab\n"],
  ["single quotes", r`echo '$a \' b`, "$a \\ b\n"],
  ["double quotes", 'a=1; echo "$a `echo 2` \\$ \\` \\" \\\\ \\q \\\nx"', '1 2 $ ` " \\ \\q x\n'],
  ["history expansion in double quotes", ': a\necho "!!" "\\!!"\n', ": a \\!!\n", TYPED],
  ["$'…'", r`printf %s $'\a\b\e\f\n\r\t\v\\\'\101\7\x41\xa\cA$a *'`, "\x07\b\x1b\f\n\r\t\v\\'A\x07A\n\x01$a *"],
  ['$"…" in the C locale', 'a=1; echo $"x $a"', "x 1\n"],
]);

cases("42sh: parameters", [
  ["null is a value", "v=; echo ${v+set}", "set\n"],
  ["values are expanded, but not split or matched", `s='a  b'; v=~/$s$(echo c)$((1))*; echo "$v"`, "<dir>/a  bc1*\n"],
  ["$*", `set a b; IFS=:-; echo "$*"; IFS=; echo "$*"; unset IFS; echo "$*"`, "a:b\nab\na b\n"],
  ["$@", `set 'a b' c; ${show} "x$@y"; set --; set "$@" $@ z; echo $#`, "[xa b][cy]1\n"],
  ["$? and $-", "false; echo $?; set -u; echo ${-//[^u]}", "1\nu\n"],
  ["$$ and $!", "(echo $$) | grep -c ^$$$; sh -c 'echo $$' >f & wait; grep -c ^$!$ f", "1\n1\n"],
  ["$_", "echo $_; : a b; echo $_; printenv _", /^\/started\nb\n\/.*printenv\n$/, { env: { _: "/started" } }],
  ["special parameters cannot be assigned", "?=1", "", { status: 127 }],
  ["PWD and OLDPWD", "cd /; echo $PWD $OLDPWD", "/ <dir>\n"],
  [
    "RANDOM",
    "RANDOM=5; a=$RANDOM; RANDOM=5; echo $((a == RANDOM && a < 32768)); unset RANDOM; RANDOM=2; echo $RANDOM",
    "1\n2\n",
  ],
  [
    "SHELLOPTS",
    "echo * $SHELLOPTS; SHELLOPTS=x",
    /^\* .*:noglob/,
    { env: { SHELLOPTS: "noglob" }, status: 1, files: { f: "" } },
  ],
  ["UID", "echo $UID; UID=1", `${process.getuid()}\n`, { status: 1 }],
  ["IFS", `${show} "$IFS"; IFS=:; v=a:b; ${show} $v; read x y <<<c:d; echo $y`, "[ \t\n][a][b]d\n"],
  [
    "an empty entry in PATH is the current folder",
    "PATH=:/x tool; PATH=/x::/y tool; PATH=/x: tool",
    "t\nt\nt\n",
    { files: { tool: "#!/bin/sh\necho t" } },
  ],
  ["PATH and SHELL have defaults", "ls -d /; echo $SHELL", `/\n${userInfo().shell}\n`, { env: { PATH: undefined } }],
  ["so have PS1, PS2 and HISTSIZE", `${show} "$PS1" "$PS2" $HISTSIZE`, r`[\s-\v\$ ][> ][500]`, TYPED],
]);

cases(
  "42sh: expansion",
  [
    ["~ and ~user", "echo ~ ~/a ~root/b; unset HOME; echo ~", `<dir> <dir>/a /root/b\n${userInfo().homedir}\n`],
    ["a quoted or unknown prefix stays", `echo '~' ~"root" ~no-one ~9`, "~ ~root ~no-one ~9\n"],
    [
      "~+, ~- and the directory stack",
      "pushd / >f; pushd /usr >/dev/null; echo ~+ ~- ~1 ~+2 ~-1",
      "/usr / / <dir> /\n",
    ],
    ["tildes in an assignment", "v=~:~/a; echo $v", "<dir>:<dir>/a\n"],
    ["matches are sorted, and dots and slashes explicit", "echo *1 */* .h* d?f", "B1 a1 d/f .h d?f\n"],
    ["elsewhere a dot is not special", "case .a/b in *) echo a;; esac; echo x?y", "a\nx.y\n"],
    ["a quoted character is itself", r`echo \*1 "?"1 \a1*`, "*1 ?1 a1\n"],
    ["brackets", "echo [a-c]1 [!a]1 [^a]1 [x-]2 [-x]2 []x]2", "a1 B1 B1 -2 -2 ]2\n"],
    ["equivalence classes and collating symbols", "echo [[=a=]]1 [[.hyphen.]]2", "a1 -2\n"],
    [
      "classes",
      r`set alnum 1 alpha a ascii '~' blank ' ' cntrl $'\1' digit 1 graph ! lower a print ' ' punct , space $'\n' upper A word _ xdigit f
      while [ $1 ]; do [[ $2 = [[:$1:]] && $'\x80' != [[:$1:]] ]] || echo $1; shift 2; done`,
      "",
    ],
  ],
  { files: { a1: "", B1: "", "-2": "", "]2": "", ".h": "", "d/f": "", "d/.g": "", "x.y": "" } },
);

cases(
  "42sh: redirection",
  [
    ["stands anywhere in a command", ">f echo a 2>g b; <f cat", "a b\n"],
    ["goes from left to right", "./both >f 2>&1; ./both 2>&1 >g; cat f g", "err\nout\nerr\nout\n"],
    ["/dev/fd/N duplicates", "exec 3>f; echo a >&3; echo b >/dev/fd/3; cat f", "a\nb\n", OURS],
    [
      "as do /dev/stdin, /dev/stdout and /dev/stderr",
      "{ echo a; echo b >/dev/stdout; echo c >/dev/stderr; } >f 2>&1; { read x; cat </dev/stdin; } <f",
      "b\nc\n",
      OURS,
    ],
    ["a file that cannot be opened fails the command", "echo no <none; echo no >none/f", "", { status: 1 }],
    ["descriptors above 9", "exec 12>f; echo a >&12; cat f", "a\n"],
    [
      "> truncates, and >> appends",
      "echo long >f; echo a >f; echo b >>f; echo c 3>>g >&3; cat 4<f <&4 - g",
      "a\nb\nc\n",
    ],
    ["&> and >&", "./both &>f; ./both >&g; cat f g", "out\nerr\nout\nerr\n"],
    [
      "a here-document is expanded, but not its word",
      "v=1; cat <<$v\n$v $(echo 2) $((3)) \\$ \\\\ a\\\nb\n$v \n$v",
      "1 2 3 $ \\ ab\n1 \n",
    ],
    ["a quoted word leaves it alone", 'cat <<E"N"D\n$v \\$\nEND', "$v \\$\n"],
    ["<<- strips tabs", "cat <<-E\n\t\ta\n b\n\tE", "a\n b\n"],
    ["a descriptor that is not open", "cat <&7; echo $?; echo a >&7; echo $?", "1\n1\n"],
    ["- closes", "exec 3<both 3<&-; cat <&3", "", { status: 1 }],
    ["digit- moves", "exec 3>f 4>&3-; echo a >&4; echo no >&3; exec 5<f <&5-; cat; : <&5", "a\n", { status: 1 }],
    ["<> creates, reads and writes", "echo abc 1<>f; echo -n x 1<>f; cat <>f", "xbc\n"],
  ],
  { files: { both: "#!/bin/sh\necho out; echo err >&2" } },
);

cases("42sh: arithmetic", [
  ["wraps at 64 bits", "echo $((2**63 - 1 + 1))", "-9223372036854775808\n"],
  ["traps division by 0", "echo $((1/0))", "", { status: 1, stderr: /division by 0/ }],
  ["increments", "echo $((a++)) $((a--)) $((++a)) $((--a))", "0 1 1 0\n"],
  [
    "precedence",
    "echo $((-2**2)) $((!0+~0)) $((2*3**2)) $((1+7%4*6/2)) $((1<<1+1)) $((1<8>>2)) $((1==2>=1)) $((3&2!=0)) $((1|6^3&2)) $((1||0&&0)) $((0||0?1:2)) $(((1+2)*3))",
    "4 0 18 10 4 1 1 1 5 1 2 9\n",
  ],
  [
    "assignments and the comma",
    "echo $((a=7, a*=6, a/=2, a%=12, a+=3, a-=2, a<<=2, a>>=1, a&=22, a^=3, a|=8))",
    "31\n",
  ],
  ["variables by name; null and unset are 0", "v=2 e=; echo $((v + $v + e + u))", "4\n"],
]);

cases(
  "42sh: execution",
  [
    ["words are expanded before assignments are made", "v=1; v=2 echo $v; e=; $e echo a", "1\na\n"],
    [
      "assignments last only without a command",
      "v=1 printenv v; f() { echo $v; }; v=2 f; echo [$v]; v=3 $e; echo $v",
      "1\n2\n[]\n3\n",
    ],
    ["a read-only variable fails the command", "readonly v; v=1", "", { status: 1 }],
    ["redirections without a command", ">f; ls f; <none", "f\n", { status: 1 }],
    ["the status without a command", "v=$(exit 1)$(exit 2); echo $?; v=1; echo $?", "2\n0\n"],
    ["a name that is not found", "nothing", "", { status: 127, stderr: /nothing: command not found/ }],
    [
      "a file without #! is a script for a fresh shell",
      "v=1; hash -p /bin/echo kept; ./bare a",
      "./bare a [] /bin/echo\n",
    ],
    ["#! takes one argument", "./shebang x", "one two ./shebang x\n"],
    [
      "a program inherits files, folder and exports",
      "exec 3>f; cd /; export a=1; b=2; c=3 sh -c 'pwd; echo $a$b$c >&3'; cat ~/f",
      "/\n13\n",
    ],
    ["subshells change nothing", "v=1; x=$(v=2); (v=3; cd /); v=4 & wait; : | read v; echo $v $PWD", "1 <dir>\n"],
    ["and reset traps", "trap 'echo no' USR1; (kill -USR1 $BASHPID); echo $?", "138\n"],
    ["& reads from /dev/null", "cat & wait; cat", "in\n", { stdin: "in\n" }],
    [
      "the environment is imported and can be changed",
      "echo $A; A=2; printenv A; export -n A; printenv A",
      "1\n2\n",
      { env: { A: "1" }, status: 1 },
    ],
    ["a failed expansion fails", "(: ${v?}); echo $?", "1\n"],
    ["wrong usage gives 2", "for b in . alias cd export history shopt unalias; do $b -Z; echo -n $?; done", "2222222"],
    ["the shell's status is the last command's", "false", "", { status: 1 }],
  ],
  { files: { bare: { content: "echo $0 $1 [$v] $(hash -t kept)", mode: 0o755 }, shebang: "#!/bin/echo one two" } },
);

cases(
  "42sh: prompts",
  [
    [r`\a\e\n\r\101\\`, "\x07\x1b\n\rA\\"],
    [r`\d`, /^[A-Z][a-z]{2} [A-Z][a-z]{2} \d\d$/],
    [r`\D{%Y} \D{}`, /^\d{4} \d\d:\d\d:\d\d$/],
    [r`\h \H`, `${hostname().split(".")[0]} ${hostname()}`],
    [r`\s \u \$`, `42sh ${userInfo().username} ${process.geteuid() === 0 ? "#" : "$"}`],
    [r`\w \W`, "~/a/b b"],
    [r`\[x\]`, "x"],
  ].map(([prompt, shown]) => [prompt, `cd a/b; p='${prompt}'; printf %s "\${p@P}"`, shown, { files: { "a/b/": "" } }]),
);

cases(
  "42sh: history",
  [
    ["keeps commands before expansion, but after !", `: $v\n!! x\n${listed}\n`, `: $v\n: $v x\n${listed}\n`],
    ["HISTSIZE", `HISTSIZE=2\n: a\n: b\n${listed}\n`, `: b\n${listed}\n`],
    ["ignorespace", `HISTCONTROL=odd:ignorespace; history -c\n : a\n: b\n: b\n ${listed}\n`, ": b\n: b\n"],
    ["ignoreboth", `HISTCONTROL=ignoreboth; history -c\n: a\n: a\n: b\n: a\n ${listed}\n`, ": a\n: b\n: a\n"],
    ["erasedups", `HISTCONTROL=erasedups:ignorespace; history -c\n: a\n: b\n: a\n ${listed}\n`, ": b\n: a\n"],
    [
      "later lines of a command are not tested",
      `HISTCONTROL=ignorespace; history -c\n{ :\n : b; }\n ${listed}\n`,
      /: b; }\n$/,
    ],
    ["HISTIGNORE", `HISTIGNORE='hist*:? a'; history -c\n: a\n: b\n${listed}\n`, ": b\n"],
    [
      "starts from ~/.42sh_history",
      "history\n",
      "    1  old\n    2  history\n",
      { files: { ".42sh_history": "old\n" } },
    ],
    [
      "which is appended to, and not trimmed",
      "HISTSIZE=1\n: a\ncat .42sh_history\n",
      "old\nHISTSIZE=1\n: a\ncat .42sh_history\n",
      { files: { ".42sh_history": "old\n" } },
    ],
    [
      "unless HISTFILESIZE asks",
      "printf ': %s\\n' a b c | HISTFILE=h HISTFILESIZE=2 42sh --norc -i; cat h\n",
      ": b\n: c\n",
    ],
    ["without HISTFILE nothing is saved", "unset HISTFILE\n: a\ngrep -c ': a$' .42sh_history\n", "0\n", { status: 1 }],
    ["an unwritable file does no harm", "HISTFILE=/none/h\necho a\n", "a\n"],
    ["history N", ": a\n: b\nhistory 2\n", "    2  : b\n    3  history 2\n"],
    ["history -r replaces the list", `: a\nhistory -r h; ${listed}\n`, "x\n", { files: { h: "x\n" } }],
  ],
  TYPED,
);

cases(
  "42sh: builtins",
  [
    [
      "-- ends options, except for : true false test and echo",
      "cd -- /; export -- a; alias -- b=c; : -x; true -x; test -- && echo --",
      "--\n",
    ],
    [
      "source runs in the shell, with arguments",
      "set x; . lib/part; source lib/part y; echo $? $1 $v",
      "x\ny\n3 x 1\n",
    ],
    [
      "source searches PATH under sourcepath",
      "PATH=lib; . part a; shopt -u sourcepath; . part b",
      "a\n",
      { status: 1 },
    ],
    ["an empty file gives 0", "false; . /dev/null", ""],
    [
      "alias lists and shows",
      "alias a=b c='d e'; alias; alias -p | wc -l; alias a none",
      "alias a='b'\nalias c='d e'\n2\nalias a='b'\n",
      { status: 1 },
    ],
    ["a trailing blank expands the next word", "shopt -s expand_aliases; alias a='echo ' b=c\na b", "c\n"],
    ["unalias", "alias a=1 b=2 c=3; unalias a; alias | wc -l; unalias -a; alias; unalias a", "2\n", { status: 1 }],
    [
      "break",
      "for a in 1 2; do while :; do until false; do break 2; done; done; echo $a; select s in x; do break 9; done <<<1; done 2>&-",
      "1\n",
    ],
    ["continue", "for a in 1 2; do for b in 1 2; do echo $a$b; continue 9; done; done", "11\n21\n"],
    [
      "both need a count of at least 1",
      "for a in 1; do break 0; done; echo $?; for a in 1; do continue 0; done",
      "1\n",
      { status: 1 },
    ],
    ["outside a loop they only complain", "break; continue", "", { stderr: /break: only.*\n.*continue: only/ }],
    ["cd goes home, and back", "cd /; cd; pwd; cd -; cd none", "<dir>\n/\n", { status: 1 }],
    ["CDPATH", "CDPATH=:~/lib; cd lib; cd /; cd deep; cd /deep", "<dir>/lib/deep\n", { status: 1 }],
    ["cd -L and -P", "cd -L link; pwd; cd -P ~/link; pwd", "<dir>/link\n<dir>/lib\n"],
    [
      "echo -n, -e and -E",
      r`echo -n a b; echo -e '\a\b\e\f\n\r\t\v\\\0101\0\x41\xa'; echo -eE '\n'`,
      "a b\x07\b\x1b\f\n\r\t\v\\A\0A\n\n\\n\n",
    ],
    [r`echo's \c drops the rest, and a failed write fails`, r`echo -e 'a\cb' c; echo a >/dev/full`, "a", { status: 1 }],
    ["exit runs the EXIT trap", "trap 'echo bye' EXIT; (exit 4); exit", "bye\n", { status: 4 }],
    ["export lists", "export zz=1; export | tail -n 1; export -p | tail -n 1", 'declare -x zz="1"\n'.repeat(2)],
    [
      "export -f",
      "f() { echo in; }; export -f f; 42sh -c f; export -f none; echo $?; export 1a",
      "in\n1\n",
      { status: 1 },
    ],
    [
      "shopt lists all, the set and the unset",
      "shopt | grep -c -e ^dotglob -e ^sourcepath; shopt -s | grep -c dotglob; shopt -u | grep -c dotglob",
      "2\n0\n1\n",
    ],
    [
      "shopt's statuses",
      "shopt -q sourcepath; echo $?; shopt -q sourcepath dotglob; echo $?; shopt dotglob >f; echo $?; shopt -s none",
      "0\n1\n1\n",
      { status: 1 },
    ],
    ["ast_print", "42sh -c 'shopt -s ast_print\n:'; ls ast.png", "ast.png\n", OURS],
    [
      "dotglob, extglob, nocaseglob and nullglob",
      "shopt -s dotglob extglob nocaseglob nullglob\necho *h @(lib|x) LI[B] none*",
      ".h lib lib\n",
    ],
    [
      "expand_aliases is on only at a prompt",
      "shopt -q expand_aliases; echo $?; 42sh --norc -ic 'shopt -q expand_aliases'",
      "1\n",
    ],
    ["xpg_echo", r`shopt -s xpg_echo; echo 'a\tb'; echo -E 'a\tb'`, "a\tb\na\\tb\n"],
    [
      "setenv, unsetenv, where and quit",
      "setenv A 1; printenv A; unsetenv A; where cd; quit; echo no",
      "1\ncd is a shell built-in\n",
      OURS,
    ],
    ["which yield to programs", "PATH=$PWD/lib; where a; type -t where", "program\nfile\n", OURS],
    ["and which bash has not", "type setenv unsetenv where quit", "", { name: "bash", status: 1 }],
  ],
  {
    files: {
      "lib/part": "echo $1; v=1; (exit 3)",
      "lib/deep/": "",
      "lib/where": "#!/bin/sh\necho program",
      link: { link: "lib" },
      ".h": "",
    },
  },
);

describe("42sh: at a terminal", { concurrency: 3, ...OURS_ONLY }, () => {
  it("is interactive, with the default prompts", async (t) => {
    const shell = await openSession(t, { prompt: /^42sh-5\.2[$#]$/, env: { PS1: undefined } });
    assert.equal(await shell.run("echo ${-//[^i]} 'a\rb'"), "> b'\ni a\nb");
  });

  it("is not, if standard error is no terminal", async (t) => {
    const shell = await openSession(t);
    await shell.start("42sh 2>/dev/null", "42sh");
    assert.match(await shell.press("echo [${-//[^i]}]; exit\r"), /^\[\]$/m);
  });

  it("$_ names the mailbox while it is checked", async () => {
    const script = "MAILCHECK=0 MAILPATH='box?new in $_'\n:\necho letter >box; touch -m -d tomorrow box\n:\n";
    assert.match((await run(script, TYPED)).stdout, /^new in .*box$/m);
  });

  /** Each row leaves the line `echo ok`, or its like, and runs it. */
  for (const [what, keys, printed = "ok"] of [
    ["C-a and C-e", "cho o\x01e\x05k"],
    ["C-b and C-f", "echo k\x02\x02\x06o"],
    ["M-b and M-f, by letters and digits", "echo a1-c\x1bb\x1bb\x1bfb", "a1b-c"],
    ["an argument repeats", "echo \x1b3a", "aaa"],
    ["Newline accepts from anywhere", "echo ok\x02\x02\n"],
    ["C-p and C-n", "\x10\x10\x0e", "second"],
    ["M-<", "\x1b<", "first"],
    ["M->", "echo ok\x1b<\x1b>"],
    ["C-d and Rubout", "echo oxyk\x02\x02\x04\x7f"],
    ["Rubout with an argument kills", "echo ko\x1b1\x7f\x02\x19"],
    ["C-k and C-y", "okecho \x02\x02\x02\x02\x02\x0b\x01\x19"],
    ["C-k with a negative argument", "junkecho ok\x1bb\x1b5\x02\x1b-\x0b"],
    ["M-d, whose kills add up", "a b echo\x01\x1bd\x1bd\x05 \x19", "a b"],
    ["M-Rubout, whose kills a move separates", "echo no ok\x1b\x7f\x02\x1b\x7f\x19", "no"],
    ["M-\\", "echo o   k\x02\x02\x1b\\"],
    ["C-g drops an argument", "echo o\x1b3\x07k"],
  ]) {
    it(`editing: ${what}`, async (t) => {
      const shell = await openSession(t, { files: { ".42sh_history": "echo first\necho second\n" } });
      assert.equal(await (keys.endsWith("\n") ? shell.press(keys) : shell.run(keys)), printed);
    });
  }

  it("C-l clears the screen, unless it has an argument", async (t) => {
    const shell = await openSession(t);
    await shell.run("echo old");
    shell.terminal.type("a\x1b1\x0cb");
    await shell.until(/old\n(.*\n)?\$ ab$/);
    shell.terminal.type("\x0c");
    await shell.until(/^\$ ab$/);
  });

  it("an edited entry is marked, and is restored once it has been run", async (t) => {
    const shell = await openSession(t, { files: { ".42sh_history": "echo first\necho second\n" } });
    assert.equal(await shell.run("\x10\x10 left\x0e run"), "second run");
    assert.match(await shell.run("history"), /1\* echo first left\n +2 {2}echo second\n +3 {2}echo second run/);
  });

  it("C-d on an empty line is the end of input", async (t) => {
    const shell = await openSession(t);
    shell.terminal.type(CTRL_D);
    assert.equal((await shell.terminal.waitForExit()).status, 0);
  });
});
