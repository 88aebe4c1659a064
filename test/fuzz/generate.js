/**
 * A grammar of harmless scripts: builtins only, loops that end, and files in the current folder. It stays
 * clear only of the oddities that docs/compatibility.md lists. Half of the scripts dwell on one of `areas.js`.
 */
import { randomSource } from "../support/random.js";
import { areas } from "./areas.js";

const PRELUDE = [
  `p() { printf '<%s>' "$@"; echo; }`,
  `a=abc b='x y' c='a*b:c' e= n=3 m=-2; l=(one 't w o' '' 4); declare -A h=([k]=v [a]='1 2'); set -- p 'q r' 5`,
];

/** The lines of script number `seed`. */
export function generate(seed) {
  const random = randomSource(seed);
  const { below, pick, repeat, chance } = random;
  let depth = 0;
  let loops = 0;
  /** Recursion falls back on `flat` once it is deep enough. */
  const nested = (make, flat) => () => {
    if (depth >= 3) return flat();
    depth++;
    const text = make();
    depth--;
    return text;
  };

  const scalar = () => pick("a", "b", "c", "e", "u");
  const counter = () => pick("n", "m", "z");
  const number = () => pick(0, 1, 2, 3, 7, 10, 64, "0x1f", "010", "2#11", 4294967297, "9007199254740993");
  const small = () => pick(0, 1, 2, 3, 5);
  const text = () => pick("a", "b", "c", "x", "ab", "y:", "é", "1", "k", "_", "A", ".", "/");
  const pattern = () =>
    repeat(1, 3, () =>
      pick(text, text, "*", "?", "[a-c]", "[!a]", "[[:alpha:]]", '"*"', "\\?", "$e", '"$c"', "@(a|x)", "+(b|c)"),
    ).join("");

  const operator = () => pick("+", "-", "*", "&", "|", "^", "<", "<=", ">", "==", "!=", "&&", "||", ",");
  const operand = () => pick(number, counter, () => `$${pick("n", "#", "{#a}", "{#l[@]}")}`, "l[3]");
  const arithmetic = nested(
    () =>
      pick(
        operand,
        () => `${arithmetic()} ${operator()} ${arithmetic()}`,
        () => `(${arithmetic()}) ${pick("/", "%", "<<", ">>", "**")} ${1 + below(9)}`,
        () => `${pick("-", "!", "~")} (${arithmetic()})`,
        () => `(${arithmetic()} ? ${arithmetic()} : (${arithmetic()}))`,
        () => `(${counter()} ${pick("=", "+=", "-=", "*=", "^=")} ${operand()})`,
        () => `(${pick(`${counter()}++`, `--${counter()}`)})`,
      ),
    operand,
  );

  const single = () => pick(scalar, scalar, "1", "2", "9", "l[1]", "l[-1]", "h[k]", "h[$a]", "n");
  const list = () => pick("@", "*", "l[@]", "l[*]", "h[@]");
  const stringOperation = () =>
    pick(
      () => pick("#", "##", "%", "%%") + pattern(),
      () => `${pick("/", "//")}${pick("a", "?", "[b-y]", "*b", "x*")}/${pick("", text, "[&]", "$b", '"$c"')}`,
      () => `${pick("/#", "/%")}${pick("", "a", "?")}/${text()}`,
      () => pick("^", "^^", ",,", "@Q", "@U", "@E"),
    );
  const parameter = () =>
    pick(
      () => `\${${single()}}`,
      () => `\${#${pick(single, list)}}`,
      () => `\${${single()}${pick("-", ":-", "+", ":+")}${piece()}}`,
      () => `\${${scalar()}${pick("=", ":=")}${text()}}`,
      () => `\${${single()}${stringOperation()}}`,
      () => `\${${single()}:${pick(small, " -1", " -2")}${pick("", () => `:${small()}`)}}`,
      "$?",
      "$#",
    );
  const listParameter = () =>
    pick(
      () => `\${${list()}}`,
      () => `\${${pick("@", "l[@]")}:${1 + below(3)}${pick("", ":1", ":2")}}`,
      "${!l[@]}",
      () => `\${${list()}${stringOperation()}}`,
    );
  const expansion = () =>
    pick(
      parameter,
      parameter,
      () => `$((${arithmetic()}))`,
      // Forks are most of bash's time.
      () => (chance(0.15) ? `$( ${simple()}; ${simple()} )` : parameter()),
    );
  const piece = nested(
    () =>
      pick(
        text,
        text,
        "''",
        "'s t'",
        "\\ ",
        "$'\\t'",
        expansion,
        () => `"${repeat(0, 2, () => pick(text, " ", expansion)).join("")}"`,
      ),
    text,
  );
  const word = () => repeat(1, 2, piece).join("");
  // In the word of a `case`, bash takes quotes that come out empty for a character, if anything stands beside them.
  const subject = () => pick(piece, () => text() + expansion()).replace(/(''|"")\}/g, "x}");
  const argument = () =>
    pick(
      word,
      word,
      word,
      () => `${pick("", text)}"${listParameter()}"${pick("", text)}`,
      () => `"\${${list()}${stringOperation()}}"`,
      "$@",
      "${l[*]}",
      "{a,b}{1..2}",
    );
  const words = () => repeat(1, 3, argument).join(" ");

  // What is stored must not grow with each round of a loop.
  const shortWord = () =>
    pick(
      text,
      "''",
      "'s t'",
      () => `\${${single()}:0:5}`,
      () => `"\${${scalar()}:1:4}"`,
      () => `$((${arithmetic()}))`,
    );
  const shortWords = () => repeat(0, 3, shortWord).join(" ");

  const test = () =>
    pick(
      () => `[[ ${word()} ${pick("==", "!=")} ${pattern()} ]]`,
      () => `[[ ${pick("-n", "-z", "! -n")} ${word()} ${pick("&&", "||")} -v ${scalar()} ]]`,
      () => `[[ $${scalar()} =~ ${pick("^(a)(.*)", "[x-z]$", "(b|y)+", '"*"')} ]]`,
      () => `[ "$${scalar()}" ${pick("=", "!=")} ${text()} ]`,
      () => `[ $${pick("n", "m", "#")} ${pick("-lt", "-ge", "-eq")} ${small()} ]`,
      () => `(( ${arithmetic()} ))`,
      "true",
      "false",
    );
  const print = () =>
    pick(
      () => `p ${words()}`,
      () => `p ${words()}`,
      () => `echo ${words()}`,
      () => `printf '%s|%5s|%q\\n' ${words()}`,
    );
  const change = () =>
    pick(
      () => ((name) => `{ ${name}${pick("=", "+=")}${word()}; ${name}=\${${name}:0:20}; }`)(scalar()),
      () => `${counter()}=$((${arithmetic()}))`,
      () => `l${pick("=", "+=")}(${shortWords()} 4)`,
      () => `l[${small()}]${pick("=", "+=")}${shortWord()}`,
      () => `h[${text()}]=${shortWord()}`,
      () => `unset ${pick(scalar, "'l[0]'", "'h[k]'")}`,
      () =>
        `${pick("declare", "export", "declare -g", "declare -u", "local")} ${scalar()}${pick("", () => `=${shortWord()}`)}`,
      () => `set -- ${shortWords()}`,
      () => `IFS=${pick("':'", "' :'", "$' \\t\\n'", "'b '")}`,
      () => `${pick("", "IFS=: ")}read ${pick("", "-r ")}${scalar()} ${scalar()} <<<"$${scalar()}"`,
      () => `printf -v ${scalar()} %.9s ${shortWord()}`,
      () => `${pick("set -f", "set +f", "set -o pipefail", "shopt -s nocasematch", "shopt -s nullglob", "shift")}`,
    );
  const simple = () =>
    pick(
      print,
      print,
      print,
      change,
      change,
      test,
      () => `declare -p ${pick(scalar, "l", "h", "n")}`,
      () => pick("f", "g") + ` ${words()}`,
    );

  const loopBody = () => {
    loops++;
    const body = `${commands()}; ${chance(0.3) ? `${test()} && ${pick("break", "continue")}; ${print()}; ` : ""}`;
    loops--;
    return `do ${body}done`;
  };
  const command = nested(
    () =>
      pick(
        simple,
        simple,
        simple,
        () => `${test()} ${pick("&&", "||")} ${command()}`,
        () => `{ ! ${test()}; }`,
        () => `if ${test()}; then ${commands()}; ${chance(0.5) ? `else ${commands()}; ` : ""}fi`,
        () =>
          `case ${subject()} in (${pattern()}) ${commands()} ${pick(";;", ";&", ";;&")} (${pattern()}|*) ${commands()} ;; esac`,
        () => `for ${scalar()} in ${shortWords()}; ${loopBody()}`,
        () => `for ((i${loops} = 0; i${loops} < 3; i${loops}++)); ${loopBody()}`,
        () => `( ${commands()} )`,
        () => `{ ${commands()}; } >file${depth}; p "$(<file${depth})"`,
        // Most feed the pipe in a way that needs no fork, which would take most of the time.
        () =>
          `${chance(0.03) ? `{ ${commands()}; }` : `echo ${shortWords()}`} | while read -r line; do p "$line"; done`,
        () => `eval '${simple().replaceAll("'", `'\\''`)}'`,
      ),
    simple,
  );
  const commands = () => repeat(1, 2, command).join("; ");

  // Functions call nothing, not even each other, so no script can recurse.
  const body = () =>
    repeat(1, 3, () => pick(`local ${scalar()}=$1`, `p "$@" $${scalar()}`, `${scalar()}=$2`, `${counter()}=$#`)).join(
      "; ",
    );
  const functions = ["f", "g"].map((name) => `${name}() { ${body()}; return ${small()}; }`);
  const choices = Object.values(areas(random, { command, simple, word }));
  const line = chance(0.5) ? command : choices[below(choices.length)];
  return [...PRELUDE, ...functions, ...repeat(3, 7, () => `${line()}; echo "?$?"`)];
}
