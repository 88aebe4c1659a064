/** A subshell that runs in place must pass for a process. */
import assert from "node:assert/strict";
import { it } from "node:test";
import { cases, needs, OURS_ONLY, run } from "../support/shell.js";

const SPIN = "while :; do :; done";
/** Sets `child` to the first child of the process `$1`, when it has one. */
const CHILD_OF = "child_of() { child=; until [[ $child ]]; do read -r child _ </proc/$1/task/$1/children; done; }";

cases("signals and limits", [
  [
    "a busy subshell can be found and killed",
    `${CHILD_OF}; 42sh -c '(${SPIN}); echo "status $?"' & child_of $!; kill -TERM $child; wait`,
    "status 143\n",
  ],
  [
    "a subshell outlives its killed parent",
    `${CHILD_OF}; 42sh -c '(until [[ -e go ]]; do :; done; echo alive); :' & child_of $!; kill -KILL $!; wait; : >go`,
    "alive\n",
  ],
  [
    "the parent's trap waits for the substitution",
    `${CHILD_OF}; 42sh -c 'trap "echo trap \\$v" USR1; v=$(until [[ -e go ]]; do :; done; echo whole); :' &
     child_of $!; kill -USR1 $!; : >go; wait`,
    "trap whole\n",
  ],
  ["a limit on processor time ends only the subshell", `ulimit -c 0; ulimit -St 1; (${SPIN}); echo $?`, "152\n"],
  ["a file that grows too large ends only the subshell", "ulimit -c 0 -f 1; (printf '%2000s' >big); echo $?", "153\n"],
  [
    "a broken pipe ends only the subshell",
    "mkfifo p; exec 3<>p 4>p 3<&-; (echo lost >&4); echo $?; v=$(echo lost >&4); echo $?",
    "141\n141\n",
  ],
]);

cases("a substitution that ends in a program", [
  [
    "is the program's parent",
    `v=$(dash -c 'echo $PPID; cut -d" " -f4 /proc/$PPID/stat' 2>/dev/null); set -- $v; echo $(($1 == $$)) $(($2 == $$))`,
    "0 1\n",
    { needs: ["dash"] },
  ],
  [
    "has its own descriptors and folder, and not the program's",
    `f() { cd /; if :; then perl -e 'print readlink("/proc/" . getppid . "/$_") =~ s/\\d+//r, " " for qw(cwd fd/0 fd/1 fd/5)' </dev/zero 5>&1; fi; }; echo $(f </dev/null 5</)`,
    "/ /dev/null pipe:[] /\n",
    { needs: ["perl"] },
  ],
  [
    "can be killed, and the program lives on",
    `v=$(perl -e 'kill "TERM", $p = getppid; 1 while getppid == $p; print "on"' 2>&1); echo $? $v`,
    "143 on\n",
    { needs: ["perl"] },
  ],
  [
    "passes on how the program ended",
    `v=$(perl -e 'exit 7' <&-); echo $?; v=$(perl -e 'kill 9, $$' <&-); echo $?`,
    "7\n137\n",
    { needs: ["perl"], stderr: "" },
  ],
  [
    "outlasts an interrupt that the program outlasts",
    `v=$(perl -e '$p = getppid; 1 until qx(cat /proc/$p/stat) =~ /[)] S/; kill "INT", $p; exit 3' <&-); echo $?`,
    "3\n",
    { needs: ["perl"] },
  ],
  [
    "still runs a trap that a function hid",
    "f() { /bin/false 2>&1; }; g() { /bin/false; }; echo $(trap 'echo f' ERR; f) $(trap 'echo g' ERR; g)",
    "f g\n",
  ],
  [
    "may forgive the program",
    "f() { /bin/false; }; v=$(f || :); echo $?; v=$(/bin/false || true 2>&-); echo $?; true() { echo own; }; echo $(f || true)",
    "0\n0\nown\n",
  ],
  ["keeps what it printed before", "v=$(echo a; /bin/echo b 2>&-); echo $v", "a b\n"],
  ["still runs a script without #!", "echo 'echo plain' >s; chmod +x s; echo $(./s 2>&1)", "plain\n"],
  ["still says why a program cannot start", ": >s; v=$(./s 2>&1); echo $? ${v##*: }", "126 Permission denied\n"],
  [
    "is told from one that goes on",
    `f() { case 1 in 1) /bin/echo a ;& 2) /bin/echo b ;; esac; }; g() { if /bin/echo c; then ! /bin/echo d; fi; }
   h() { /bin/true; }; v=$(f); w=$(g); echo $? $v $w $(h; echo e) $(h && echo f) $(compgen -F h -W g 2>&-)`,
    "1 a b c d e f g\n",
  ],
]);

cases("names for the process", [
  ["/proc/self is the subshell", "v=$(read -r me _ </proc/self/stat; echo $me); echo $((v == $$))", "0\n"],
  ["so is a link to it", "ln -s /proc/self me; ([[ me -ef /proc/$$ ]]); echo $?", "1\n"],
  ["/dev/stdout is the substitution", 'v=$(echo a; echo b >/dev/stdout; echo c); echo "[$v]"', "[a\nb\nc]\n"],
  ["so is a link to it", 'ln -s /dev/fd/1 out; v=$(echo a >>out); echo "[$v]"', "[a]\n"],
  ["it is a pipe", "{ v=$([[ -p /dev/stdout ]]); } >file; echo $?", "0\n"],
  [
    "/proc/$$/fd stays the parent's",
    'exec 3>outer; (echo a >>/proc/$$/fd/3) 3>inner; echo "$(<outer)/$(<inner)"',
    "a/\n",
  ],
  ["so does its folder", "mkdir d; (cd d; [[ /proc/$$/cwd -ef .. ]]); echo $?", "0\n"],
  [
    "a program's redirection is not the shell's",
    "exec 3>own; for i in 1 2 3; do readlink /proc/$$/fd/3 3>other; done",
    "<dir>/own\n".repeat(3),
  ],
]);

cases("a cd in a subshell", [
  ["leaves a parent whose folder is renamed", "mkdir a; cd a; : >mark; v=$(cd ..; mv a b; mkdir a); ls", "mark\n"],
  ["leaves a parent whose folder is gone", "mkdir a; : >keep; cd a; rmdir ../a; v=$(cd ..); echo *", "*\n"],
  [
    "leaves a parent with no descriptor to spare",
    "mkdir a; : >outer; ulimit -n 3; (cd a); [[ -e outer ]]; echo $?",
    "0\n",
  ],
  [
    "applies to its own files",
    "mkdir a; (cd a; echo x >f; read -r v <f; echo $v *; [[ -s f ]]); echo $? *",
    "x f\n0 a\n",
  ],
]);

const LINGER = "linger() { until [[ -e go ]]; do :; done; }";

cases("a forked child holds no copy of a redirected descriptor", [
  ["in the background", `${LINGER}; pid=$(linger >/dev/null 2>&1 & echo $!); : >go; echo \${pid:+back}`, "back\n"],
  // bash does keep these copies, and waits for ever.
  [
    "inside a redirected group",
    `${LINGER}; v=$({ linger & } >/dev/null; echo a); : >go; echo $v`,
    "a\n",
    { bash: false },
  ],
  [
    "in a pipeline",
    `${LINGER}; start() { linger & }; { start >/dev/null; echo a; } | cat; : >go`,
    "a\n",
    { bash: false },
  ],
  ["as a process substitution", `${LINGER}; v=$({ : <(linger); } >&-; echo a); : >go; echo $v`, "a\n", { bash: false }],
]);

cases("output comes in the order of its writing", [
  [
    "a late writer's",
    `mkfifo go; v=$(env sh -c '{ read v <go; echo late; } &'; echo early; echo >go); echo "$v"`,
    "early\nlate\n",
  ],
  [
    "both outputs'",
    "{ v=$(echo a; echo b >&2; echo c); } 2>&1; v=$({ echo d; echo e >&2; } 2>&1); echo $v",
    "b\nd e\n",
  ],
]);

const PARENT = "#!/bin/sh\n[ $PPID = $1 ] && echo shell || echo subshell\n";

cases(
  "the parent of a program",
  [
    ["alone in parentheses", "(./parent $$); :", "shell\n"],
    ["alone in a substitution", "echo $(./parent $$)", "shell\n"],
    ["before another command", "(./parent $$; :); echo $(./parent $$; :)", "subshell\nsubshell\n"],
    ["in a substitution, redirected", "echo $(./parent $$ 2>/dev/null)", "subshell\n"],
    ["in a group in a pipeline", "{ ./parent $$; } | cat; : | { ./parent $$; }", "subshell\nsubshell\n"],
    ["in a pipeline in parentheses", "(./parent $$ | cat)", "subshell\n"],
    ["under an EXIT trap", "(trap : EXIT; ./parent $$)", "subshell\n"],
    [
      "in a pipeline in a substitution, where it is the one difference",
      "echo $(./parent $$ | cat); SH42_FORK=always 42sh -c 'echo $(./parent $$ | cat)'",
      "shell\nsubshell\n",
      { bash: false, env: { SH42_FORK: "" } },
    ],
  ],
  { files: { parent: PARENT } },
);

// On a busy machine a subshell may outlast its time in place, so most have to keep to it, not all.
it("brief subshells of builtins make no process", { skip: OURS_ONLY.skip || needs("strace").skip }, async () => {
  const inner = "f() { echo a; }; for i in {1..100}; do x=$(f); (cd /); echo $x | read y; done";
  const script = `strace -f --seccomp-bpf -o log -e trace=%process 42sh -c '${inner}'; grep -c 'fork(\\|clone3\\?(' log`;
  const { stdout } = await run(script, { env: { SH42_FORK: "" } });
  assert.ok(Number.parseInt(stdout) < 100, `${stdout} processes for 400 subshells`);
});

it("collecting garbage opens no file", { skip: OURS_ONLY.skip || needs("strace").skip }, async () => {
  const inner = ": <first; for ((i = 0; i < 3000000; i++)); do v=x$i; done; : <last";
  const script = `strace -o log -e trace=open,openat 42sh -c '${inner}'; sed -n '/"first"/,$p' log | grep -o '"[^"]*"'`;
  const { stdout } = await run(script, { files: { first: "", last: "" } });
  assert.equal(stdout, '"first"\n"last"\n');
});
