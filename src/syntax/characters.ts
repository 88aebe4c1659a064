/** Character codes, and the sets of them at which the scanner must stop and think. */

export const END = -1;
export const TAB = 9;
export const NEWLINE = 10;
export const SPACE = 32;
export const DOUBLE_QUOTE = 34;
export const HASH = 35;
export const DOLLAR = 36;
export const AMPERSAND = 38;
export const SINGLE_QUOTE = 39;
export const OPEN_PAREN = 40;
export const CLOSE_PAREN = 41;
export const PLUS = 43;
export const MINUS = 45;
export const SLASH = 47;
export const COLON = 58;
export const SEMICOLON = 59;
export const LESS = 60;
export const EQUALS = 61;
export const GREATER = 62;
export const QUESTION = 63;
export const OPEN_BRACKET = 91;
export const BACKSLASH = 92;
export const CLOSE_BRACKET = 93;
export const BACKQUOTE = 96;
export const OPEN_BRACE = 123;
export const BAR = 124;
export const CLOSE_BRACE = 125;

/** Sets of characters, as bits that combine with `|`. */
export const QUOTING = 1;
export const METACHARACTERS = 2;
export const BLANKS = 4;
export const PARENS = 8;
export const BRACKETS = 16;
export const BRACE_END = 32;
export const SLASHES = 64;
export const TERNARY = 128;
export const SEMICOLONS = 256;
export const ANGLES = 512;
export const SPECIAL_PARAMETERS = 1024;
export const ASSIGNING = 2048;
export const OPERATORS_AND_COMMENTS = 4096;

const MEMBERS = [
  "\\'\"$`",
  " \t\n;&|()<>",
  " \t\n",
  "()",
  "[]",
  "}",
  "/",
  "?:",
  ";",
  "<>",
  "@*#?-$!",
  "=[",
  "\n;&|()<>#",
];
const SETS = new Uint16Array(128);
MEMBERS.forEach((members, bit) => {
  for (let i = 0; i < members.length; i++) {
    const code = members.charCodeAt(i);
    SETS[code] = (SETS[code] ?? 0) | (1 << bit);
  }
});

export function isIn(code: number, sets: number): boolean {
  return code >= 0 && code < 128 && ((SETS[code] ?? 0) & sets) !== 0;
}

/** The index of the first character from `index` on that is in one of `sets`, or the text's length. */
export function findIn(text: string, index: number, sets: number): number {
  for (const length = text.length; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code < 128 && ((SETS[code] ?? 0) & sets) !== 0) break;
  }
  return index;
}

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

export function isNameStart(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;
}

export function isNamePart(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95 || (code >= 48 && code <= 57);
}

/** Whether the text ends in a backslash that is not itself escaped. */
export function endsInEscape(line: string): boolean {
  let index = line.length;
  while (index > 0 && line.charCodeAt(index - 1) === BACKSLASH) index--;
  return (line.length - index) % 2 === 1;
}
