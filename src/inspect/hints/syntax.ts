/**
 * Advice for the slips that people make most. Each rule looks at what the parser wanted, what it found and the text
 * around it; the first that applies speaks, and where none does nothing is guessed.
 */
import type { Bytes } from "../../os/bytes.ts";
import type { ParseError } from "../../syntax/errors.ts";
import { brokenContinuation, CARRIAGE_RETURN, lineAbove, pastedHint } from "./pasted.ts";

interface Slip {
  found: string | undefined;
  expected: string | undefined;
  opener: string | undefined;
  /** The text from the start of the innermost open construct, or else of the line, up to the error. */
  inside: Bytes;
  /** The error's line, on either side of it. */
  before: Bytes;
  after: Bytes;
  above: Bytes;
}

type Rule = (slip: Slip) => string | false;

/** Keeps the cost of the patterns below small, whatever the size of the script. */
const LONGEST_CONTEXT = 4000;
const QUOTES = ['"', "'", "`"];
const CLOSERS = ["fi", "done", "esac", "}", ")", "))", "]", "]]"];
const OPENER_OF: Record<string, string | undefined> = {
  then: "`if'",
  elif: "`if'",
  else: "`if'",
  fi: "`if'",
  do: "`for', `while' or `until'",
  done: "`for', `while' or `until'",
  esac: "`case'",
  ";;": "`case'",
  "}": "`{'",
  ")": "`('",
};

const RULES: Rule[] = [
  ({ before, after }) => (before + after).endsWith("\r") && CARRIAGE_RETURN,
  ({ before, after, inside }) =>
    (inside + before + after).includes("\xc2\xa0") && "there is a no-break space here; retype it as a plain space",
  ({ before, after }) => pastedHint(before + after) ?? false,
  ({ above }) => brokenContinuation(above) ?? false,
  ({ expected = "" }) =>
    QUOTES.includes(expected) &&
    (expected === "'"
      ? "add the closing '; for an apostrophe, use double quotes: \"it's\""
      : `add the closing ${expected}`),
  ({ before }) => /(^|[\s;])(if|elif|while|until)[[(!]/.test(before) && "put a space after the keyword: if [ ... ]",
  ({ inside }) => /\b(elseif|elsif)\s/.test(inside) && "the keyword is `elif'",
  ({ inside, expected }) =>
    expected === "fi" && /\belse[ \t]+if\s/.test(inside) && "`else if' needs a `fi' of its own; write `elif'",
  ({ inside, expected }) => expected === "fi" && /\b(endif|end)\s*$/m.test(inside) && "an `if' ends with `fi'",
  ({ inside, found }) =>
    found === undefined &&
    /<<-?\s*['"]?(\w+)[^]*\n([ \t]+\1[ \t]*|\1[ \t]+)$/m.test(inside) &&
    "the word that ends a here-document must stand alone on its line, with no blanks around it",
  ({ inside, expected }) => {
    const name = expected === "}" && /^\$\{ +(\w+) *\}/.exec(inside)?.[1];
    return typeof name === "string" && `there are no blanks inside the braces: \${${name}}`;
  },
  ({ inside, expected = "", opener }) =>
    ["then", "do", "fi", "done", "}"].includes(expected) &&
    opener !== "${" &&
    new RegExp(`[^\\s;&][ \\t]+${expected}(\\s|;|$)`).test(inside) &&
    `\`${expected}' is a keyword only after \`;' or at the start of a line; write \`; ${expected}'`,
  ({ expected, found }) =>
    expected === "then" &&
    (found === "do" ? "an `if' takes `then', not `do'" : "add `then' after the condition: if COMMAND; then ...; fi"),
  ({ expected, found, opener }) =>
    expected === "do" && found !== "(" && `add \`do' before the loop's body: ${opener ?? "for"} ...; do ...; done`,
  ({ expected, found }) =>
    expected === "in" && found !== "(" && "add `in' after the word: case WORD in PATTERN) ...;; esac",
  ({ opener, found, expected }) =>
    opener === "case" &&
    (expected === ";;" || (found === "(" && expected !== "in")) &&
    "end each branch with `;;' before the next pattern",
  ({ found, before }) =>
    found === "(" && /^\s*\w+\s+=\s*$|\w=\s+$/.test(before) && "an assignment has no spaces around `=': name=(...)",
  ({ expected, before }) =>
    expected === ")" &&
    /[\w-]\s*\(\s*$/.test(before) &&
    !/[$=]\(\s*$/.test(before) &&
    "arguments do not go in parentheses: write `name a b', and read them as $1 and $2",
  ({ before, expected }) =>
    expected === "{" &&
    /\)\s*$/.test(before) &&
    "a function's body goes in braces, with a space after the first: name() { ...; }",
  ({ found, opener }) =>
    found === "(" &&
    opener !== "[[" &&
    "quote the parenthesis to pass it as text; a pattern such as !(a) needs `shopt -s extglob' on an earlier line",
  ({ expected, inside, before, after }) =>
    expected === "]]" && /\S\]\]/.test(inside + before + after) && "put a space before `]]'",
  ({ expected, found }) =>
    expected === "]]" &&
    found !== undefined &&
    "inside [[ ]], put spaces around an operator, quote text that has spaces, and join tests with && or ||",
  ({ expected, found, before }) =>
    expected === "a command" && found === ";" && /(then|do|else|&)\s*$/.test(before) && "remove this `;'",
  ({ expected, found = "", opener }) =>
    expected === "a command" &&
    opener !== undefined &&
    OPENER_OF[found] !== undefined &&
    "a body cannot be empty; `:' is a command that does nothing",
  ({ found = "", before }) =>
    /^[|&]$/.test(found) &&
    before.trimEnd().endsWith(` ${found}`) &&
    `the operator has no space in it: ${found}${found}`,
  ({ found, before }) => found === ";" && /;\s+$/.test(before) && "one `;' is enough; remove this one",
  ({ found, before }) => found === ";" && /&\s*$/.test(before) && "`&' ends the command already; remove the `;'",
  ({ found = "", before }) =>
    ["|", "&&", "||"].includes(found) &&
    before.trim() === "" &&
    `put \`${found}' at the end of the line before, not at the start of this one`,
  ({ expected }) =>
    expected === "a file name" && "a redirection needs a file name after it; quote `<' and `>' to pass them as text",
  ({ found, before }) => found === "}" && /(^|[\s;)])\{\w[^{}]*;\s*$/.test(before) && "put a space after `{'",
  ({ expected = "", found, opener }) =>
    CLOSERS.includes(expected) &&
    opener !== undefined &&
    !(opener === "=(" && found === "&") &&
    `add \`${expected}' to close the \`${opener}'`,
  ({ found = "", opener }) =>
    OPENER_OF[found] !== undefined &&
    !OPENER_OF[found].includes(`\`${opener ?? ""}'`) &&
    `no ${OPENER_OF[found]} is open here; remove this \`${found}', or look above for a misspelt start or an early end`,
];

export function syntaxHint({ found, expected, open, place }: ParseError, text: Bytes): Bytes | undefined {
  const innermost = open.at(-1);
  const before = place.text.slice(0, place.column);
  const inside = innermost ? text.slice(innermost.place.offset, place.offset).slice(-LONGEST_CONTEXT) : before;
  const slip = {
    found,
    expected,
    opener: innermost?.opener,
    inside,
    before: before.slice(-LONGEST_CONTEXT),
    after: place.text.slice(place.column),
    above: lineAbove(text, place.offset),
  };
  for (const rule of RULES) {
    const hint = rule(slip);
    if (hint !== false) return hint;
  }
  return undefined;
}
