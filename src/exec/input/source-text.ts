/** Reads a script as people save them: with a byte-order mark, in UTF-16, or with CRLF or CR line ends. */
import { encode, type Bytes } from "../../os/bytes.ts";

const UTF8_MARK = "\xef\xbb\xbf";

function fromUtf16(bytes: Bytes, littleEndian: boolean): Bytes {
  const units: string[] = [];
  for (let i = 2; i + 1 < bytes.length; i += 2) {
    const [first, second] = [bytes.charCodeAt(i), bytes.charCodeAt(i + 1)];
    units.push(String.fromCharCode(littleEndian ? first | (second << 8) : (first << 8) | second));
  }
  return encode(units.join(""));
}

export function isUtf16(bytes: Bytes): boolean {
  return bytes.startsWith("\xff\xfe") || bytes.startsWith("\xfe\xff");
}

/** To UTF-8 without a mark. Anything else, Latin-1 included, stays as it is. */
export function removeEncodingMark(bytes: Bytes): Bytes {
  if (isUtf16(bytes)) return fromUtf16(bytes, bytes.startsWith("\xff"));
  return bytes.startsWith(UTF8_MARK) ? bytes.slice(UTF8_MARK.length) : bytes;
}

/** The first line that is not empty decides, so a CR elsewhere in a file of LF lines stays data. */
export function endsLinesWithCr(text: Bytes): boolean {
  let start = 0;
  while (text[start] === "\n") start++;
  const end = text.indexOf("\n", start);
  if (end >= 0) return text[end - 1] === "\r";
  // A file of CR lines that starts with `#!` would otherwise be one long comment.
  return text.endsWith("\r") || (text.startsWith("#") && text.includes("\r"));
}

export function removeCarriageReturns(text: Bytes): Bytes {
  return text.includes("\n") ? text.replaceAll("\r\n", "\n").replace(/\r$/, "") : text.replaceAll("\r", "\n");
}

export function normaliseScript(bytes: Bytes): Bytes {
  const text = removeEncodingMark(bytes);
  return endsLinesWithCr(text) ? removeCarriageReturns(text) : text;
}

const SAMPLE_BYTES = 80;

/** A NUL in the first line (or the second, after `#!`) marks a program rather than a script. */
export function looksBinary(bytes: Bytes): boolean {
  const lines = bytes.slice(0, SAMPLE_BYTES).split("\n", bytes.startsWith("#!") ? 2 : 1);
  return bytes.startsWith("\x7fELF") || lines.some((line) => line.includes("\0"));
}
