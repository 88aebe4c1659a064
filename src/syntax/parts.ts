/** Small operations on the parts of words. */

import type { ArrayLiteral, Word, WordPart } from "./tree.ts";

/** Adds text, joining it to a `Literal` that it follows. */
export function addText(parts: WordPart[], value: string, start: number, end: number): void {
  const last = parts.length > 0 ? parts[parts.length - 1] : undefined;
  if (last?.kind === "Literal") {
    last.value += value;
    last.end = end;
  } else {
    parts.push({ kind: "Literal", value, start, end });
  }
}

export function addParts(parts: WordPart[], more: readonly WordPart[]): void {
  for (const part of more) {
    if (part.kind === "Literal") addText(parts, part.value, part.start, part.end);
    else parts.push(part);
  }
}

/** `$name`. */
export function plainParameter(name: string, start: number, end: number): WordPart {
  return {
    kind: "Parameter",
    name,
    braced: false,
    prefix: undefined,
    subscript: undefined,
    operation: undefined,
    start,
    end,
  };
}

export function literalWord(text: string, start: number, end: number): Word {
  return { kind: "Word", parts: text === "" ? [] : [{ kind: "Literal", value: text, start, end }], text, start, end };
}

/** The parts of `(…)` where it turns out to be plain text, as in `let x=(1+2)*3`. */
export function flattenArray({ elements, start, end }: ArrayLiteral): WordPart[] {
  const parts: WordPart[] = [];
  addText(parts, "(", start, start + 1);
  elements.forEach(({ key, append, value, start }, index) => {
    if (index > 0) addText(parts, " ", start, start);
    if (key !== undefined) {
      addText(parts, "[", start, key.start);
      addParts(parts, key.parts);
      addText(parts, append ? "]+=" : "]=", key.end, value.start);
    }
    addParts(parts, value.parts);
  });
  addText(parts, ")", end - 1, end);
  return parts;
}

/** The parts' text with quotes removed, or undefined if it takes an expansion to know it. */
export function withoutQuotes(parts: readonly WordPart[]): string | undefined {
  let text = "";
  for (const part of parts) {
    let value: string | undefined;
    if (part.kind === "DoubleQuoted") value = withoutQuotes(part.parts);
    else if (part.kind === "Literal" || part.kind === "Escaped" || part.kind === "SingleQuoted") value = part.value;
    if (value === undefined) return undefined;
    text += value;
  }
  return text;
}
