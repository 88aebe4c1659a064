import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { bound, edit, edits } from "./support.js";

const ours = { bash: false };

describe("moving", () => {
  edits("to the start", "one t|wo", "C-a", "|one two");
  edits("to the end", "o|ne two", "C-e", "one two|");
  edits("Home and End", "o|ne", "Home < End >", "<one>|");
  edits("by characters", "o|ne two", "C-f C-f C-b Right Right Left", "one| two");
  edits("a count stops at the end", "o|ne", "M-9 C-f", "one|");
  edits("a negative count turns round", "one t|wo", "M-- 3 C-f", "on|e two");
  edits("a word ends at punctuation", "|one-two three", "M-f M-f", "one-two| three");
  edits("back by words", "one two_three|", "M-2 M-b", "one |two_three");
  edits("letters of any script are word characters", "|été 日本語 x", "M-f M-f", "été 日本語| x");
  edits("a combining mark goes with its base", "e\u0301|x", "C-b", "|e\u0301x");
  edits("a joined emoji is one character", "👩‍💻|", "C-b", "|👩‍💻", ours);
  edits("shell words keep quotes together", `|"a b"c d`, "M-C-f", `"a b"c| d`);
  edits("shell words end at operators", "a;b\\ c|", "M-C-b", "a;|b\\ c", ours);
  edits("to a character", "|a.b.c", "M-2 C-] .", "a.b|.c");
  edits("back to a character", "a.b.c|", "M-C-] b", "a.|b.c");
  edits("to a character that is not there", "a|bc", "C-] z", "a|bc");
  edits("to the mark and back", "a|bcd", "C-@ C-e C-x C-x X C-x C-x", "aXbc|d");
  edits(
    "down a screen line",
    "ab|cdefghijklmnopq",
    "C-o",
    "abcdefghijkl|mnopq",
    bound("next-screen-line", { columns: 10, ...ours }),
  );
  edits(
    "up a screen line",
    "abcdefghijkl|m",
    "C-o",
    "ab|cdefghijklm",
    bound("previous-screen-line", { columns: 10, ...ours }),
  );
});

describe("changing", () => {
  edits("typing inserts", "a|c", "b é", "abé|c");
  edits("a count repeats", "|", "M-1 2 x", "xxxxxxxxxxxx|");
  edits(
    "the universal argument is four, then sixteen",
    "|",
    "C-o a C-o C-o b",
    `aaaa${"b".repeat(16)}|`,
    bound("universal-argument"),
  );
  edits("the universal argument can end its digits", "|", "C-o 3 C-o 7", "777|", bound("universal-argument"));
  edits("an argument past a million is dropped", "|", "M-9 999999 x", "x|");
  edits("abort drops the argument", "|", "M-5 C-g x", "x|");
  edits("deleting forward", "a|bcd", "C-d Delete", "a|d");
  edits("deleting backward", "a日|b", "DEL", "a|b");
  edits("a counted rubout is a kill", "abcd|", "M-2 DEL C-a C-y", "cd|ab");
  edits("a negative delete goes backward", "abc|d", "M-- 2 C-d", "a|d");
  edits("forward-backward-delete-char", "a|bc", "C-o C-e C-o", "a|", bound("forward-backward-delete-char"));
  edits("deleting blanks", "a \t | b", "M-\\", "a|b");
  edits("a quoted control key", "|", "C-v C-a C-v TAB", "\x01\t|");
  edits("tab-insert", "|", "M-2 C-o", "\t\t|", bound("tab-insert"));
  edits("transposing drags a character", "ab|cd", "M-2 C-t", "acdb|");
  edits("transposing at the end", "aé|", "C-t", "éa|");
  edits("transposing at the start", "|ab", "C-t", "|ab");
  edits("transposing words", "one |two, three", "M-t", "two one|, three");
  edits("transposing the last words", "one two|", "M-t", "two one|");
  edits("transposing shell words", "cp 'a b' |c.d", "M-C-t", "cp c.d 'a b'|");
  edits("upper case", "o|ne été x", "M-2 M-u", "oNE ÉTÉ| x");
  edits("lower case, backward", "ONE TWO|", "M-- M-l", "ONE two|");
  edits("capitals", "|oNE tWO", "M-c M-c", "One Two|");
  edits("overwriting", "a|bc", "Insert XYZ", "aXYZ|");
  edits("rubbing out while overwriting leaves a space", "ab|c", "Insert DEL", "a| c");
  edits("an upper-case meta key is the lower-case one", "one two|", "M-B", "one |two");
  edits("prefix-meta", "one two|", "C-o b", "one |two", bound("prefix-meta", ours));
  edits("a paste is text", "|", "\x1b[200~a\tb\rc\x01\x1b[201~", "a\tb\nc\x01|");
  edits("an unknown function key types nothing", "|", "\x1b[15;2~ x", "x|", ours);

  it("comments a line out and accepts it", () => assert.deepEqual(edit("ls|", "M-#").accepted, ["#ls"]));
  it("comments out every line", () => assert.deepEqual(edit("a\nb|", "M-#").accepted, ["#a\n#b"]));
  it("removes the comment, given an argument", () => assert.deepEqual(edit("#ls|", "M-1 M-#").accepted, ["ls"]));
  it("accepts from anywhere in the line", () => assert.deepEqual(edit("l|s", "RET b C-j").accepted, ["ls", "b"]));
  it("ends at C-d on an empty line", () => assert.deepEqual(edit("|", "C-d x RET").accepted, []));
});

describe("killing and yanking", () => {
  edits("to the end", "one| two", "C-k", "one|");
  edits("to the start, by a negative argument", "one| two", "M-- C-k", "| two");
  edits("to the start", "one |two", "C-u C-e C-y", "twoone |");
  edits("backward-kill-line", "one |two", "C-x DEL", "|two");
  edits("a word", "echo |one two", "M-d", "echo | two");
  edits("a word backward", "cd /usr/lib|", "M-DEL", "cd /usr/|");
  edits("a blank-separated word", "cd /usr/lib  |", "C-w", "cd |");
  edits("a path component", "cd /usr/lib.d/|", "C-o", "cd /usr/|", bound("unix-filename-rubout"));
  edits("a shell word", "a |'b c' d", "M-C-d", "a | d");
  edits("the whole line", "a|b", "C-o x C-y", "xab|", bound("kill-whole-line"));
  edits("the region", "a|bcd", "C-@ C-f C-f C-o", "a|d", bound("kill-region"));
  edits("copying the region", "a|bc", "C-@ C-e C-o C-y", "abcbc|", bound("copy-region-as-kill"));
  edits("copying a word", "one t|wo", "C-o C-a C-y", "two|one two", bound("copy-forward-word"));
  edits("kills in a row gather in order", "a b |c d", "M-d M-DEL M-d C-a C-y", "b c d|a ");
  edits("another command parts them", "a b|", "C-w C-b C-f C-w C-y", "a |");
  edits("yank-pop turns the ring", "|", "one C-e C-u two C-e C-u three C-e C-u C-y M-y M-y", "one|");
  edits("yank-pop comes round", "|", "one C-e C-u two C-e C-u C-y M-y M-y", "two|");
  edits("yank-pop needs a yank before it", "|", "one C-u x M-y", "x|");
  edits("the ring outlasts the line", "kept|", "C-u RET C-y", "kept|");
});

describe("undo", () => {
  edits("typing is undone together", "a|", "b c d C-_", "a|");
  edits("long typing is undone in pieces", "|", "abcdefghijklmnopqrstuvw C-_", "abcdefghijklmnopqrst|");
  edits("a kill is undone", "one| two", "C-k C-x C-u", "one two|");
  edits("step by step", "|", "one SPC two C-w C-a x C-_ C-_", "one two|");
  edits("with a count", "|", "ab C-b x C-k M-2 C-_", "a|b", ours);
  edits("reverting a history line", "|", "C-p C-w x M-r", "ls -l|", { history: ["ls -l"] });
});

describe("macros", () => {
  edits("a keyboard macro", "|", "C-x ( ab C-b C-x ) C-x e", "aa|bb", ours);
  edits("a keyboard macro with a count", "|", "C-x ( x C-x ) M-3 C-x e", "xxxx|");
  edits("a bound macro runs commands", "a b|", "C-o", 'a "b"|', bound(String.raw`"\eb\"\ef\""`));
  edits("a macro that calls itself is stopped", "|", "C-o x", "x|", bound(String.raw`"\C-o"`, ours));
  edits("a macro goes on after Return", "|", "C-o", "next|", bound(String.raw`":\rnext"`));
});
