/** The ways bash quotes a value so that it can be read back. Most turn to `$'…'` for what cannot be shown. */

import { backslashed, changeInSlices } from "../os/building.ts";
import { isRawByte } from "../os/bytes.ts";
import { changeMasked, type Charset } from "../os/charset.ts";
import { ESCAPE_LETTERS, ESCAPED_CHARACTERS } from "./escapes.ts";

/** The length of the printable character at `index`, or 0. */
function printableLength(text: string, index: number, charset: Charset): number {
  const code = text.charCodeAt(index);
  if (code < 0x80) return code >= 0x20 && code < 0x7f ? 1 : 0;
  const length = charset.lengthAt(text, index);
  const point = charset.pointAt(text, index, length);
  if (isRawByte(point)) return 0;
  const separator = point === 0x2028 || point === 0x2029;
  const noncharacter = (point & 0xfffe) === 0xfffe || (point >= 0xfdd0 && point <= 0xfdef);
  return point < 0xa0 || separator || noncharacter ? 0 : length;
}

export function hasUnprintable(text: string, charset: Charset): boolean {
  for (let index = 0, length; index < text.length; index += length) {
    length = printableLength(text, index, charset);
    if (length === 0) return true;
  }
  return false;
}

/** Whether the text would mean something else as a bare word. */
export function hasShellSyntax(text: string): boolean {
  return /[ \t\n'"\\|&;()<>!{}*[?\]^$`]|^[#~]|[=:]~/.test(text);
}

/** Always `$'…'`. */
export function ansiQuote(text: string, charset: Charset): string {
  return `$'${changeInSlices(text, (slice) => ansiEscape(slice, charset))}'`;
}

function ansiEscape(text: string, charset: Charset): string {
  let result = "";
  for (let index = 0; index < text.length;) {
    const character = text.charAt(index);
    const length = printableLength(text, index, charset);
    const simple = ESCAPED_CHARACTERS.indexOf(character);
    if (simple >= 0) result += "\\" + ESCAPE_LETTERS.charAt(simple);
    else if (character === "'") result += "\\'";
    else if (length > 0) result += text.slice(index, index + length);
    else result += "\\" + text.charCodeAt(index).toString(8).padStart(3, "0");
    index += length || 1;
  }
  return result;
}

/** Always `'…'`, as `alias` and `trap` print. */
export function singleQuote(text: string): string {
  return text === "'" ? "\\'" : `'${changeInSlices(text, (slice) => slice.replaceAll("'", "'\\''"))}'`;
}

/** `${v@Q}`. */
export function quoteForReuse(text: string, charset: Charset): string {
  return hasUnprintable(text, charset) ? ansiQuote(text, charset) : singleQuote(text);
}

/** A word of `set -x`, where `'…'` is preferred even around a newline. */
export function quoteIfNeeded(text: string, charset: Charset): string {
  if (text === "" || hasShellSyntax(text)) return singleQuote(text);
  return quoteUnprintable(text, charset);
}

/** For a message, in which control characters are shown and not sent. */
export function quoteUnprintable(text: string, charset: Charset): string {
  return hasUnprintable(text, charset) ? ansiQuote(text, charset) : text;
}

/** A value as `set` lists it, where `$'…'` is preferred and an empty value is bare. */
export function quoteForListing(text: string, charset: Charset): string {
  if (hasUnprintable(text, charset)) return ansiQuote(text, charset);
  return hasShellSyntax(text) ? singleQuote(text) : text;
}

/** `printf %q`. */
export function backslashQuote(text: string, charset: Charset): string {
  if (text === "") return "''";
  if (hasUnprintable(text, charset)) return ansiQuote(text, charset);
  const quoted = changeMasked(text, charset, (masked) => backslashed(masked, /[ '"\\|&;()<>!{}*[?\]^$`,]/g));
  return text.startsWith("#") || text.includes("~") ? quoted.replace(/^[#~]|(?<=[=:])~/g, "\\$&") : quoted;
}

function escapeInString(text: string): string {
  return backslashed(text, /["\\$`]/g);
}

/** `declare -p`. */
export function doubleQuote(text: string, charset: Charset): string {
  return hasUnprintable(text, charset) ? ansiQuote(text, charset) : `"${changeMasked(text, charset, escapeInString)}"`;
}
