/** The ways bash quotes a value so that it can be read back. Most turn to `$'…'` for what cannot be shown. */

import { backslashed, changeInSlices } from "../os/building.ts";
import { codePointAt, sequenceLength } from "../os/bytes.ts";
import { ESCAPED_CHARACTERS, ESCAPE_LETTERS } from "./escapes.ts";

/** The length of the printable character at `index`, or 0. */
function printableLength(text: string, index: number, utf8: boolean): number {
  const code = text.charCodeAt(index);
  if (code < 0x80) return code >= 0x20 && code < 0x7f ? 1 : 0;
  const length = utf8 ? sequenceLength(text, index) : 1;
  if (length === 1) return 0;
  const point = codePointAt(text, index, length);
  const separator = point === 0x2028 || point === 0x2029;
  const noncharacter = (point & 0xfffe) === 0xfffe || (point >= 0xfdd0 && point <= 0xfdef);
  return point < 0xa0 || separator || noncharacter ? 0 : length;
}

export function hasUnprintable(text: string, utf8: boolean): boolean {
  for (let index = 0, length; index < text.length; index += length) {
    length = printableLength(text, index, utf8);
    if (length === 0) return true;
  }
  return false;
}

/** Whether the text would mean something else as a bare word. */
export function hasShellSyntax(text: string): boolean {
  return /[ \t\n'"\\|&;()<>!{}*[?\]^$`]|^[#~]|[=:]~/.test(text);
}

/** Always `$'…'`. */
export function ansiQuote(text: string, utf8: boolean): string {
  return `$'${changeInSlices(text, (slice) => ansiEscape(slice, utf8))}'`;
}

function ansiEscape(text: string, utf8: boolean): string {
  let result = "";
  for (let index = 0; index < text.length;) {
    const character = text.charAt(index);
    const length = printableLength(text, index, utf8);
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
export function quoteForReuse(text: string, utf8: boolean): string {
  return hasUnprintable(text, utf8) ? ansiQuote(text, utf8) : singleQuote(text);
}

/** A word of `set -x`, where `'…'` is preferred even around a newline. */
export function quoteIfNeeded(text: string, utf8: boolean): string {
  if (text === "" || hasShellSyntax(text)) return singleQuote(text);
  return hasUnprintable(text, utf8) ? ansiQuote(text, utf8) : text;
}

/** A value as `set` lists it, where `$'…'` is preferred and an empty value is bare. */
export function quoteForListing(text: string, utf8: boolean): string {
  if (hasUnprintable(text, utf8)) return ansiQuote(text, utf8);
  return hasShellSyntax(text) ? singleQuote(text) : text;
}

/** `printf %q`. */
export function backslashQuote(text: string, utf8: boolean): string {
  if (text === "") return "''";
  if (hasUnprintable(text, utf8)) return ansiQuote(text, utf8);
  const quoted = backslashed(text, /[ '"\\|&;()<>!{}*[?\]^$`,]/g);
  return text.startsWith("#") || text.includes("~") ? quoted.replace(/^[#~]|(?<=[=:])~/g, "\\$&") : quoted;
}

/** `declare -p`. */
export function doubleQuote(text: string, utf8: boolean): string {
  return hasUnprintable(text, utf8) ? ansiQuote(text, utf8) : `"${backslashed(text, /["\\$`]/g)}"`;
}
