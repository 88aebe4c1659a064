/** What a rule knows of a failure at run time, and the small questions that many rules ask. */
import type { Bytes } from "../../os/bytes.ts";
import type { Shell } from "../../state/shell.ts";
import { isName } from "../../syntax/names.ts";
import { backslashQuote, hasShellSyntax } from "../../syntax/quote.ts";
import type { Assignment, Command } from "../../syntax/tree.ts";
import { placeIn } from "../excerpt.ts";
import { misspelling } from "./misspelling.ts";

export interface Slip {
  readonly shell: Shell;
  readonly status: number;
  /** The shell's, without its prefix or the builtin's name. */
  readonly message: Bytes;
  /** What the message starts with, up to its last colon. */
  readonly subject: Bytes;
  readonly command: Command | undefined;
  /** The command as it is written, and the words of a simple one. */
  readonly text: Bytes;
  readonly words: readonly Bytes[];
}

/** The first rule that gives a text speaks. Where none does, nothing is guessed. */
export type Rule = (slip: Slip) => Bytes | false | undefined;

export function firstHint(rules: readonly Rule[], slip: Slip): Bytes | undefined {
  for (const rule of rules) {
    const hint = rule(slip);
    if (hint) return hint;
  }
  return undefined;
}

export function quoted({ state }: Shell, text: Bytes): Bytes {
  if (!hasShellSyntax(text)) return text;
  return /["$`\\!]/.test(text) ? backslashQuote(text, state.locale.charset) : `"${text}"`;
}

/** The command with one piece of it replaced. */
export function mended({ text }: Slip, piece: Bytes | RegExp, replacement: Bytes): Bytes {
  return text.replace(piece, () => replacement).split("\n", 1)[0] ?? "";
}

export function lastAssignment({ command }: Slip): Assignment | undefined {
  return command?.kind === "SimpleCommand" ? command.assignments.at(-1) : undefined;
}

/** Each `$name` and `${name}` in `text`, with what it holds now. */
export function variablesIn(shell: Shell, text: Bytes): { written: Bytes; name: Bytes; value: Bytes | undefined }[] {
  return [...text.replace(/'[^']*'/g, "").matchAll(/\$(?:([A-Za-z_]\w*|\d)|\{(\w+)\})/g)].map(
    ([written, bare, braced]) => {
      const name = bare ?? braced ?? "";
      const positional = name === "0" ? shell.state.scriptName.value : shell.stack.positionals.get(Number(name));
      return { written, name, value: /^\d/.test(name) ? positional : shell.state.variables.get(name) };
    },
  );
}

export function firstEmpty(shell: Shell, text: Bytes): { written: Bytes; name: Bytes } | undefined {
  return variablesIn(shell, text).find(({ value }) => !value);
}

/** For a number that is missing because a variable in `text` is empty. */
export function zeroDefault(slip: Slip, text: Bytes): Bytes | undefined {
  const empty = firstEmpty(slip.shell, text);
  return (
    empty && `${empty.written} is empty; give it a default: ${mended(slip, empty.written, `\${${empty.name}:-0}`)}`
  );
}

/** The first variable in `text` that gives nothing, and what to do about it. */
export function emptyVariable(shell: Shell, text: Bytes): Bytes | undefined {
  const found = firstEmpty(shell, text);
  if (found === undefined) return undefined;
  const { name, written } = found;
  if (/^\d/.test(name))
    return `${written} is empty: no such argument was given; to insist on one, write "\${${name}:?}"`;
  const meant = misspelling(name, namesOfSet(shell));
  return meant ? `${written} is empty; did you mean $${meant}?` : `${written} is empty; set it first: ${name}=...`;
}

export function namesOfSet({ state }: Shell): Bytes[] {
  return state.variables.all("").flatMap(({ name, value }) => (value === undefined ? [] : name));
}

/** Where the message is about a word that is a variable's bare name, and `fits` holds of its value. */
export function missingDollar(slip: Slip, name: Bytes, fits: (value: Bytes) => boolean): Bytes | false {
  const value = isName(name) ? slip.shell.state.variables.get(name) : undefined;
  const word = new RegExp(`(?<=[\\s<])${value === undefined ? "" : name}(?=\\s|$)`);
  return (
    value !== undefined &&
    fits(value) &&
    word.test(slip.text) &&
    `a variable needs its \`$': ${mended(slip, word, `"$${name}"`)}`
  );
}

export const isNumber = (text: Bytes): boolean => /^\s*[-+]?\d+\s*$/.test(text);

/** For a variable that holds a number and more, as from `wc -l file` or `df`. */
export function numberIn(name: Bytes, value: Bytes): Bytes {
  return `${name} holds \`${value}'; for just the number, write ${/^\d/.test(value) ? `\${${name}%%[!0-9]*}` : `\${${name}//[!0-9]}`}`;
}

export function validName(assignment: Bytes): Bytes {
  const valid = assignment.replace(/^[^=]*/, (name) => name.replace(/\W/g, "_").replace(/^\d/, "_$&"));
  return `a variable's name has only letters, digits and \`_', and does not start with a digit: ${valid}`;
}

/** The first of `words` that an unquoted variable has split. */
export function splitWord(shell: Shell, words: readonly Bytes[]): Bytes | undefined {
  const splits = (word: Bytes): boolean =>
    variablesIn(shell, word.replace(/"[^"]*"/g, "")).some(({ value }) => /\S\s+\S/.test(value ?? ""));
  return words.find(splits);
}

export function inQuotes(word: Bytes): Bytes {
  const [, head = "", rest = ""] = /^(\w+=|~\/|)(.*)/s.exec(word) ?? [];
  return `${head}"${rest.replaceAll('"', "")}"`;
}

export function splitValue(word: Bytes): Bytes {
  return `the value has a blank, and is split there; write ${inQuotes(word)}`;
}

/** `operator` is `-eq` or `-ne`, and `equal` is how the test spells the first for text. */
export function asText(slip: Slip, operator: Bytes, equal: Bytes): Bytes {
  return `${operator} compares numbers; for text, write: ${mended(slip, operator, operator === "-eq" ? equal : "!=")}`;
}

export function startsLine({ shell, command, text }: Slip): boolean {
  return command !== undefined && placeIn(shell.stack.source, command.start).text.trimStart().startsWith(text);
}
