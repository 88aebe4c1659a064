/**
 * Scripts for the outside observer. Each mixes commands that have a fast path with meetings, at which the script
 * names something for the observer to do and waits until it is done. See `observe.js` for the descriptors.
 */
import { randomSource } from "../support/random.js";

const PRELUDE = `top=$PWD; PATH=.:$top/bin:/usr/bin:/bin
trap 'caught+=(USR1)' USR1; trap 'caught+=(TERM)' TERM
by_read() { : 9>"$top/questions/$1"; read -r -u 8 _; }
by_spin() { : 9>"$top/questions/$1"; linger "$1"; }
again() { local n=$1 p='$(below)'; printf '%s<%s>%s ' "$n" "\${p@P}" "$n"; }
below() { ((n > 0)) && again $((n - 1)); }
sum() { local n=$1 more='0'; ((n > 0)) && more='a[$(sum $((n - 1)))]'; echo $((more + $n * 2)); }
linger() { until [[ -e $top/answers/$1 ]]; do :; done; }`;

// prettier-ignore
const COMPUTING = [
  'echo "out $i"', "printf '%s\\n' row$i", "echo shared$i >&4", "printf '%03d\\n' $i >&4", "echo more$i >>log",
  "echo only$i >over", "echo error$i >&2", "echo hidden >/dev/null", "echo lost >/dev/full 2>/dev/null; echo $?",
  "echo closed >&- 2>/dev/null; echo $?", "printf '%d\\n' x$i >>log 2>&-", "echo none >/no/such 2>&-; echo $?",
  "set -C; echo -n $i >new$i 2>&-; echo $?; set +C", 'option=-n; echo "$option" twice$i >>log',
  'read -r line <&3; echo "$line"', 'read -r -u 6 a b; echo "$b"', 'IFS= read -r -u 3 line; echo "$line"',
  'read -r -n 4 -u 3 line; echo "$line"', 'IFS=" " read -r -d " " line <&6; echo "$line"',
  'mapfile -t -n 2 -u 6 rows; echo "${rows[*]}"', 'read -r -u 5 line; echo "$line"', 'read -r a b <&5; echo "$a"',
  'read -r line <"$top/data"; echo "$line"', 'IFS=, read -r a b <<<"$i,$line"; echo "$b"', 'echo "$(<"$top/over")"',
  'eval "v$i=\\$i"; echo "$v1"', 'eval "echo evaluated$i"', 'text=abc; text=("${text[@]::1}"); echo "${text[*]}"; unset text',
  'cd "$top/sub"', 'cd "$top"', 'cd -P "$top/way"', 'echo "${PWD#"$top"}" *.mark', "pwd -P", "[ -e here.mark ]; echo $?",
  "[ -p /dev/stdout ]; echo $?", "[ /proc/self -ef /proc/$$ ]; echo $?", "[ -e /dev/fd/20 ]; echo $?",
  'echo linked$i >>"$top/output"', "echo parent$i >>/proc/$$/fd/1", 'read -r me _ </proc/self/stat; [ "$me" = $$ ]; echo $?',
];

// prettier-ignore
const COSTLY = [
  "/bin/echo program$i", "/bin/echo program$i >>log", "/bin/echo program$i >&4", "head -n 1 <&3", "tool", "tool 2>/dev/null",
  "readlink /proc/$$/fd/1 /proc/$$/cwd >over", "readlink /proc/self/cwd", "cat <<<here$i", "cat over 2>&- >>/dev/stdout",
  '"$top/parent" $$', '"$top/parent" $$ 2>/dev/null', "mapfile -t -u 6 rows; echo ${#rows[@]}", "echo $((BASHPID == $$))",
  "again 2; echo", "sum 2", "umask 077", "umask 022", "exec 7>&4", "echo a$i | cat", "no-such-program 2>/dev/null; echo $?",
  'echo "$( ("$top/late"); echo early; : >"$top/answers/late")"; rm "$top/answers/late"', "exit 3",
  `"$BASH" -c 'echo "child $((PPID == $1))"; read -r line <&3; echo "$line" >>log' - $$`,
  `"$BASH" -c 'trap -p USR1 TERM; umask; echo "$BASH_SUBSHELL [$i]"; exit 4' >&4; echo $?`,
];

const REDIRECTIONS = [">>log", ">&4", "2>&1", ">/dev/null", "<&3", "20>/dev/null", ">over 2>&1", "3<&5", "2>&-"];
const HARMLESS_ACTIONS = ["look", "take-line", "take-piped-line", "overwrite", "append"];

class Generator {
  #count = 0;

  constructor(seed) {
    this.random = randomSource(seed);
  }

  /** `place` tells what lies around: `depth`, `inSubshell`, `repeated`, and `concurrent` if the shell is busy too. */
  list(place) {
    return this.random.repeat(1, 3, () => this.command(place)).join("; ");
  }

  command(place) {
    const { pick } = this.random;
    const leaf = () => pick(...COMPUTING);
    const costly = () => {
      const command = pick(...COSTLY);
      return command.startsWith("exit") && !place.inSubshell ? ":" : command;
    };
    const meeting = () => this.meeting(place);
    const nested = place.depth < 3 ? () => this.nested({ ...place, depth: place.depth + 1 }) : leaf;
    return pick(leaf, leaf, leaf, costly, meeting, meeting, nested, nested, nested);
  }

  meeting({ inSubshell, concurrent }) {
    const { pick } = this.random;
    const signals = concurrent ? [] : ["signal-shell", "signal-shell", inSubshell ? "end-group" : "signal-group"];
    const action = !concurrent && this.random.chance(0.05) ? "kill-shell" : pick(...HARMLESS_ACTIONS, ...signals);
    const fatal = action === "kill-shell" && !inSubshell;
    const way = pick("read", "spin");
    const words = [this.#count++, "$i", fatal ? "end-shell" : action, concurrent ? "busy" : "idle", way];
    return `by_${way} ${words.join(".")}`;
  }

  nested(place) {
    const { pick } = this.random;
    const here = () => this.list(place);
    const apart = () => this.list({ ...place, inSubshell: true });
    const beside = () => this.list({ ...place, inSubshell: true, concurrent: true });
    const loop = (rounds, body) => `for ((i = 1; i <= ${rounds}; i++)); do ${body}; done; i=0`;
    const name = `f${this.#count++}`;
    return pick(
      () => `( ${apart()} ); echo "status $?"`,
      () => `( ${apart()} ) ${pick(...REDIRECTIONS)}`,
      () => `v=$( ${apart()} ); echo "$? [$v]"`,
      () => `${name}() { ${apart()}; }; v=$(${name}); echo "$? [$v]"`,
      () => `echo piped | { read -r line; ${apart()}; }`,
      () => `{ ${beside()}; } | { mapfile -t all; echo "<\${all[*]}>"; }`,
      // Until another builtin has run, bash holds a signal against its next `wait`.
      () => `{ ${beside()}; } & wait; :`,
      () => `mapfile -t all < <(${beside()}; :); echo "<\${all[*]}>"`,
      () => `v=$(linger ${name}.$i >/dev/null 2>&1 & echo started); : >"$top/answers/${name}.$i"; echo $v`,
      () => `{ ${here()}; } ${pick(...REDIRECTIONS)}`,
      () => `${name}() { ${here()}; }; ${name}`,
      // A command gets its shortcut on its second run. Caches and buffers fill only after many.
      () => (place.repeated ? here() : loop(3, this.list({ ...place, repeated: true }))),
      () => (place.repeated ? here() : loop(pick(3, 40, 40, 300), pick(...COMPUTING.filter(needsNoProcess)))),
    );
  }
}

/** Hundreds of rounds of the others would only be slow, or drain the shared pipe. */
function needsNoProcess(command) {
  return !/\$\(|-u 5|<&5/.test(command);
}

export function generate(seed) {
  const generator = new Generator(seed);
  const line = () => `${generator.command({ depth: 0 })}\n((\${#caught[@]})) && echo "caught" >&4; caught=()`;
  return [PRELUDE, "i=0", ...generator.random.repeat(3, 6, line)].join("\n") + "\n";
}
