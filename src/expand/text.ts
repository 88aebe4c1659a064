/** Lengths, slices and case of byte strings, by the characters of the current locale. */
import { os } from "../os/addon.ts";
import { append, changeInSlices } from "../os/building.ts";
import { isAscii, isRawByte, sequenceLength, type Bytes } from "../os/bytes.ts";
import { UTF8 } from "../os/charset.ts";
import type { Shell } from "../state/shell.ts";

/** Counting a longer string is remembered, so that `${#s}` in a loop that grows or walks `s` stays linear. */
const SHORT = 128;
const counted = [0, 1, 2, 3].map(() => ({ text: "", count: 0 }));
let oldest = 0;

function countSequences(text: Bytes): number {
  if (isAscii(text)) return text.length;
  let count = 0;
  for (let i = 0; i < text.length; i += sequenceLength(text, i)) count++;
  return count;
}

export function characterCount(shell: Shell, text: Bytes): number {
  const { charset } = shell.state.locale;
  if (charset !== UTF8) return charset.multibyte ? splitCharacters(shell, text).length : text.length;
  if (text.length <= SHORT) return countSequences(text);
  const known = counted.find((entry) => entry.text === text);
  if (known) return known.count;
  const count = countSequences(text);
  counted[oldest++ % counted.length] = { text, count };
  return count;
}

export function concatenate(shell: Shell, left: Bytes, right: Bytes): Bytes {
  if (left.length + right.length <= SHORT) return left + right;
  shell.checkLength(left.length + right.length);
  const text = append(left, right);
  for (const entry of counted) {
    // A continuation byte could complete a character that `left` ends in the middle of.
    if (entry.text !== left || (right.charCodeAt(0) & 0xc0) === 0x80) continue;
    entry.text = text;
    entry.count += countSequences(right);
  }
  return text;
}

/** Characters `start` up to `end` of a text that has `count` of them. */
export function sliceCharacters(shell: Shell, text: Bytes, count: number, start: number, end: number): Bytes {
  if (count === text.length) return text.slice(start, end);
  if (!shell.state.locale.utf8) return splitCharacters(shell, text).slice(start, end).join("");
  let from = 0;
  for (let i = 0; i < start; i++) from += sequenceLength(text, from);
  let to = from;
  for (let i = start; i < end && to < text.length; i++) to += sequenceLength(text, to);
  return text.slice(from, to);
}

export function splitCharacters(shell: Shell, text: Bytes): Bytes[] {
  const { charset } = shell.state.locale;
  if (!charset.multibyte) return text.split("");
  const characters: Bytes[] = [];
  for (let i = 0; i < text.length;) characters.push(text.slice(i, (i += charset.lengthAt(text, i))));
  return characters;
}

export function mapCharacters(shell: Shell, text: Bytes, change: (character: Bytes) => Bytes): Bytes {
  return changeInSlices(text, (slice) => splitCharacters(shell, slice).map(change).join(""));
}

export function firstCharacter(shell: Shell, text: Bytes, index = 0): Bytes {
  const length = text.charCodeAt(index) >= 0x80 ? shell.state.locale.charset.lengthAt(text, index) : 1;
  return text.slice(index, index + length);
}

export function convertCase(shell: Shell, text: Bytes, upper: boolean): Bytes {
  if (isAscii(text)) return upper ? text.toUpperCase() : text.toLowerCase();
  const { charset } = shell.state.locale;
  return mapCharacters(shell, text, (character) => {
    const point = charset.pointAt(character, 0, character.length);
    if (isRawByte(point)) return character;
    const other = upper ? os.towupper(point) : os.towlower(point);
    return other === point ? character : charset.encode(other) || character;
  });
}

export function capitalize(shell: Shell, text: Bytes): Bytes {
  const first = firstCharacter(shell, text);
  return convertCase(shell, first, true) + text.slice(first.length);
}
