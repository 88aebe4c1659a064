/** Script text made safe to show: what a terminal would obey, or a picture could not hold, is spelled out. */
import { decode, isRawByte, type Bytes } from "../os/bytes.ts";

const NAMED: Record<string, string | undefined> = { "\n": "\\n", "\t": "\\t", "\r": "\\r" };

export function spellOut(character: string): string {
  const point = character.codePointAt(0) ?? 0;
  const hex = (digits: number): string => point.toString(16).padStart(digits, "0");
  if (isRawByte(point)) return "\\x" + hex(4).slice(2);
  return NAMED[character] ?? (point < 0x80 ? "\\x" + hex(2) : point <= 0xffff ? "\\u" + hex(4) : "\\U" + hex(8));
}

/** Decoded text with no control character, invalid byte or change of direction in it. */
export function visible(bytes: Bytes): string {
  return decode(bytes).replace(
    /[^ -~\xa0-\u2027\u202f-\u2065\u206a-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu,
    spellOut,
  );
}

/** At most `most` characters. The middle goes, since the ends of a path or a string say the most. */
export function shorten(text: string, most: number): string {
  const characters = Array.from(text);
  if (characters.length <= most) return text;
  const tail = Math.floor(most / 3);
  return characters.slice(0, most - tail - 1).join("") + "…" + characters.slice(-tail).join("");
}

function isWide(character: string): boolean {
  return /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f300}-\u{3ffff}]/u.test(character);
}

/** How wide the text is in a fixed-width font. It does not ask the locale, which the drawing helper lacks. */
export function columns(text: string): number {
  let count = 0;
  for (const character of text) count += /\p{M}/u.test(character) ? 0 : isWide(character) ? 2 : 1;
  return count;
}
