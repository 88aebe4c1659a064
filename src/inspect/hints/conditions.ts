/** Why `[` or `test` has refused its arguments. */
import { searchAll } from "../../exec/programs/search.ts";
import type { Bytes } from "../../os/bytes.ts";
import { isName } from "../../syntax/names.ts";
import {
  asText,
  inQuotes,
  isNumber,
  mended,
  missingDollar,
  numberIn,
  splitWord,
  variablesIn,
  zeroDefault,
  type Rule,
} from "./slip.ts";

// prettier-ignore
const OPERATORS = new Map([
  [">=", "-ge"], ["<=", "-le"], ["=>", "-ge"], ["-gte", "-ge"], ["-lte", "-le"], ["-neq", "-ne"], ["-equals", "-eq"], ["===", "="],
  ["-and", "-a"], ["-or", "-o"], ["<>", "!="],
  ["!==", "!="], ["eq", "-eq"], ["ne", "-ne"], ["lt", "-lt"], ["gt", "-gt"], ["le", "-le"], ["ge", "-ge"],
]);

export function spacedBrackets(text: Bytes): Bytes {
  const spaced = text.replace(/^(!?)(\[\[?)\s*(.*?)\s*(\]\]?)$/, "$1 $2 $3 $4").trim();
  return `\`[' and \`[[' are words of their own, and need spaces around them: ${spaced}`;
}

export const redirectedComparison: Rule = ({ words, text }) => {
  const spelt = (_: string, sign: string, equal: string): string => `-${sign === "<" ? "l" : "g"}${equal ? "e" : "t"}`;
  const numeric = text.replace(/(?<=\s)([<>])(=?)(?=\s)/, spelt);
  const isTest = words[0] === "[" || words[0] === "test";
  return (
    isTest &&
    numeric !== text &&
    !/\]\s+[<>]/.test(text) &&
    `in [ ], \`<' and \`>' are redirections; to compare numbers, write: ${numeric}`
  );
};

export const TEST: readonly Rule[] = [
  ({ message, words, text }) => {
    if (!message.startsWith("missing")) return false;
    if (words[0] !== "[") return spacedBrackets(text);
    if (text.endsWith(" ]]")) return `one bracket opens the test, so one closes it: ${text.slice(0, -1)}`;
    if (text.endsWith("]")) return `put a space before the closing \`]': ${text.slice(0, -1)} ]`;
    const end = words.indexOf("]");
    if (end > 0) return `a test ends at its \`]'; put a \`;' or && after it: ${words.slice(0, end + 1).join(" ")}; ...`;
    return `close the test, and give each one brackets of its own: ${text} ]`;
  },
  redirectedComparison,
  ({ text }) => {
    const joined = text.replace(/ - (?=([a-z]|eq|ne|[lg][te]) )/, " -").replace(/(?<=\S\S) ! = /, " != ");
    return joined !== text && `an operator is one word: ${joined}`;
  },
  ({ words, text }) => {
    const [, left = "", right = ""] = words;
    if (words.length !== (words[0] === "[" ? 4 : 3) || /^[-!]/.test(left)) return false;
    const glued = /^(==?|!=|-(?:eq|ne|[lg][te]))([^=].*)$/.exec(right) ?? /^(.*[^=!])(==?|!=)$/.exec(left);
    return (
      glued !== null && `put spaces around the operator: ${text.replace(glued[0], () => glued.slice(1).join(" "))}`
    );
  },
  ({ words: [, operator = "", word = ""] }) =>
    /^-[efd]$/.test(operator) &&
    /^[^"']*[*?]/.test(word.replace(/"[^"]*"/g, "")) &&
    `${operator} takes one name, and this pattern gives several; to ask whether any matches, write: compgen -G ${inQuotes(word)} >/dev/null`,
  (slip) => {
    const word = slip.words.slice(2, -1).find((text) => OPERATORS.has(text));
    return (
      word &&
      `the operator is ${OPERATORS.get(word) ?? ""}: ${mended(slip, ` ${word} `, ` ${OPERATORS.get(word) ?? ""} `)}`
    );
  },
  ({ words, text }) => words[0] === "[" && words.includes("=~") && `only [[ ]] has \`=~': [${text}]`,
  ({ words, text }) =>
    words[0] === "[" &&
    words.slice(3, -2).some((word) => /^(and|or)$/i.test(word)) &&
    `join tests with && or ||: ${text.replace(/ and /gi, " ] && [ ").replace(/ or /gi, " ] || [ ")}`,
  ({ words, text }) =>
    /^[-+*/%]$/.test(words[2] ?? "") &&
    /^-(eq|ne|[lg][te])$/.test(words[4] ?? "") &&
    `arithmetic goes in $(( )): ${text.replace(words.slice(1, 4).join(" "), (sum) => `$((${sum}))`)}`,
  (slip) => {
    const { shell, message, subject, words } = slip;
    if (!message.endsWith("integer expression expected")) return false;
    if (/^-?\d*\.\d+$/.test(subject))
      return `the shell has only whole numbers; for ${subject}, compare with awk or bc, or cut the fraction off`;
    const bare = missingDollar(slip, subject, isNumber);
    if (bare) return bare;
    const zero = subject === "" && zeroDefault(slip, slip.text);
    if (zero) return zero;
    const holder = variablesIn(shell, slip.text).find(({ value }) => value === subject);
    if (holder && /^\s*\d+(?![-+*/]\d)\D/.test(subject)) return numberIn(holder.name, subject);
    const operator = words.find((word) => word === "-eq" || word === "-ne");
    return (
      operator &&
      /^[A-Za-z]/.test(subject) &&
      !(words.includes(subject) && words.some(isNumber)) &&
      asText(slip, operator, "=")
    );
  },
  (slip) => {
    const { shell, words, message } = slip;
    if (message.endsWith("integer expression expected")) return false;
    const bare = words.filter((word) => /^\$[\w{(]/.test(word));
    const empty = bare.find((word) =>
      variablesIn(shell, word).some(({ written, value }) => written === word && !value),
    );
    const word =
      empty ?? splitWord(shell, bare) ?? bare.find((text) => text.startsWith("$(") && !text.startsWith("$(("));
    return (
      word &&
      `unquoted, ${word} gives ${empty ? "no word" : "no word or several"}; write "${word}": ${mended(slip, word, `"${word}"`)}`
    );
  },
  ({ shell, words }) =>
    words[0] === "[" &&
    words.length > 3 &&
    isName(words[1] ?? "") &&
    searchAll(shell, words[1] ?? "").length > 0 &&
    !/^(=|!=|-(eq|ne|[lg][te]))/.test(words[2] ?? "") &&
    `a command is a test in itself, and needs no brackets: ${words.slice(1, -1).join(" ")}`,
];
