import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { bound, edit, edits } from "./support.js";

const history = ["echo one two", ": make test", "echo 'a b' three", ": make all"];
const options = { history };
const ours = { history, bash: false };

describe("walking the history", () => {
  edits("back", "|", "C-p Up", "echo 'a b' three|", options);
  edits("back to the new line", "new|", "C-p C-p C-n Down", "new|", options);
  edits("to either end", "new|", "M-< C-n", ": make test|", options);
  edits("to the end", "new|", "M-< M->", "new|", options);
  edits("no further than the first", "|", "M-9 C-p C-p", "echo one two|", options);
  edits("changes stay while one looks around", "|", "C-p x C-p C-n", ": make allx|", options);
  edits("an accepted entry gets its text back", "|", "C-p x RET C-p C-p", ": make all|", options);
  edits("an entry that was left keeps its changes", "|", "C-p x C-n : RET C-p C-p", ": make allx|", options);
  edits("revert-all-at-newline", "|", "C-p x C-n : RET C-p C-p", ": make all|", {
    history,
    inputrc: "set revert-all-at-newline on",
  });
  edits("history-preserve-point", "ab|cd", "C-p C-p", "ec|ho 'a b' three", {
    history,
    inputrc: "set history-preserve-point on",
  });
  edits("fetch-history", "|", "M-2 C-o", ": make test|", bound("fetch-history", options));
  it("C-o runs an entry and offers the next", () => {
    const { accepted, line } = edit("|", "M-< C-o C-o", options);
    assert.deepEqual([...accepted, line], [history[0], history[1], history[2] + "|"]);
  });
});

describe("words of earlier commands", () => {
  edits("the last", "x |", "M-.", "x all|", options);
  edits("of ever older ones", "x |", "M-. M-. M-_", "x test|", options);
  edits("turning round", "x |", "M-. M-. M-. M-- M-.", "x three|", options);
  edits("by number, with quotes whole", "|", "M-1 M-. M-.", "'a b'|", options);
  edits("the first argument", "|", "M-C-y", "make|", options);
  edits("counted from the end", "|", "M-- M-C-y", "make|", options);
  edits("dabbrev-expand", "t|", "C-o C-o", "test |", bound("dabbrev-expand", ours));
  edits("dynamic-complete-history", "thr|", "M-TAB", "three |", options);
});

describe("incremental search", () => {
  edits("finds the newest match", "|", "C-r make C-j", ": |make all", options);
  edits("ignores case on request", "|", "C-r MAKE C-j", ": |make all", {
    ...options,
    inputrc: "set search-ignore-case on",
    bash: false,
  });
  edits("goes on to older ones", "|", "C-r make C-r C-j", ": |make test", options);
  edits("finds each match of a line", "|", "C-r o C-r C-r C-j", "echo |one two", options);
  edits("turns round", "|", "C-r make C-r C-s C-s C-j", ": |make all", options);
  edits("keeps the last match when it fails", "|", "C-r testx C-j", ": make |test", ours);
  edits("rubbing out goes back", "|", "C-r make SPC t DEL C-j", ": |make all", ours);
  edits("C-g restores the line", "ne|w", "C-r make C-g", "ne|w", options);
  edits("a command ends it and runs", "|", "C-r one C-e x", "echo one twox|", options);
  edits("an arrow ends it and moves", "|", "C-r one Right", "echo o|ne two", options);
  edits("ESC only ends it", "|", "C-r one ESC f", "echo f|one two", ours);
  edits("the history is then at the match", "|", "C-r test C-j C-p", "echo one two|", options);
  edits("C-r twice repeats the last search", "|", "C-r test C-j M-> C-r C-r C-j", ": make |test", options);
  edits("C-w takes the rest of the word", "|", "C-r ma C-w SPC t C-j", ": |make test", options);
  edits("isearch-terminators", "|", "C-r one , x", "echo x|one two", {
    history,
    inputrc: 'set isearch-terminators ","',
  });
  it("Return runs the match", () => assert.deepEqual(edit("|", "C-r one RET", options).accepted, [history[0]]));
  it("says that it failed", () => assert.match(edit("|", "C-r zz", options).output, /\(failed reverse-i-search\)`zz'/));
});

describe("other searches", () => {
  edits("for a string typed first", "|", "M-p one RET", "echo |one two", options);
  edits("backing out of one", "ab|", "M-p x DEL DEL", "ab|", options);
  edits("by the start of the line", "ec|", "PageUp PageUp", "ec|ho one two", options);
  edits("and forward again", "ec|", "PageUp PageUp PageDown", "ec|ho 'a b' three", options);
  edits("by any part", "test|", "C-o", ": make test|", bound("history-substring-search-backward", ours));
});

describe("suggestions", () => {
  const suggesting = { history, features: ["suggestions"] };
  edits("Right takes the newest", "|", "ec Right", "echo 'a b' three|", suggesting);
  edits("typing narrows it", "|", "echo SPC o C-e", "echo one two|", suggesting);
  edits("rubbing out widens it", "|", "echo SPC o DEL End", "echo 'a b' three|", suggesting);
  edits("M-f takes a word", "|", ": M-f", ": make|", suggesting);
  edits("inside the line keys only move", "e|c", "C-e", "ec|", suggesting);
  edits("a macro takes none", "ec|", "C-o", "ec|", bound(String.raw`"\C-e"`, suggesting));
  it("Return takes none", () => assert.deepEqual(edit("|", "ec RET", suggesting).accepted, ["ec"]));
});
