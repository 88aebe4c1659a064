/**
 * Finds, in an unfinished line, the simple command and the word that the cursor is in. Words end at the
 * characters of `COMP_WORDBREAKS` rather than where the grammar says, because completion scripts rely on that.
 */
import type { Bytes } from "../os/bytes.ts";
import { stretchEnd } from "./quoting.ts";

export type Quote = "" | "'" | '"';

export interface Context {
  /** Where the text to be replaced starts. */
  readonly start: number;
  readonly quote: Quote;
  /** `command` is the place of a command's name, and `other` that of an assignment or redirection before it. */
  readonly place: "command" | "argument" | "other";
  /** The command from its name on, and the cursor's offset in that. */
  readonly line: Bytes;
  readonly point: number;
}

interface Level {
  commandStart: number;
  wordStart: number;
  quote: Quote;
  quoteStart: number;
  readonly closer: string;
}

const BLANKS = " \t\n";
const LEADING_WORD = /^(?:[!{]|if|then|elif|else|while|until|do|time|coproc|[A-Za-z_]\w*(?:\[.*\])?\+?=.*|\d*[<>].*)$/s;

export function findContext(line: Bytes, point: number, breaks: Bytes): Context {
  const { commandStart, wordStart, quote, quoteStart } = innermostLevel(line, point, breaks);
  const start = quote === "" ? wordStart : quoteStart;
  const { nameStart, place } = findName(line, commandStart, point);
  let end = nameStart;
  while (end < line.length && (end < point || !(endsCommand(line, end) || line[end] === ")")))
    end = stretchEnd(line, end);
  return { start, quote, place, line: line.slice(nameStart, end), point: point - nameStart };
}

function endsCommand(line: Bytes, index: number): boolean {
  const character = line.charAt(index);
  if (character !== "&" && character !== "|") return character === ";" || character === "\n";
  return line[index - 1] !== ">" && line[index - 1] !== "<" && !line.startsWith("&>", index);
}

/** A level is the whole line, or the inside of a parenthesis or backquote that is still open at the cursor. */
function innermostLevel(line: Bytes, point: number, breaks: Bytes): Level {
  const open = (start: number, closer: string): Level => ({
    commandStart: start,
    wordStart: start,
    quote: "",
    quoteStart: start,
    closer,
  });
  const outer: Level[] = [];
  let level = open(0, "");
  for (let index = 0; index < point; index++) {
    const character = line.charAt(index);
    if (character === level.quote) level.quote = "";
    else if (level.quote === "'") continue;
    else if (character === "\\") index++;
    else if (character === level.closer && level.quote === "") level = outer.pop() ?? level;
    else if (character === "`" || (character === "(" && (level.quote === "" || line[index - 1] === "$"))) {
      outer.push(level);
      level = open(index + 1, character === "(" ? ")" : "`");
    } else if (level.quote !== "") continue;
    else if (character === "'" || character === '"') {
      level.quote = character;
      level.quoteStart = index + 1;
    } else if (endsCommand(line, index) || character === ")") level.commandStart = level.wordStart = index + 1;
    // These two stay part of the word, to tell what kind of name follows.
    else if (breaks.includes(character)) level.wordStart = character === "@" || character === "$" ? index : index + 1;
  }
  return level;
}

/** Passes over the keywords, assignments and redirections in front of the command's name. */
function findName(line: Bytes, from: number, point: number): { nameStart: number; place: Context["place"] } {
  let redirected = false;
  for (let start = from; ;) {
    while (start < point && BLANKS.includes(line.charAt(start))) start++;
    let end = start;
    while (end < point && !BLANKS.includes(line.charAt(end))) end = stretchEnd(line, end);
    const word = line.slice(start, Math.min(end, point));
    if (end >= point) return { nameStart: start, place: redirected || /[=<>]/.test(word) ? "other" : "command" };
    if (!redirected && !LEADING_WORD.test(word)) return { nameStart: start, place: "argument" };
    redirected = /^\d*[<>]+$/.test(word);
    start = end;
  }
}

/** `COMP_WORDS` and `COMP_CWORD`. A run of breaking characters other than blanks is a word of its own. */
export function splitCommand({ line, point }: Context, breaks: Bytes): { words: Bytes[]; current: number } {
  const kindAt = (index: number): "blank" | "break" | "text" => {
    const character = line.charAt(index);
    if (BLANKS.includes(character)) return "blank";
    return breaks.includes(character) && character !== "'" && character !== '"' ? "break" : "text";
  };
  const words: Bytes[] = [];
  let current = -1;
  for (let start = 0, end = 0; start < line.length; start = end) {
    const kind = kindAt(start);
    while (end < line.length && kindAt(end) === kind) end = stretchEnd(line, end);
    if (kind === "blank") continue;
    if (current < 0 && point < start) current = words.push("") - 1;
    if (point >= start && point <= end) current = words.length;
    words.push(line.slice(start, end));
  }
  if (current < 0) current = words.length === 0 && line === "" ? -1 : words.push("") - 1;
  return { words, current };
}
