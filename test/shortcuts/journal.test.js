/** Random subshells that change every kind of state: nothing may leak, whether or not they fork. */
import assert from "node:assert/strict";
import { it } from "node:test";
import { randomSource } from "../support/random.js";
import { OURS_ONLY, run } from "../support/shell.js";

const SETUP = `
  v=1 gone=2; declare -i n=3; a=(x y z); declare -A m=([k]=v); declare -n r=v; export e=4
  f() { echo f; }; alias al=x; hash -p /bin/true t; set -- p q r; mkdir -p d/e; trap 'echo usr2' USR2
  exec 5>/dev/null; complete -W word cmd; pushd d >/dev/null; getopts ab o -ab
  state() {
    declare -p v gone n a m r e new o OPTIND IFS PWD OLDPWD PATH; declare -f f g; alias; set +o; shopt -p; trap; dirs
    umask; ulimit -n -c; hash -t t ls; enable -n; complete -p; pwd -P; echo "$0 $* \${#u}"
    local fd; for fd in {3..12} 63; do { : >&$fd; } 2>/dev/null && echo "open $fd"; done
    /usr/bin/env | /usr/bin/sort
  } 2>&1
  u=é`;

// prettier-ignore
const CHANGES = [
  "v=changed", "v+=more", "unset gone", "new=1", "n+=5", "declare +i n", "readonly v", "export new", "export -n e", "e=5",
  "a[1]=w", "a+=(more)", "unset 'a[0]'", "a=()", "m[j]=1", "unset 'm[k]'", "r=through", "unset -n r", "declare -u v",
  "((n++))", "read v gone <<<'a b'", "mapfile a <<<line", "printf -v new x", "for v in 1 2; do :; done", "IFS=:",
  "f() { echo other; }", "unset -f f", "g() { :; }", "export -f f", "readonly -f f", "alias al=y new=z", "unalias -a",
  "set -f", "set -o pipefail", "set -a", "set -o posix", "shopt -s extglob dotglob", "shopt -u sourcepath", "set -o vi",
  "trap 'echo new' USR1", "trap - USR2", "trap '' INT", "trap : ERR", "trap : EXIT", "trap : RETURN",
  "cd e", "cd /", "pushd e", "popd", "dirs -c", "umask 077", "ulimit -n 100", "ulimit -c 0", "LC_ALL=C",
  "exec 6>/dev/null", "exec 5>&-", "exec {new}>/dev/null", ": {new}>/dev/null", "exec >/dev/null", ": <(:)",
  "set -- other", "shift", "hash -r", "hash ls", "PATH=/bin", "enable -n test", "complete -r", "complete -f new",
  "RANDOM=1", ": $RANDOM", "getopts ab o -ab", "BASH_ARGV0=name", "local v=5", "/bin/true", "echo out", "exit 3", "false",
];

function subshell({ pick, repeat }, depth = 0) {
  const random = { pick, repeat };
  const step = () =>
    depth < 2 ? pick(...CHANGES, ...Array(12).fill(() => subshell(random, depth + 1))) : pick(...CHANGES);
  const body = `${repeat(1, 5, step).join("; ")}; echo "$v \${a[*]} $# $?"`;
  return pick(
    `( ${body} )`,
    `echo "$( ${body} )"`,
    `{ ${body}; } | cat`,
    `: | { ${body}; }`,
    `( inner() { local n=0; ${body}; }; inner )`,
  );
}

function script(seed) {
  const random = randomSource(seed);
  const trials = random.repeat(25, 25, () => subshell(random));
  const checks = trials.map(
    (trial, i) => `RANDOM=7; ${trial} 2>/dev/null; echo "status $? $RANDOM"
      state >../after; [[ $(<../before) == "$(<../after)" ]] || echo "LEAK in trial ${i}"`,
  );
  return `${SETUP}\nstate >../before\n${checks.join("\n")}\ngetopts ab o -ab; echo $o`;
}

for (let seed = 0; seed < 8; seed++) {
  it(`subshells leak nothing, and agree with forked ones (seed ${seed})`, OURS_ONLY, async () => {
    const [inPlace, forked] = await Promise.all(
      ["", "always"].map((mode) => run(script(seed), { via: "file", env: { SH42_FORK: mode } })),
    );
    const shown = ({ stdout, folder }) => stdout.replaceAll(folder, "");
    assert.doesNotMatch(inPlace.stdout, /LEAK/);
    assert.match(inPlace.stdout, /^b\n$/m);
    assert.equal(shown(inPlace), shown(forked));
  });
}
