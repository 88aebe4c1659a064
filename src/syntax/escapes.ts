/**
 * Backslash escapes, for `$'…'` ("ansi"), `echo -e`, printf's format and its `%b` ("argument").
 * The four differ only in octal numbers, in `\c` and in whether quotes can be escaped.
 */

import { append } from "../os/building.ts";
import { isLegacy, mask, unmaskAll, type Charset } from "../os/charset.ts";

export type EscapeStyle = "ansi" | "echo" | "format" | "argument";

export interface Decoded {
  text: string;
  /** A `\c` asked for the output to end here. */
  stopped: boolean;
}

/** `\a` is the first of these letters and means the first of these characters, and so on. */
export const ESCAPE_LETTERS = "abEefnrtv\\";
export const ESCAPED_CHARACTERS = "\x07\b\x1b\x1b\f\n\r\t\v\\";

export function decodeEscapes(text: string, style: EscapeStyle, charset: Charset): Decoded {
  if (!isLegacy(charset)) return decodeMasked(text, style, charset);
  return unmaskAll(decodeMasked(mask(text, charset), style, charset));
}

function decodeMasked(text: string, style: EscapeStyle, charset: Charset): Decoded {
  const likeEcho = style === "echo" || style === "argument";
  let result = "";
  let index = 0;
  for (let slash; (slash = text.indexOf("\\", index)) >= 0 && slash + 1 < text.length;) {
    result = append(result, text.slice(index, slash));
    const letter = text.charAt(slash + 1);
    const simple = ESCAPE_LETTERS.indexOf(letter);
    index = slash + 2;
    if (simple >= 0) {
      result = append(result, ESCAPED_CHARACTERS.charAt(simple));
    } else if (letter === "0" || (letter >= "1" && letter <= "7" && style !== "echo")) {
      index = digitsEnd(text, index, 8, likeEcho && letter === "0" ? 3 : 2);
      result = append(result, String.fromCharCode(parseInt(text.slice(slash + 1, index), 8) & 0xff));
    } else if (letter === "x" && style === "ansi" && text[index] === "{") {
      const end = digitsEnd(text, index + 1, 16, Infinity);
      result = append(result, String.fromCharCode(parseInt("0" + text.slice(Math.max(index + 1, end - 2), end), 16)));
      index = text[end] === "}" ? end + 1 : end;
    } else if (letter === "x" || letter === "u" || letter === "U") {
      index = digitsEnd(text, index, 16, letter === "x" ? 2 : letter === "u" ? 4 : 8);
      const value = parseInt(text.slice(slash + 2, index), 16);
      if (Number.isNaN(value)) result = append(result, "\\" + letter);
      else result = append(result, letter === "x" ? String.fromCharCode(value) : unicodeCharacter(value, charset));
    } else if (letter === "c" && likeEcho) {
      return { text: result, stopped: true };
    } else if (letter === "c" && style === "ansi" && index < text.length) {
      result = append(result, text[index] === "?" ? "\x7f" : String.fromCharCode(text.charCodeAt(index) & 0x1f));
      index += text.startsWith("\\\\", index) ? 2 : 1;
    } else {
      result = append(result, !likeEcho && "'\"?".includes(letter) ? letter : "\\" + letter);
    }
  }
  result += text.slice(index);
  // A word cannot hold a NUL, so `$'a\0b'` is `a`.
  const nul = style === "ansi" ? result.indexOf("\0") : -1;
  return { text: nul < 0 ? result : result.slice(0, nul), stopped: false };
}

function digitsEnd(text: string, start: number, radix: number, most: number): number {
  let end = start;
  while (end - start < most && !Number.isNaN(parseInt(text.charAt(end), radix))) end++;
  return end;
}

/** A character that the locale lacks stays an escape. */
function unicodeCharacter(point: number, charset: Charset): string {
  if (point > 0x7fffffff) return "";
  const character = charset.encode(point);
  if (character !== "") return character;
  const digits = point.toString(16).toUpperCase();
  return point > 0xffff ? "\\U" + digits.padStart(8, "0") : "\\u" + digits.padStart(4, "0");
}
