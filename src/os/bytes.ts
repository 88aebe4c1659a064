/**
 * Byte strings. A shell string is a JavaScript string with one character per byte; it is decoded
 * only where characters matter. This module is pure, so the parser can use it without the addon.
 */

/** A string whose every character is one byte, 0 to 255. */
export type Bytes = string;

/** Bytes that are not valid UTF-8 decode to this plus the byte, so they survive a round trip. */
export const RAW_BYTE_BASE = 0xdc00;
const NON_ASCII = /[\u0080-\uffff]/;

export function isAscii(text: string): boolean {
  return !NON_ASCII.test(text);
}

/** For comparing texts in any case; it is no longer bytes. */
export function caseless(bytes: Bytes): string {
  return decode(bytes).toLowerCase();
}

/** The length of the UTF-8 sequence at `index`; 1 for a byte that starts no valid one. */
export function sequenceLength(text: Bytes, index: number): number {
  const lead = text.charCodeAt(index);
  if (!(lead >= 0xc2 && lead <= 0xf4)) return 1;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // The second byte's range rules out overlong forms, surrogates and values past U+10FFFF.
  const low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  const second = text.charCodeAt(index + 1);
  if (!(second >= low && second <= high)) return 1;
  for (let i = 2; i < length; i++) if ((text.charCodeAt(index + i) & 0xc0) !== 0x80) return 1;
  return length;
}

/** The code point of the `length`-byte sequence at `index`, as measured by `sequenceLength`. */
export function codePointAt(text: Bytes, index: number, length: number): number {
  const lead = text.charCodeAt(index);
  if (length === 1) return lead < 0x80 ? lead : RAW_BYTE_BASE + lead;
  let point = lead & (0xff >> (length + 1));
  for (let i = 1; i < length; i++) point = (point << 6) | (text.charCodeAt(index + i) & 0x3f);
  return point;
}

/** Whether a decoded code point stands for a byte that was not valid UTF-8. */
export function isRawByte(point: number): boolean {
  return point >= RAW_BYTE_BASE + 0x80 && point <= RAW_BYTE_BASE + 0xff;
}

/** The UTF-8 form of a number, in the original scheme of up to six bytes that `printf '\U…'` uses. */
export function encodeCodePoint(point: number): Bytes {
  if (point < 0x80) return String.fromCharCode(point);
  let tail = "";
  let room = 0x40;
  while (point >= room) {
    tail = String.fromCharCode(0x80 | (point & 0x3f)) + tail;
    point >>>= 6;
    room >>= 1;
  }
  return String.fromCharCode((0x100 - 2 * room) | point) + tail;
}

/** UTF-8 bytes to text. `encode` gives the same bytes back, valid or not. */
export function decode(bytes: Bytes): string {
  if (isAscii(bytes)) return bytes;
  let text = "";
  for (let i = 0; i < bytes.length;) {
    const length = sequenceLength(bytes, i);
    text += String.fromCodePoint(codePointAt(bytes, i, length));
    i += length;
  }
  return text;
}

export function encode(text: string): Bytes {
  if (isAscii(text)) return text;
  let bytes = "";
  for (const character of text) {
    const point = character.codePointAt(0) ?? 0;
    bytes += isRawByte(point) ? String.fromCharCode(point - RAW_BYTE_BASE) : encodeCodePoint(point);
  }
  return bytes;
}
