/** Random scripts for property tests: well-formed ones from a grammar, and soups of syntax. */
import fc from "fast-check";

// prettier-ignore
const PIECES = [
  " ", " ", "\n", ";", ";;", "&", "&&", "|", "(", ")", "((", "))", "{ ", "}", "[[ ", " ]]", "[", "]", "'", '"', "`", "\\", "\\\n",
  "$", "$(", "$((", "${", "$[", "$'\\n'", "\\\n ", "$'", "<(", "<<E", "<<-'E'", "\nE\n", "<", ">&", "2>", "{a}>", "#", "=", "=(", "=~ ", ":-", "/", "@(", "!",
  "if ", "then ", "fi", "for ", "in ", "do ", "done", "case ", "esac", "while ", "function ", "time ", "coproc ", "declare ",
  "a", "b", "x", "1", "\xc3\xa9",
];

export const soup = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 24, size: "max" })
  .map((pieces) => pieces.join(""));

/** `shape` with each `W`, `S`, `C` and `L` replaced by a word, a simple command, a command or a list. */
function template(tie, shape) {
  const pieces = shape.split(/\b([WSCL])\b/).map((piece, index) => (index % 2 ? tie(piece) : fc.constant(piece)));
  return fc.tuple(...pieces).map((texts) => texts.join(""));
}

// prettier-ignore
const GRAMMAR = {
  W: [
    ["a", "b.c", "'x y'", '"q $v"', "\\;", "$1", "$'\\t\\''", "*.[ch]", "~/d", "{a,b}", "${#v}", "${!p@}", "${v:1:2}", "`a \\`b\\``", "é"],
    "$( L )", '"$( L )"', "<( L )", "${v:-W}", "${v[1+2]//W/W}", "${v##W}", "$((1 + $( S )))", "@(a|b)", "W''W",
  ],
  S: [["true", "x=1", ">f"], "echo W W", "v=W cmd W 2>&1", "a=(W [1]=W)", "declare -a a=(W)", "cat < W {fd}>> W <<< W", "a[i + 1]+=W"],
  C: [
    [":", "((i++ < (2)))", "{ cat <<E\n$v $(a)\nE\n}", "{ cat <<-'E' | b\n\t$v\n\tE\n}"],
    "S", "{ L; }", "( L )", "if L; then L; elif L; then L; else L; fi > W", "while L; do L; done", "for i in W W; do L; done",
    "for i do L; done", "for ((i = 0; ; i++)); do L; done", "select i in W; do L; done", "case W in W|W) L;; (esac) ;& *) L;;& esac",
    "[[ ! -f W && (W == W || W =~ ^(a|b)$) ]]", "f() { L; }", "function g ( L )", "coproc N { L; }",
  ],
  L: [["a"], "C", "C; L", "C\nL", "C & L", "C && C || C", "! C | C", "time -p C", "S |& C"],
};

export const script = fc.letrec((tie) => {
  const rules = Object.entries(GRAMMAR).map(([name, [leaves, ...shapes]]) => {
    const choices = [fc.constantFrom(...leaves), ...shapes.map((shape) => template(tie, shape))];
    return [name, fc.oneof({ maxDepth: 5, depthIdentifier: "script", depthSize: "large" }, ...choices)];
  });
  return Object.fromEntries(rules);
}).L;

/** A tree without its positions, and without the `other` fields. */
export function withoutPositions(tree, ...other) {
  const dropped = ["start", "end", "line", ...other];
  return JSON.parse(JSON.stringify(tree, (key, value) => (dropped.includes(key) ? undefined : value)));
}
