/** Reads pattern text, in which a backslash quotes the next byte, into a list of elements. Every text is valid. */
import { append } from "../os/building.ts";
import { codePointAt, type Bytes } from "../os/bytes.ts";
import { endsInEscape } from "../syntax/characters.ts";
import { readBracket } from "./bracket.ts";
import { CharacterSet, foldCase, lengthAt } from "./characters.ts";
import { PatternFlag, type Collation } from "./types.ts";

/** An element that takes a fixed number of characters. */
export type FixedElement =
  { readonly kind: "text"; readonly text: Bytes } | { readonly kind: "set"; readonly set: CharacterSet };

export type Element =
  | FixedElement
  | { readonly kind: "star" }
  | { readonly kind: "group"; readonly operator: string; readonly alternatives: readonly Element[][] };

const GROUP_OPERATORS = "?*+@!";
/** Each level of groups is scanned again, so depth is refused early rather than when the stack runs out. */
const MAX_GROUP_DEPTH = 500;

export class PatternTooDeep extends Error {}

export function opensGroup(text: Bytes, index: number): boolean {
  return text[index + 1] === "(" && GROUP_OPERATORS.includes(text.charAt(index));
}

/** The texts between the bars of the group whose `(` is at `open`, and its end; undefined if it never closes. */
export function splitGroup(text: Bytes, open: number): { alternatives: Bytes[]; end: number } | undefined {
  const alternatives: Bytes[] = [];
  let start = open + 1;
  let depth = 0;
  for (let index = start; index < text.length; index++) {
    const character = text[index];
    if (character === "\\") index++;
    else if (character === "[") index = (readBracket(text, index, 0)?.end ?? text.length) - 1;
    else if (character === "(") {
      if (++depth >= MAX_GROUP_DEPTH)
        throw new PatternTooDeep(`the groups of a pattern are nested too deeply (the limit is ${MAX_GROUP_DEPTH})`);
    } else if (depth > 0) depth -= character === ")" ? 1 : 0;
    else if (character === "|" || character === ")") {
      alternatives.push(text.slice(start, index));
      start = index + 1;
      if (character === ")") return { alternatives, end: start };
    }
  }
  return undefined;
}

/** Where case is ignored, each character of a text stands for the set of its cases. */
function addText(elements: Element[], text: Bytes, flags: number): void {
  if (text === "") return;
  if (!(flags & PatternFlag.IgnoreCase)) {
    elements.push({ kind: "text", text });
    return;
  }
  for (let index = 0; index < text.length;) {
    const length = lengthAt(text, index, (flags & PatternFlag.Utf8) !== 0);
    const folded = foldCase(codePointAt(text, index, length));
    // A period stays text, since only text may match that of a hidden file.
    if (text[index] === ".") elements.push({ kind: "text", text: "." });
    else elements.push({ kind: "set", set: new CharacterSet((point) => foldCase(point) === folded) });
    index += length;
  }
}

const STAR: Element = { kind: "star" };
const NOTHING: Element = { kind: "group", operator: "!", alternatives: [[STAR]] };
let anyCharacter: Element | undefined;

export function parsePattern(text: Bytes, flags: number, collation: Collation | undefined): Element[] {
  const elements: Element[] = [];
  // The text since the last wildcard is `pending`, followed by all from `from` on.
  let pending = "";
  let from = 0;
  let unclosed = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    let element: Element;
    let end = index + 1;
    if (flags & PatternFlag.Extended && opensGroup(text, index)) {
      const group = splitGroup(text, index + 1);
      // After a star, bash passes over a `?(` or `*(` that never closes, and over all that follows.
      if (group === undefined && "?*".includes(text.charAt(index)) && from === index && elements.at(-1) === STAR)
        return elements;
      if (group === undefined) break;
      const alternatives = group.alternatives.map((alternative) => parsePattern(alternative, flags, collation));
      element = { kind: "group", operator: text.charAt(index), alternatives };
      end = group.end;
    } else if (character === "*") {
      element = STAR;
    } else if (character === "?") {
      element = anyCharacter ??= { kind: "set", set: new CharacterSet(() => true) };
    } else if (character === "[") {
      // After a bracket that never closes, only what it took for a class can be one that does.
      if (unclosed && !":.=".includes(text.charAt(end))) continue;
      const bracket = readBracket(text, index, flags, collation);
      // bash gives up at a range or a backslash that the pattern's end cuts off.
      if (
        bracket === undefined &&
        (endsInEscape(text) || (text.endsWith("-") && text.length > index + 2 && !text.endsWith("\\-")))
      )
        return [NOTHING];
      unclosed ||= bracket === undefined;
      if (bracket === undefined) continue;
      element = { kind: "set", set: bracket.set };
      end = bracket.end;
    } else {
      if (character === "\\" && end < text.length) {
        pending = append(pending, text.slice(from, index));
        from = ++index;
      }
      continue;
    }
    addText(elements, pending + text.slice(from, index), flags);
    if (element !== STAR || elements[elements.length - 1] !== STAR) elements.push(element);
    pending = "";
    from = end;
    index = end - 1;
  }
  if (
    pending === "" &&
    text.length === from + 1 &&
    text[from] === "\\" &&
    elements.at(-1) === STAR &&
    text[from - 1] === "*"
  )
    return [NOTHING];
  addText(elements, pending + text.slice(from), flags);
  return elements;
}
