import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { bound, edit, edits } from "./support.js";

const files = ["alpha", "alpine/", "beta one", "it's $5!", "日本", "日曜"];

describe("inserting completions", () => {
  edits("a file gets a space", "alph|", "TAB", "alpha |", { files });
  edits("a folder gets a slash", "alpi|", "TAB", "alpine/|", { files });
  edits("unless mark-directories is off", "alpi|", "TAB", "alpine|", { files, inputrc: "set mark-directories off" });
  edits("several give what they share", "a|", "TAB", "alp|", { files });
  edits("which never splits a character", "|", "TAB", "日|", { files: ["日本", "日曜"] });
  edits("nothing is added inside the line", "alph| x", "TAB", "alpha| x", { files });
  edits("no match changes nothing", "z|", "TAB", "z|", { files });
  edits("special characters are escaped", "i|", "TAB", String.raw`it\'s\ \$5\! |`, { files });
  edits("in single quotes", "'i|", "TAB", String.raw`'it'\''s $5!' |`, { files });
  edits("in double quotes", '"i|', "TAB", String.raw`"it's \$5"\!"" |`, { files });
  edits("a folder's quote is closed", "'alpi|", "TAB", "'alpine'/|", { files });
  edits("a newline is quoted", "a|", "TAB", String.raw`a$'\n'b |`, { files: ["a\nb"] });
  edits("a typed tilde stays one", "~/a|", "TAB", String.raw`~/a\ b |`, { files: ["~/a b"] });
  edits("a typed variable stays one", "$D/a|", "TAB", String.raw`$D/a\$ |`, { files: ["$D/a$"] });
  edits("a name that starts with a tilde is escaped", "|", "TAB", String.raw`\~a |`, { files: ["~a"] });
  edits("completion-ignore-case", "a|", "TAB", "abc|", {
    files: ["ABCd", "abce"],
    inputrc: "set completion-ignore-case on",
  });
  edits("skip-completed-text", "alph|a", "TAB", "alpha |", { files, inputrc: "set skip-completed-text on" });
  edits("disable-completion", "a|", "TAB", "a\t|", { files, inputrc: "set disable-completion on" });
  edits("all of them", "a|", "M-*", "alpha alpine |", { files });
  edits("in braces", "a|", "M-{", "alp{ha,ine} |", { files });
  edits("one after another", "a|", "C-o C-o", "alpine/|", bound("menu-complete", { files }));
  edits("and then what they share", "a|", "C-o C-o C-o", "alp|", bound("menu-complete", { files }));
  edits("backward", "a|", "C-o", "alpine/|", bound("menu-complete-backward", { files }));
  edits("correcting a word", "ls alhpa|", "C-x s", "ls alpha|", { files });
});

describe("listing completions", () => {
  const listing = (keys, options) =>
    edit("|", keys, { files: ["a1", "a2/", "a3", "a4", "a5"], columns: 16, ...options }).output;
  it("waits for a second Tab that adds nothing", () => {
    assert.doesNotMatch(listing("a TAB"), /a3/);
    assert.match(listing("a TAB TAB"), /\na1 {2}a3 {2}a5\na2\/ a4\n/);
  });
  it("comes at once under show-all-if-ambiguous", () =>
    assert.match(listing("TAB", { inputrc: "set show-all-if-ambiguous on" }), /a3/));
  it("can run across", () =>
    assert.match(listing("M-?", { inputrc: "set print-completions-horizontally on" }), /a1 {2}a2\/ a3\n/));
  it("asks first when there are many", () => {
    const inputrc = "set completion-query-items 5";
    assert.match(listing("M-? y", { inputrc }), /Display all 5 possibilities\? \(y or n\)\na1/);
    assert.doesNotMatch(listing("M-? n", { inputrc }), /a1/);
  });
  it("pauses after a screenful", () =>
    assert.match(listing("M-? q", { rows: 3, columns: 6 }), /a2\/\n--More--\r +\r\$/));
  it("shortens a long shared start", () => {
    assert.match(
      listing("M-?", { files: ["abc1", "abc2"], inputrc: "set completion-prefix-display-length 2" }),
      /\.\.\.1 +\.\.\.2/,
    );
  });
  it("shows control characters and sends none", () =>
    assert.match(listing("M-?", { files: ["a\x1b[2J", "b"] }), /a\^\[\[2J/));
});

describe("the menu", () => {
  const menu = { files: ["a1", "a2", "a3", "a4", "a5"], features: ["menu"], columns: 16 };
  edits("opens with nothing selected", "a|", "TAB", "a|", menu);
  edits("Tab walks it", "a|", "TAB TAB TAB", "a2 |", menu);
  edits("Shift-Tab walks back and round", "a|", "TAB TAB BackTab", "a5 |", menu);
  edits("arrows move by rows and columns", "a|", "TAB Down Down Right", "a4 |", menu);
  edits("typing goes on from the selection", "a|", "TAB TAB x", "a1 x|", menu);
  edits("a space is not doubled", "a|", "TAB TAB SPC", "a1 |", menu);
  edits("Return takes the selection only", "a|", "TAB TAB RET", "a1 |", menu);
  edits("ESC restores the word", "a|", "TAB TAB ESC", "a|", menu);
  it("Return with no selection runs the line", () => assert.deepEqual(edit("a|", "TAB RET", menu).accepted, ["a"]));
});

describe("commands by name", () => {
  const inputrc = '"\\C-o": execute-named-command';
  edits("execute-named-command runs one", "alph|", "C-o complete RET", "alpha |", { files, inputrc });
  it("export-completions lists the matches for a program", () => {
    const { output } = edit("x al|", "C-o export-completions RET", { files, inputrc });
    assert.match(output.replaceAll("\r", ""), /3\nal\n2:4\nalp\nalpha\nalpine\n/);
  });
});
