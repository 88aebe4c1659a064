/** A shell that the shell starts without `exec` must pass for one that the kernel has started. */
import assert from "node:assert/strict";
import { release } from "node:os";
import { it } from "node:test";
import { BIN, cases, needs, OURS_ONLY, run } from "../support/shell.js";

const words = (file) => `tr '\\0' '|' </proc/$$/${file}; echo`;
const WAYS = ["42sh inner", "./direct", "./by-env", "(42sh inner)", 'echo "$(./by-env)"', "./direct | cat"];

/** Runs `inner` in each way that a shell is started, after `before`, and expects `stdout` from each. */
function everyWay(name, before, inner, stdout, options) {
  const files = { inner, direct: `#!${BIN}/42sh\n${inner}`, "by-env": `#!/usr/bin/env 42sh\n${inner}` };
  const ways = [...WAYS, "exec 42sh inner"];
  return [name, `${before}\n${ways.join("\n")}`, stdout.repeat(ways.length), { files, stderr: "", ...options }];
}

cases("what a new shell forgets", [
  everyWay(
    "variables, functions and aliases",
    "v=1; declare -rx r=2; declare -ix n=3; a=(1); f() { :; }; alias l=ls; set -- x; IFS=:",
    'r=4 n=1+1; echo "${v-no} $r $n ${a-no} $# ${#IFS}"; declare -F; alias',
    "no 4 1+1 no 0 3\n",
  ),
  everyWay(
    "options, builtins, completions and remembered paths",
    "set -fu -o pipefail; shopt -s extglob; enable -n test; complete -W a b; hash -p /bin/false ls; pushd -n / >/dev/null",
    "echo $-; shopt -q extglob || shopt -qo pipefail || type -t test; complete -p; ls -d .; dirs -p | wc -l",
    "hB\nbuiltin\n.\n1\n",
  ),
  everyWay("traps", "trap 'echo old' USR1 ERR; trap '' USR2", "trap; false; :", "trap -- '' SIGUSR2\n"),
  everyWay("jobs", "true & last=$!", 'jobs; wait; echo "[$!]"', "[]\n"),
  everyWay("depth", "", 'echo "$BASH_SUBSHELL ${#FUNCNAME[@]} $((BASHPID == $$))"', "0 0 1\n"),
  everyWay(
    "the locale, and patterns that were read under it",
    "v=é; [[ $v == ? ]]; export -n LC_ALL",
    "v=é; [[ $v == ? ]]; echo $? ${#v}",
    "1 2\n",
  ),
  everyWay(
    "the shell's own descriptors",
    "coproc cat; exec 7</dev/null",
    "for fd in {3..254}; do [[ -e /dev/fd/$fd ]] && echo $fd; done; :",
    "7\n",
  ),
]);

cases("what a new shell inherits", [
  everyWay("exported functions", "f() { echo from f; }; export -f f", "f", "from f\n"),
  everyWay(
    "the mask and limits",
    "umask 027; ulimit -Sn 99; ulimit -Ss 4000",
    "umask; ulimit -n; ulimit -s",
    "0027\n99\n4000\n",
  ),
  [
    "its arguments and name, as ps shows them",
    `42sh -c "${words("cmdline").replace("$$", "\\$\\$")}" 'a b' '' | cut -d'|' -f1,2,5-; ./script x`,
    "42sh|-c|a b||\nbash\nbash|./script|x|\n",
    { files: { script: `#!/usr/bin/env bash\ncat /proc/$$/comm; ${words("cmdline")}` } },
  ],
  [
    "its environment, as ps shows it",
    `(exec -c 42sh script) | tr -d '|'; A=1 ./script | tr '|' '\\n' | grep '^[A_]=' | sort`,
    "\nA=1\n_=./script\n",
    { files: { script: `#!${BIN}/42sh\nPATH=/usr/bin:/bin; ${words("environ")}` } },
  ],
  ["its parent and level", "SHLVL=4; 42sh -c 'echo $((PPID == $1)) $SHLVL' - $$; :", "1 5\n"],
  ["its name chooses its mode", "sh -c 'shopt -qo posix; echo $?'; 42sh -c 'shopt -qo posix; echo $?'", "0\n1\n"],
  ["BASH_ENV", "echo 'echo read' >rc; BASH_ENV=./rc 42sh -c :; :", "read\n"],
  ["a signal that the parent traps kills it", "trap : TERM; 42sh -c 'kill $$; echo alive'; echo $?", "143\n"],
]);

cases(
  "what the kernel refuses",
  [
    ["a script that may not be run", "chmod -x script; ./script; echo $?", "126\n"],
    ["a script that is being written", "exec 3>>script; ./script; echo $?", "126\n"],
    ["too long an argument", 'printf -v v %200000s; ./script "$v"; echo $?', "126\n"],
    ["a name that env does not find", "PATH=/none; ./by-env; echo $?", "127\n"],
  ],
  { files: { script: `#!${BIN}/42sh\necho ran\n`, "by-env": "#!/usr/bin/env 42sh\necho ran\n" } },
);

cases("long chains", [
  ["of exec", "./again 400", "done\n", { files: { again: `#!${BIN}/42sh\n(($1)) && exec $0 $(($1 - 1))\necho done` } }],
  [
    "of children",
    "./again 450",
    "done\n",
    { files: { again: `#!${BIN}/42sh\nif (($1)); then $0 $(($1 - 1)); else echo done; fi; :` } },
  ],
]);

const [major, minor] = release().split(".").map(Number);
const tooOld = major * 100 + minor < 614 && "needs Linux 6.14";

it(
  "a shell needs no exec, unless the loader has been told something",
  { skip: OURS_ONLY.skip || needs("strace").skip || tooOld },
  async (test) => {
    const count = (inner) => `strace -f -o log -e trace=execve 42sh -c '${inner}; :'; grep -c 'execve(' log`;
    const script = `read -r label </proc/self/attr/current; [[ $label ]] && exit 9
    ${count("42sh -c :; ./script")}; ${count("LD_BIND_NOW=1 42sh -c :")}`;
    const { stdout, status } = await run(script, {
      env: { SH42_FORK: undefined },
      files: { script: "#!/usr/bin/env 42sh\n" },
    });
    if (status === 9) return test.skip("a security module labels processes");
    assert.equal(stdout, "2\n4\n");
  },
);
