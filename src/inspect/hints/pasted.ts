/** Slips that cannot be seen, or that come with text from a web page or another system. */
import { decode, encode, type Bytes } from "../../os/bytes.ts";

// prettier-ignore
const SUBSTITUTES: readonly [RegExp, string, string][] = [
  [/\x1b\[20[01]~|\^\[\[20[01]~/g, "", "a terminal's paste marks"],
  [/(?:\x1b|\^\[)\[[\d;]*[mK]/g, "", "colour codes"],
  [/[\u00a0\u2002-\u200a\u202f\u3000]/g, " ", "a no-break space in place of a plain one"],
  [/[\u200b-\u200f\u2060\ufeff\u00ad]/g, "", "an invisible character"],
  [/[\u201c-\u201e]/g, '"', "curly quotes"],
  [/(?<![\p{L}])[\u2018\u2019]|[\u2018\u2019](?![\p{L}])/gu, "'", "curly quotes"],
  [/(?<=^|\s)(?:\u2014|\u2013(?=[a-z]{5}|\w+-))(?=\w)/g, "--", "a long dash in place of hyphens"],
  [/(?<=^|[\s-])[\u2010-\u2014\u2212](?=[\w-])/g, "-", "a long dash in place of a hyphen"],
  [/&amp;/g, "&", "HTML's spelling of a character"],
  [/&gt;/g, ">", "HTML's spelling of a character"],
  [/&lt;/g, "<", "HTML's spelling of a character"],
  [/&quot;/g, '"', "HTML's spelling of a character"],
];

export const CARRIAGE_RETURN = "this line ends in a carriage return; save the file with Unix line ends";

export function unquoted(text: Bytes): Bytes {
  return text.replace(/"[^"]*"|'[^']*'|\s#.*/g, "");
}

/** `line` is what is mended; `cause` is the part of it that must be at fault. What is in quotes may be meant. */
export function pastedHint(line: Bytes, cause: Bytes = unquoted(line)): Bytes | undefined {
  if (cause.endsWith("\r") && line.endsWith("\r")) return CARRIAGE_RETURN;
  const [, , what] = SUBSTITUTES.find(([pattern]) => decode(cause).search(pattern) >= 0) ?? [];
  if (what === undefined) return undefined;
  const plain = SUBSTITUTES.reduce((text, [pattern, substitute]) => text.replace(pattern, substitute), decode(line));
  return `there ${/s$/.test(what) && !what.startsWith("a long") ? "are" : "is"} ${what} here; write: ${encode(plain).trim()}`;
}

export function carriageReturn(name: Bytes): Bytes {
  return `$${name} ends in a carriage return; take it off first: ${name}=\${${name}%$'\\r'}`;
}

export function lineAbove(text: Bytes, offset: number): Bytes {
  const end = offset === 0 ? -1 : text.lastIndexOf("\n", offset - 1);
  return end <= 0 ? "" : text.slice(text.lastIndexOf("\n", end - 1) + 1, end);
}

export function brokenContinuation(line: Bytes): Bytes | undefined {
  const start = /^([^#]*[^\\#]\\)(?:[ \t]+(?:#.*)?|\r)$/.exec(line)?.[1];
  return start && `a backslash continues a line only as its last character; remove what follows it in: ${start.trim()}`;
}

/** For the warning that a here-document ran to the end of `text`. */
export function terminatorHint(message: Bytes, text: Bytes): Bytes | undefined {
  const [, opened, word] = /here-document at line (\d+) .*\(wanted `(.*)'\)$/s.exec(message) ?? [];
  const lines = text.split("\n");
  const trimmed = (line: Bytes): Bytes => line.replace(/^[ \t]+|(?:[ \t\r;]|\xc2\xa0)+$/g, "");
  const index = lines.findIndex((line, at) => at >= Number(opened) && line !== word && trimmed(line) === word);
  if (word === undefined) return undefined;
  if (index < 0) {
    const other = lines.findIndex((line, at) => at >= Number(opened) && line.toLowerCase() === word.toLowerCase());
    return other < 0 ? undefined : `upper and lower case differ; on line ${other + 1}, write ${word}`;
  }
  const line = lines[index] ?? "";
  if (line.endsWith(word) && /^\t+[^\t ]/.test(line))
    return `line ${index + 1} is indented with tabs; remove them, or open the here-document with <<-${word}`;
  const side = line.endsWith(word) ? "the blanks before" : line.startsWith(word) ? "what follows" : "what is around";
  return `a here-document ends only at a line that is exactly \`${word}'; remove ${side} it on line ${index + 1}`;
}
