/** Reads pattern text, in which a backslash quotes the next byte, into a list of elements. Every text is valid. */
import { codePointAt, type Bytes } from "../os/bytes.ts";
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
    else if (character === "(") depth++;
    else if (depth > 0) depth -= character === ")" ? 1 : 0;
    else if (character === "|" || character === ")") {
      alternatives.push(text.slice(start, index));
      start = index + 1;
      if (character === ")") return { alternatives, end: start };
    }
  }
  return undefined;
}

/** Where case is ignored, each character of a text stands for the set of its cases. */
function textElements(text: Bytes, flags: number): Element[] {
  if (text === "") return [];
  if (!(flags & PatternFlag.IgnoreCase)) return [{ kind: "text", text }];
  const elements: Element[] = [];
  for (let index = 0; index < text.length;) {
    const length = lengthAt(text, index, (flags & PatternFlag.Utf8) !== 0);
    const folded = foldCase(codePointAt(text, index, length));
    elements.push({ kind: "set", set: new CharacterSet((point) => foldCase(point) === folded) });
    index += length;
  }
  return elements;
}

let anyCharacter: CharacterSet | undefined;

export function parsePattern(text: Bytes, flags: number, collation: Collation | undefined): Element[] {
  const elements: Element[] = [];
  let pending = "";
  const flush = (): void => {
    // A leading period stays text even where case is ignored, since only text may match a hidden file's.
    const period = flags & PatternFlag.IgnoreCase && pending.startsWith(".");
    if (period) elements.push({ kind: "text", text: "." });
    for (const element of textElements(period ? pending.slice(1) : pending, flags)) elements.push(element);
    pending = "";
  };
  const add = (element: Element): void => {
    flush();
    if (element.kind !== "star" || elements.at(-1)?.kind !== "star") elements.push(element);
  };

  for (let index = 0; index < text.length; index++) {
    const character = text.charAt(index);
    if (flags & PatternFlag.Extended && opensGroup(text, index)) {
      const group = splitGroup(text, index + 1);
      if (group === undefined) {
        pending += text.slice(index);
        break;
      }
      const alternatives = group.alternatives.map((alternative) => parsePattern(alternative, flags, collation));
      add({ kind: "group", operator: character, alternatives });
      index = group.end - 1;
    } else if (character === "*") add({ kind: "star" });
    else if (character === "?") add({ kind: "set", set: (anyCharacter ??= new CharacterSet(() => true)) });
    else if (character === "\\" && index + 1 < text.length) pending += text.charAt(++index);
    else {
      const bracket = character === "[" ? readBracket(text, index, flags, collation) : undefined;
      if (bracket === undefined) pending += character;
      else {
        add({ kind: "set", set: bracket.set });
        index = bracket.end - 1;
      }
    }
  }
  flush();
  return elements;
}
