/** How bytes make up characters. Like `bytes.ts`, this module is pure. */
import { append } from "./building.ts";
import { codePointAt, encodeCodePoint, isAscii, sequenceLength, type Bytes } from "./bytes.ts";

export interface Charset {
  /** A character may be more than one byte. */
  readonly multibyte: boolean;
  /** The length of the character at `index`; 1 for a byte that starts none. */
  lengthAt(text: Bytes, index: number): number;
  /** The code point of the character that `lengthAt` measured, or a raw byte's. */
  pointAt(text: Bytes, index: number, length: number): number;
  /** Whether more bytes could make one character of `start`. */
  awaitsMore(start: Bytes): boolean;
  /** "" if there is no such character in the set. */
  encode(point: number): Bytes;
}

/** That of the C locale, in which only ASCII has a meaning. */
export const BYTES: Charset = {
  multibyte: false,
  lengthAt: () => 1,
  pointAt: codePointAt,
  awaitsMore: () => false,
  encode: (point) => (point < 0x80 ? String.fromCharCode(point) : ""),
};

export const UTF8: Charset = {
  multibyte: true,
  lengthAt: sequenceLength,
  pointAt: codePointAt,
  awaitsMore(start): boolean {
    const lead = start.charCodeAt(0);
    const length = lead < 0xc2 || lead > 0xf4 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    return start.length < length && (start.length === 1 || (start.charCodeAt(start.length - 1) & 0xc0) === 0x80);
  },
  encode: encodeCodePoint,
};

/** Any other, such as Latin-1 or Shift-JIS. */
export function isLegacy(charset: Charset | undefined): charset is Charset {
  return charset !== undefined && charset !== UTF8 && charset !== BYTES;
}

const MASK_BASE = 0xf000;
const MASKED = /[\uf000-\uf07f]/g;

/**
 * In Shift-JIS, GBK and Big5 the second byte of a character can be that of `\`, `|` or a bracket. This moves each such
 * byte out of the range of bytes, where code that looks for syntax passes over it. Offsets stay the same.
 */
export function mask(text: Bytes, charset: Charset | undefined): string {
  if (!isLegacy(charset) || !charset.multibyte || isAscii(text)) return text;
  const bytes = unmask(text);
  let masked = "";
  for (let index = 0; index < bytes.length;) {
    const end = index + charset.lengthAt(bytes, index);
    masked = append(masked, bytes.charAt(index++));
    for (; index < end; index++) {
      const code = bytes.charCodeAt(index);
      masked += String.fromCharCode(code < 0x80 ? MASK_BASE + code : code);
    }
  }
  return masked;
}

export function unmask(text: string): Bytes {
  return text.replace(MASKED, (masked) => String.fromCharCode(masked.charCodeAt(0) - MASK_BASE));
}

/** Applies a change that works byte by byte to whole characters only. */
export function changeMasked(text: Bytes, charset: Charset | undefined, change: (text: string) => string): Bytes {
  return isLegacy(charset) ? unmask(change(mask(text, charset))) : change(text);
}

/** Unmasks every string in plain data, in place. */
export function unmaskAll<Data>(data: Data): Data {
  if (typeof data === "string") return unmask(data) as Data;
  if (typeof data === "object" && data !== null) for (const key in data) data[key] = unmaskAll(data[key]);
  return data;
}
