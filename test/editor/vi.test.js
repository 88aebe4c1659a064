import { describe } from "node:test";
import { edits } from "./support.js";

const inputrc = "set editing-mode vi";

/** The line starts in command mode, with the cursor on the character after the mark. */
function vi(name, before, keys, after, options) {
  edits(name, before.replace(/\|(.?)/u, "$1|"), `ESC ${keys}`, after, { inputrc, ...options });
}

const ours = { bash: false };

describe("vi motions", () => {
  edits("ESC steps back", "ab|", "ESC", "a|b", { inputrc });
  edits("arrows work while inserting", "ab|", "Left x", "ax|b", { inputrc });
  vi("h and l", "a|bcd", "2l h", "ab|cd");
  vi("l stops on the last character", "a|b", "5l", "a|b");
  vi("0, ^ and $", "  a|bc", "$ ^", "  |abc");
  vi("a column", "|abcd", "3|", "ab|cd");
  vi("w tells words from punctuation", "|a_b.c d", "2w", "a_b.|c d");
  vi("W does not", "|a_b.c d", "W", "a_b.c |d");
  vi("b", "a.bc |d", "b", "a.|bc d");
  vi("B", "a.bc |d", "B", "|a.bc d");
  vi("e", "|ab cd.e", "e e", "ab c|d.e");
  vi("E", "a|b cd.e f", "E", "ab cd.|e f");
  vi("f with ; and ,", "|a-b-c-d", "f- ; ; ,", "a-b|-c-d");
  vi("t and T", "|a-bc-d", "2t- T-", "a-|bc-d");
  vi("F", "a-b-|c", "2F-", "a|-b-c");
  vi("%", "|f(a(b))c", "%", "f(a(b)|)c");
  vi("marks", "a|bcd", "mq $ `q", "a|bcd");
});

describe("vi changes", () => {
  vi("i and a", "a|bc", "iX ESC l aY", "aXbY|c");
  vi("I and A", "a|bc", "IX ESC AY", "XabcY|");
  vi("x and X", "ab|cdef", "2x X", "a|ef");
  vi("r", "a|bcd", "2rx", "ax|xd");
  vi("R", "a|bcd", "RXY ESC", "aX|Yd");
  vi("~", "|aBc d", "3~", "AbC| d");
  vi("s", "a|bcd", "2sX", "aX|d");
  vi("S", "a|bcd", "SX", "X|");
  vi("dw", "a |bc de", "dw", "a |de");
  vi("counts multiply", "|a b c d e f g", "2d3w", "|g");
  vi("de takes the last character", "|ab cd", "de", "| cd");
  vi("db", "ab c|d", "db", "ab |d");
  vi("d0", "ab c|d", "d0", "|d");
  vi("D", "ab| cd", "D", "a|b");
  vi("dd", "ab| cd", "dd", "|");
  vi("df and dt", "|a-b-c", "df- dt-", "|-c", ours);
  vi("dF", "a-b|c", "dF-", "a|c");
  vi("d%", "a|(b)c", "d%", "a|c");
  vi("a failed motion changes nothing", "a|bc", "dfz", "a|bc");
  vi("cw keeps the blank", "|ab cd", "cwX", "X| cd");
  vi("cw on a last letter", "a|b cd", "cwX", "aX| cd");
  vi("C and cc", "a|b cd", "CX ESC ccY", "Y|");
  vi("y and p", "|ab cd", "yw $ p", "ab cdab| ");
  vi("P", "a|b", "x P", "|ba");
  vi("xp swaps", "|ab", "xp", "b|a");
  edits("C-w stops at punctuation", "a b.cd|", "C-w", "a b.|", { inputrc });
});

describe("vi's . and undo", () => {
  vi("repeats a deletion", "|a b c d", "dw .", "|c d");
  vi("with a new count", "|abcdef", "x 3.", "|ef");
  vi("repeats a change with its text", "|ab cd ef", "cwXY ESC w .", "XY X|Y ef", ours);
  vi("repeats an append", "|a", "A-b ESC .", "a-b-|b");
  vi("repeats r", "|abc", "rx l .", "x|xc");
  vi("repeats a search motion", "|a-b-c", "df- .", "|c");
  vi("undoes a whole change", "|ab cd", "cwXYZ DEL W ESC u 0", "|ab cd");
  vi("undoes step by step", "|abc", "x x u 0", "|bc");
  vi("undoes a repeat alone", "|a b", "cwX ESC w . u 0", "|X b");
});

describe("vi's history", () => {
  const history = [": one two", ": other", ": only"];
  vi("k and j", "|x", "k k k j", "|: other", { history });
  vi("G", "|x", "G", "|: one two", { history });
  vi("/ and n", "|x", "/on RET n", "|: one two", { history });
  vi("N", "|x", "/on RET n N", "|: only", { history });
  vi("an anchored search", "|x", "/^o RET", "|x", { history });
  vi("_", "|x", "_", "x only|", { history });
  vi("U", "|x", "k x x U 0", "|: only", { history });
  vi("completing", "|a", "\\", "alpha |", { files: ["alpha"], ...ours });
});
