/** A source line in a gutter, with a mark under the place that matters. */
import { encode, type Bytes } from "../os/bytes.ts";
import type { Source } from "../state/calls.ts";
import type { Place } from "../syntax/errors.ts";
import { columns, visible } from "./visible.ts";

/** How much of a long line is shown on each side of the place. */
const CONTEXT = 70;

export interface Pointer {
  place: Place;
  /** How many bytes to underline. */
  length: number;
  note: Bytes;
}

export function placeIn({ text, firstLine }: Source, offset: number): Place {
  const lineStart = offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
  const lineEnd = text.indexOf("\n", offset);
  let line = firstLine;
  for (let index = text.indexOf("\n"); index >= 0 && index < lineStart; index = text.indexOf("\n", index + 1)) line++;
  return { offset, line, column: offset - lineStart, text: text.slice(lineStart, lineEnd < 0 ? undefined : lineEnd) };
}

/** Counted in characters from 1, as editors count. */
export function columnNumber({ text, column }: Place): number {
  return text.slice(0, column).replace(/(?<=[\x80-\xff])[\x80-\xbf]/g, "").length + 1;
}

function shown(text: Bytes): string[] {
  return Array.from(visible(text.replaceAll("\t", "    ")));
}

function width(characters: readonly string[]): number {
  return columns(characters.join(""));
}

/** Pointers come in source order; those on the same line share it. */
export function excerpt(pointers: readonly Pointer[]): Bytes {
  const gutter = Math.max(...pointers.map(({ place }) => String(place.line).length)) + 2;
  let result = "";
  let previous = "";
  for (const { place, length, note } of pointers) {
    let before = shown(place.text.slice(0, place.column));
    let after = shown(place.text.slice(place.column));
    if (before.length > CONTEXT) before = ["…", ...before.slice(-CONTEXT / 2)];
    if (before.length + after.length > 2 * CONTEXT) after = [...after.slice(0, CONTEXT), "…"];
    const line = `${String(place.line).padStart(gutter)} | ${encode(before.join("") + after.join(""))}\n`;
    const marked = Math.min(width(shown(place.text.slice(place.column, place.column + length))), width(after));
    if (line !== previous) result += line;
    result += `${" ".repeat(gutter)} | ${" ".repeat(width(before))}${"^".repeat(marked || 1)}${note && " " + note}\n`;
    previous = line;
  }
  return result;
}
