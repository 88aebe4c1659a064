import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { OURS_ONLY } from "../support/shell.js";
import { cellOf, LEFT, openShell, paste, shows, UP } from "./support.js";

describe("the screen", { ...OURS_ONLY, concurrency: 3 }, () => {
  it("wraps a long line, and unwraps it", async (t) => {
    const term = await openShell(t, { columns: 10 });
    term.type(": 345678");
    await shows(term, ["$ : 345678"], [1, 0]);
    term.type("abcdefghijk\x01xy");
    await shows(term, ["$ xy: 3456", "78abcdefgh", "ijk"], [0, 4]);
    term.type("\x0b");
    await shows(term, ["$ xy"], [0, 4]);
  });

  it("leaves no blank row after a line that just fills one", async (t) => {
    const term = await openShell(t, { columns: 10 });
    term.type("echo abc\r");
    await shows(term, ["$ echo abc", "abc", "$"]);
  });

  it("does not split a wide character, and counts a combining one as nothing", async (t) => {
    const term = await openShell(t, { columns: 10 });
    term.type(": e\u0301日本語x");
    await shows(term, ["$ : e\u0301日本", "語x"], [1, 3]);
    term.type(LEFT + LEFT + "\x7f");
    await shows(term, ["$ : e\u0301日語x"], [0, 7]);
  });

  it("gives an emoji two columns", async (t) => {
    const term = await openShell(t);
    term.type("🎉" + LEFT);
    await term.waitFor(() => term.output.endsWith("\x1b[2D"));
  });

  it("takes UTF-8 where no locale is set", async (t) => {
    const term = await openShell(t, { env: { LC_ALL: "C" } });
    term.type("echo 日本\x7f\r");
    await shows(term, ["$ echo 日", "日", "$"]);
  });

  it("measures a coloured prompt of two lines, with brackets or without", async (t) => {
    const term = await openShell(t, { columns: 10, rc: String.raw`PS1='top\n\[\e]0;title\a\e[31m\]ab\e[m> '` });
    term.type(": 3456789\x01");
    await shows(term, ["top", "ab> : 3456", "789"], [1, 4]);
    assert.equal(cellOf(term, "ab").getFgColor(), 1);
  });

  it("starts the prompt on a new line after unfinished output", async (t) => {
    const term = await openShell(t);
    term.type("printf abc\r");
    await shows(term, ["$ printf abc", "abc", "$"], [2, 2]);
  });

  it("redraws after a resize, and sets COLUMNS and LINES", async (t) => {
    const term = await openShell(t, { columns: 40 });
    term.type("echo $COLUMNS $LINES");
    await term.waitFor("LINES");
    term.resize(20, 15);
    await shows(term, ["$ echo $COLUMNS", " $LINES"], [1, 7]);
    term.type("\r");
    await shows(term, ["$ echo $COLUMNS", " $LINES", "15 20", "$"]);
  });

  it("scrolls a line that is taller than the screen", async (t) => {
    const term = await openShell(t, { rows: 3 });
    term.type(paste(": 1\n: 2\n: 3\n: 4\n: 5"));
    await shows(term, [": 3", ": 4", ": 5"], [2, 3]);
    term.type("\x01");
    await shows(term, ["$ : 1", ": 2", ": 3"], [0, 2]);
  });

  it("clears, keeping the line", async (t) => {
    const term = await openShell(t, { rc: "PS1='top\\n$ '" });
    term.type("echo a\r: b\x0c");
    await shows(term, ["top", "$ : b"], [1, 5]);
  });

  it("spells out control characters from the history", async (t) => {
    const term = await openShell(t, { files: { ".42sh_history": Buffer.from(": \x1b[2J\xff\n", "latin1") } });
    term.type(UP);
    await shows(term, ["$ : ^[[2J\\377"]);
  });

  it("sends no escape sequence under TERM=dumb, and scrolls sideways", async (t) => {
    const term = await openShell(t, { columns: 12, env: { TERM: "dumb" } });
    term.type("cho abcdefghijk");
    await term.waitFor(/^<.*ijk$/);
    term.type("\x01e");
    await shows(term, ["$ echo abc>"], [0, 3]);
    term.type("\r");
    await term.waitFor("\nabcdefghijk\n$");
    assert.ok(!term.output.includes("\x1b"));
  });

  it("shows nothing typed after stty -echo", async (t) => {
    const term = await openShell(t, { rc: "stty -echo" });
    term.type("echo $((6 * 7))\r");
    await shows(term, ["$", "42", "$"]);
  });

  it("shows vi's mode on request", async (t) => {
    const term = await openShell(t, { rc: "set -o vi; bind 'set show-mode-in-prompt on'" });
    term.type(": a");
    await shows(term, ["(ins)$ : a"]);
    term.type("\x1b");
    await shows(term, ["(cmd)$ : a"], [0, 9]);
  });
});

describe("what bash does not have", { ...OURS_ONLY, concurrency: 3 }, () => {
  const line = "ls nosuch; nothing 'text' $var >out # note";
  const colours = (term) =>
    ["ls", "nosuch", "nothing", "'text", "$var", ">", "# note"].map((text) => cellOf(term, text).getFgColor());

  it("highlights by the grammar", async (t) => {
    const term = await openShell(t);
    term.type(line);
    await term.waitFor(line);
    assert.deepEqual(colours(term), [2, -1, 1, 3, 6, 5, 8]);
  });

  for (const [name, options] of [
    ["under NO_COLOR", { env: { NO_COLOR: "1" } }],
    ["with the option off", { rc: "shopt -u highlight" }],
    ["as bash", { name: "bash" }],
  ]) {
    it(`has no colour ${name}`, async (t) => {
      const term = await openShell(t, options);
      term.type(line);
      await term.waitFor(line);
      assert.deepEqual(new Set(colours(term)), new Set([-1]));
    });
  }

  it("highlights a second line as part of its command", async (t) => {
    const term = await openShell(t);
    term.type("echo 'a\rnothing");
    await term.waitFor("> nothing");
    assert.equal(cellOf(term, "nothing").getFgColor(), 3);
  });

  it("runs nothing to highlight", async (t) => {
    const term = await openShell(t);
    term.type("$(touch made) `touch made`");
    await term.waitFor("made`");
    term.type("\x15ls\r");
    await shows(term, ["$ ls", "rc", "$"]);
  });

  it("dims a suggestion, and wipes it when the line is run", async (t) => {
    const term = await openShell(t, { files: { ".42sh_history": "echo one two\n" } });
    term.type("echo o");
    await shows(term, ["$ echo one two"], [0, 8]);
    assert.ok(cellOf(term, "two").isDim());
    term.type("\x1bf\r");
    await shows(term, ["$ echo one", "one", "$"]);
  });

  it("walks a menu, which then goes away", async (t) => {
    const term = await openShell(t, { files: { a1: "", "a2/x": "", "a3\x1b[2J": "" } });
    term.type("echo a\t\t\t");
    await shows(term, ["$ echo a2/", "a1       a2/      a3^[[2J"], [0, 10]);
    assert.ok(cellOf(term, "a2/").isInverse());
    term.type("\t".repeat(3) + "\r\t\r");
    await shows(term, ["$ echo a2/x", "a2/x", "$"]);
  });

  it("lists as bash does without the menu", async (t) => {
    const term = await openShell(t, { rc: "shopt -u completion_menu", files: { a1: "", a2: "" } });
    term.type(": a\t\t");
    await shows(term, ["$ : a", "a1  a2", "$ : a"], [2, 5]);
  });

  it("guesses at an unknown command", async (t) => {
    const term = await openShell(t, { rc: "deploy() { :; }; alias lsal=ls" });
    term.type("ehco\rdelpoy\rlsla\rqqqqqq\recho $?\r");
    await term.waitFor("127");
    const hints = term.lines().filter((row) => row.includes("did you mean"));
    assert.deepEqual(
      hints.map((row) => /mean (\w+)/.exec(row)[1]),
      ["echo", "deploy", "lsal"],
    );
  });
});
