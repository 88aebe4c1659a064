/** Brace expansion. A word is parsed into a tree first, so its size is known before anything is built. */
import { mask, unmaskAll, type Charset } from "../os/charset.ts";
import { isName } from "../syntax/names.ts";
import { plainParameter } from "../syntax/parts.ts";
import type { WordPart } from "../syntax/tree.ts";
import { standIn, standInIndex } from "./template.ts";

interface Sequence {
  first: bigint;
  step: bigint;
  count: number;
  /** Of zero-padded numbers; 0 for unpadded ones, -1 for letters. */
  width: number;
}

type Term = string | Sequence | Term[][];

export class Braces {
  /** How many words there will be. */
  readonly count: number;

  private constructor(
    private readonly terms: Term[],
    private readonly parts: readonly WordPart[],
  ) {
    this.count = countOf(terms);
  }

  /** Undefined if there is nothing to expand. */
  static find(parts: readonly WordPart[], legacy: Charset | undefined): Braces | undefined {
    if (!parts.some((part) => part.kind === "Literal" && part.value.includes("{"))) return undefined;
    const template = parts.map((part, i) => (part.kind === "Literal" ? mask(part.value, legacy) : standIn(i))).join("");
    const terms = parse(template, matchBraces(template), 0, template.length, 0);
    return terms.some((term) => typeof term !== "string")
      ? new Braces(legacy ? unmaskAll(terms) : terms, parts)
      : undefined;
  }

  /** The words as templates, which for a word of plain text are the words themselves. */
  templates(): string[] {
    return expand(this.terms);
  }

  toParts(template: string): WordPart[] {
    const parts: WordPart[] = [];
    for (let i = 0; i < template.length; i++) {
      const part = this.parts[standInIndex(template, i)];
      if (part) parts.push(part);
      // `{Z..a}` gives a backslash, which then quotes as any other does.
      else if (template[i] === "\\" && !(template.charCodeAt(i - 1) >= 0x80 && template.charCodeAt(i - 1) <= 0xff))
        parts.push({ kind: "SingleQuoted", value: "", dollar: false, start: 0, end: 0 });
      else appendCharacter(parts, template.charAt(i));
    }
    return parts;
  }
}

function appendCharacter(parts: WordPart[], character: string): void {
  const last = parts.at(-1);
  if (last?.kind === "Literal" && last.value.endsWith("$") && isName(character)) {
    last.value = last.value.slice(0, -1);
    parts.push(plainParameter(character, 0, 0));
  } else if (last?.kind === "Literal") {
    last.value += character;
  } else if (last?.kind === "Parameter" && !last.braced && /^[A-Za-z_]\w*\w$/.test(last.name + character)) {
    // Braces come before everything else, so `{$a,b}c` names the variable `ac`.
    parts[parts.length - 1] = { ...last, name: last.name + character };
  } else {
    parts.push({ kind: "Literal", value: character, start: 0, end: 0 });
  }
}

interface Pair {
  close: number;
  commas: number[];
}

function matchBraces(template: string): Map<number, Pair> {
  const pairs = new Map<number, Pair>();
  const open: { at: number; commas: number[] }[] = [];
  for (let i = 0; i < template.length; i++) {
    if (template[i] === "{") open.push({ at: i, commas: [] });
    else if (template[i] === ",") open.at(-1)?.commas.push(i);
    else if (template[i] === "}") {
      const innermost = open.pop();
      if (innermost) pairs.set(innermost.at, { close: i, commas: innermost.commas });
    }
  }
  return pairs;
}

/** A `}` before any comma is text if a later, spare one can close the list: `{a}b,c}` is `a}b` and `c`. */
function widen(template: string, pairs: Map<number, Pair>, open: number, pair: Pair): Pair {
  if (pair.commas.length > 0 || (open === 0 && pair.close === 1) || template.slice(open, pair.close).includes(".."))
    return pair;
  const commas: number[] = [];
  for (let i = pair.close + 1; i < Math.min(template.length, open + LONGEST_WIDENING); i++) {
    if (template[i] === "{") i = pairs.get(i)?.close ?? template.length;
    else if (template[i] === ",") commas.push(i);
    else if (template[i] === "}" && commas.length > 0) return { close: i, commas };
  }
  return pair;
}

/** Keeps a word of many plain braces from costing the square of its length. */
const LONGEST_WIDENING = 1024;

/** Deeper braces stay text. */
const MAX_NESTING = 1000;

function parse(template: string, pairs: Map<number, Pair>, start: number, end: number, depth: number): Term[] {
  const terms: Term[] = [];
  let from = start;
  for (let i = start; i < end && depth < MAX_NESTING; i++) {
    const matched = template[i] === "{" ? pairs.get(i) : undefined;
    if (matched === undefined) continue;
    const pair = depth === 0 ? widen(template, pairs, i, matched) : matched;
    const bounds = [i, ...pair.commas, pair.close];
    const term =
      pair.commas.length === 0
        ? parseSequence(template.slice(i + 1, Math.min(pair.close, i + 80)))
        : bounds.slice(1).map((to, k) => parse(template, pairs, (bounds[k] as number) + 1, to, depth + 1));
    if (term === undefined) {
      // A sequence that makes no sense is text, with all that is inside it.
      if (/^[^,]*\}\.\.[^,]*$|^[^,{]*\.\.\{[^,]*$/.test(template.slice(i + 1, Math.min(pair.close, i + 80))))
        i = pair.close;
      continue;
    }
    if (i > from) terms.push(template.slice(from, i));
    terms.push(term);
    from = pair.close + 1;
    i = pair.close;
  }
  if (from < end) terms.push(template.slice(from, end));
  return terms;
}

function parseSequence(text: string): Sequence | undefined {
  const match = /^(?:([-+]?\d+)\.\.([-+]?\d+)|([A-Za-z])\.\.([A-Za-z]))(?:\.\.([-+]?\d+))?$/.exec(text);
  if (match === null) return undefined;
  const [, low, high, lowLetter = "", highLetter = "", increment = "1"] = match;
  const first = BigInt(low ?? lowLetter.charCodeAt(0));
  const last = BigInt(high ?? highLetter.charCodeAt(0));
  const stride = BigInt(increment.replace("-", "")) || 1n;
  if ([first, last, stride].some((value) => BigInt.asIntN(64, value) !== value)) return undefined;
  const step = last < first ? -stride : stride;
  const ends = [low ?? "", high ?? ""];
  const padding = ends.some((end) => /^-?0\d/.test(end)) ? Math.max(...ends.map((end) => end.length)) : 0;
  return { first, step, count: Number((last - first) / step) + 1, width: low === undefined ? -1 : padding };
}

function countOf(terms: readonly Term[]): number {
  let product = 1;
  for (const term of terms) {
    if (Array.isArray(term)) product *= term.reduce((sum, choice) => sum + countOf(choice), 0);
    else if (typeof term !== "string") product *= term.count;
  }
  return product;
}

function expand(terms: readonly Term[]): string[] {
  let words = [""];
  for (const term of terms) {
    const choices = typeof term === "string" ? [term] : Array.isArray(term) ? term.flatMap(expand) : enumerate(term);
    if (words.length === 1 && words[0] === "") {
      words = choices;
      continue;
    }
    const longer: string[] = [];
    for (const word of words) for (const choice of choices) longer.push(word + choice);
    words = longer;
  }
  return words;
}

function enumerate({ first, step, count, width }: Sequence): string[] {
  const words: string[] = [];
  const start = Number(first);
  const stride = Number(step);
  const small = Math.abs(start) + Math.abs(stride) * count < Number.MAX_SAFE_INTEGER;
  for (let i = 0; i < count; i++) {
    const text = String(small ? start + i * stride : first + BigInt(i) * step);
    if (width < 0) words.push(String.fromCharCode(start + i * stride));
    else if (width === 0) words.push(text);
    else words.push(text.startsWith("-") ? `-${text.slice(1).padStart(width - 1, "0")}` : text.padStart(width, "0"));
  }
  return words;
}
