/** What the prompt of the `42sh` dialect has beyond readline, on a real terminal. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { OURS_ONLY } from "../support/shell.js";
import { cellOf, DOWN, LEFT, openShell, paste, RIGHT, shows, UP } from "./support.js";

const [ALT_LEFT, ALT_RIGHT] = ["\x1b[1;3D", "\x1b[1;3C"];
const HISTORY = { ".42sh_history": "git status\nls\ngit log\necho git\ngit log\nmake\n" };
const NO_SUGGESTIONS = "shopt -u autosuggest";

/** Each step is the keys to type, then the screen and perhaps the cursor that they must lead to. */
function scene(name, options, ...steps) {
  it(name, async (t) => {
    const terminal = await openShell(t, options);
    for (const [keys, rows, cursor] of steps) {
      terminal.type(keys);
      await shows(terminal, rows, cursor);
    }
  });
}

describe("suggestions from paths", { ...OURS_ONLY, concurrency: 3 }, () => {
  const files = { "photographs/beach day.jpg": "", "phone.txt": "", "plans/": "", "plan.txt": "" };
  scene(
    "go on from a word, part by part and quoted",
    { files },
    ["ls phot", ["$ ls photographs/"], [0, 9]],
    [`${RIGHT}b`, ["$ ls photographs/beach\\ day.jpg"], [0, 18]],
    ["\x15echo 'phon", ["$ echo 'phone.txt'"], [0, 12]],
  );
  scene("are folders after cd", { files }, ["cd pla", ["$ cd plans/"], [0, 8]]);
  scene("give way to the history", { files: { ...files, ".42sh_history": "ls phoenix\n" } }, [
    "ls pho",
    ["$ ls phoenix"],
  ]);
  scene(
    "are not run, and see what the last command made",
    { files },
    ["echo phot", ["$ echo photographs/"]],
    ["\r", ["$ echo phot", "phot", "$"]],
    [">phosphor\r\x0cls phos", ["$ ls phosphor"], [0, 9]],
  );
  scene(
    "can be turned off",
    { files, rc: "shopt -u autosuggest_paths" },
    [`ls phot`, ["$ ls phot"]],
    [`${RIGHT}x`, ["$ ls photx"]],
  );
});

describe("Up and Down", { ...OURS_ONLY, concurrency: 3 }, () => {
  const options = { files: HISTORY, rc: NO_SUGGESTIONS };
  scene(
    "walk the entries that start with the text, each once, and come back to it",
    options,
    [`git${UP}`, ["$ git log"], [0, 9]],
    [UP + UP, ["$ git status"]],
    [DOWN, ["$ git log"]],
    [DOWN, ["$ git"], [0, 5]],
  );
  scene("walk all entries from an empty line", options, [UP + UP + UP, ["$ echo git"]], [DOWN, ["$ git log"]]);
  scene("start anew when the line has been changed", options, [`${UP}${UP}${UP}\x15m${UP}`, ["$ make"]]);
  scene("leave C-p as it is", options, ["git\x10", ["$ make"]]);
  scene("give way to a binding", { ...options, rc: `bind '"\\e[A": previous-history'` }, [`git${UP}`, ["$ make"]]);
  scene("can be turned off", { ...options, rc: "shopt -u history_prefix" }, [`git${UP}`, ["$ make"]]);
  scene("are plain in a small dialect", { name: "shellby", files: { ".shellby_history": "git a\nmake\n" } }, [
    `git${UP}`,
    ["$ make"],
  ]);
});

describe("C-r", { ...OURS_ONLY, concurrency: 3 }, () => {
  const found = (text) => `(reverse-i-search)\`git': ${text}`;
  scene(
    "lists further matches, to pick with Down and Up",
    { files: HISTORY },
    ["\x12git", [found("git log"), "  echo git", "  git status"]],
    [DOWN, [found("echo git"), "  git log", "  git status"]],
    [UP, [found("git log"), "  echo git", "  git status"]],
    ["\x12\r", ["$ echo git", "git", "$"]],
  );
  scene("takes the list away when it is given up", { files: HISTORY }, ["\x12git\x07x", ["$ x"]]);
  scene(
    "cuts the list to the screen, around the match",
    { columns: 30, files: { ".42sh_history": `echo ${"x".repeat(40)} git ${"y".repeat(40)}\ngit\n` } },
    ["\x12git", [found("git"), "  ...xxxxxx git yyyyyyyyyyyy…"]],
  );
  scene("can be turned off", { files: HISTORY, rc: "shopt -u history_matches" }, ["\x12git", [found("git log")]]);
});

describe("an unfinished command", { ...OURS_ONLY, concurrency: 3 }, () => {
  scene(
    "is one text, whose rows can be changed",
    {},
    ["for i in 1\rdo echo $i\r", ["$ for i in 1", "> do echo $i", ">"], [2, 2]],
    [`${UP}${UP}\x05 2`, ["$ for i in 1 2", "> do echo $i", ">"], [0, 14]],
    [`${DOWN}${DOWN}done\r`, ["$ for i in 1 2", "> do echo $i", "> done", "1", "2", "$"]],
    [`\x0c${UP}`, ["$ for i in 1 2; do echo $i; done"]],
  );
  scene(
    "lets Left and Backspace cross rows, while C-u keeps to one",
    {},
    [`echo 'a\rb\x15${LEFT}x${RIGHT}`, ["$ echo 'ax", ">"], [1, 2]],
    ["\x7f'\r", ["$ echo 'ax'", "ax", "$"]],
  );
  scene("opens a row at Return at the end of an earlier one", {}, [
    `{ echo a\recho c${UP}\x05\recho b`,
    ["$ { echo a", "> echo b", "> echo c"],
    [1, 8],
  ]);
  scene(
    "may be a here-document, or end in a backslash",
    {},
    ["cat \\\r<<E\ra\r", ["$ cat \\", "> <<E", "> a", ">"]],
    [`${UP}b${DOWN}E\r`, ["$ cat \\", "> <<E", "> ba", "> E", "ba", "$"]],
  );
  scene("may be opened by an alias", { rc: "alias begin={" }, [`begin\r${UP}\x05 :`, ["$ begin :", ">"]]);
  scene(
    "stays in the history after Ctrl-C",
    {},
    ["if a\rb", ["$ if a", "> b"]],
    ["\x03", ["$ if a", "> b^C", "$"]],
    [UP, ["$ if a", "> b^C", "$ if a"]],
  );
  scene("is read line by line when that is turned off", { rc: "shopt -u multiline", files: HISTORY }, [
    `if a\r${UP}`,
    ["$ if a", "> make"],
  ]);

  it("ends at Ctrl-D, and the shell does not", async (t) => {
    const terminal = await openShell(t);
    terminal.type("cat <<E\rtext\r");
    await shows(terminal, ["$ cat <<E", "> text", ">"]);
    terminal.type("\x04");
    await terminal.waitFor(/end-of-file[^]*\ntext\n\$$/);
  });
});

describe("abbreviations", { ...OURS_ONLY, concurrency: 3 }, () => {
  const rc = `${NO_SUGGESTIONS}; abbr -a e echo -n`;
  scene("expand at a blank or an operator, as a command only", { rc }, [
    "e e; e|x 'a; e ",
    ["$ echo -n e; echo -n|x 'a; e"],
  ]);
  scene(
    "expand at Return, and the history has the text",
    { rc },
    ["e\r", ["$ echo -n", "$"]],
    [UP, ["$ echo -n", "$ echo -n"]],
  );
  scene("come back by undo", { rc }, ["e \x1f", ["$ e"]]);
  scene("are left alone in a paste, after C-v and in a here-document", { rc }, [
    `${paste("e ;")}e\x16 <<E\re x`,
    ["$ e ;e <<E", "> e x"],
  ]);
  scene(
    "are listed and erased",
    { rc },
    ["abbr; abbr -l; abbr --erase e\r", ["$ abbr; abbr -l; abbr --erase e", "abbr -a e 'echo -n'", "e", "$"]],
    ["\x0ce x", ["$ e x"]],
  );
  scene("can be turned off", { rc: `${rc}; shopt -u abbreviations` }, ["e x", ["$ e x"]]);
  scene("give their name to a program", { rc: "PATH=$PWD:$PATH", files: { abbr: "#!/bin/sh\necho program\n" } }, [
    "abbr\r",
    ["$ abbr", "program", "$"],
  ]);
});

describe("RPS1", { ...OURS_ONLY, concurrency: 3 }, () => {
  const options = { columns: 20, rc: `${NO_SUGGESTIONS}; RPS1='\\[\\e[31m\\][$?]'` };
  scene(
    "is expanded for each prompt, and gives way to a long line",
    options,
    ["false\r", ["$ false         [0]", "$               [1]"], [1, 2]],
    ["\x0c: 456789012345", ["$ : 456789012345"]],
    ["\x7f", ["$ : 45678901234 [1]"]],
  );
  scene("can be turned off", { ...options, rc: "RPS1=x; shopt -u right_prompt" }, [":", ["$ :"]]);

  it("keeps its colour to itself, and moves on a resize", async (t) => {
    const terminal = await openShell(t, options);
    terminal.type("echo out\r");
    await terminal.waitFor(/\nout\n/);
    assert.equal(cellOf(terminal, "[0]").getFgColor(), 1);
    assert.ok(cellOf(terminal, "out").isFgDefault());
    terminal.resize(24, 30);
    await terminal.waitFor(/\n\$ {25}\[0\]$/);
  });
});

describe("Alt-Left and Alt-Right", { ...OURS_ONLY, concurrency: 3 }, () => {
  const options = { files: { "a/b/": "", "c/": "" }, rc: `${NO_SUGGESTIONS}; PS1='\\w\\n$ '` };
  scene(
    "go back and forward, and draw the prompt anew in its place",
    options,
    ["cd a; cd b\r\x0c", ["~/a/b", "$"]],
    [ALT_LEFT, ["~/a", "$"]],
    [ALT_LEFT + ALT_LEFT, ["~", "$"]],
    [ALT_RIGHT, ["~/a", "$"], [1, 2]],
    ["cd ../c\r\x0c", ["~/c", "$"]],
    [ALT_RIGHT + ALT_LEFT, ["~/a", "$"]],
  );
  scene(
    "pass over a folder that is gone",
    options,
    ["cd c; cd ../a; rmdir ../c\r\x0c", ["~/a", "$"]],
    [ALT_LEFT, ["~", "$"]],
  );
  scene("move by words in a line", options, [`one two${ALT_LEFT}`, ["~", "$ one two"], [1, 6]]);
  scene("can be turned off", { ...options, rc: `${options.rc}; shopt -u directory_history` }, [
    `cd a\r\x0c${ALT_LEFT}x`,
    ["~/a", "$ x"],
  ]);
});

describe("marks for the terminal", { ...OURS_ONLY, concurrency: 3 }, () => {
  const marks = ({ output }) => [...output.matchAll(/\x1b\](.*?)\x1b\\|^out/gm)].map(([text, mark]) => mark ?? text);

  it("give the folder, the prompt, the output and the status", async (t) => {
    const terminal = await openShell(t, { files: { "a b%/": "" } });
    terminal.type("cd a*; echo; echo out; false\r");
    await terminal.waitFor(() => marks(terminal).length === 9);
    const shown = marks(terminal).map((mark) => mark.replace(/^7;file:\/\/[^/]+/, "").replace(terminal.folder, "~"));
    assert.deepEqual(shown, ["~", "133;A", "133;B", "133;C", "out", "133;D;1", "~/a%20b%25", "133;A", "133;B"]);
  });

  for (const options of [
    { rc: "shopt -u terminal_marks" },
    { name: "bash" },
    { name: "ush" },
    { env: { TERM: "linux" } },
  ])
    it(`are not sent with ${JSON.stringify(options)}`, async (t) => {
      const terminal = await openShell(t, options);
      terminal.type("echo out\r");
      await terminal.waitFor(/out\n\$$/);
      assert.ok(!terminal.output.includes("\x1b]"));
    });
});

describe("the terminal", { ...OURS_ONLY, concurrency: 3 }, () => {
  it("has the cursor two columns past a joined emoji, however wide it draws one", async (t) => {
    const terminal = await openShell(t);
    terminal.type(": 👩‍👩‍👧x");
    await terminal.waitFor(() => terminal.cursor().column === 7 && terminal.screen().includes("x"));
    terminal.type(LEFT + LEFT);
    await terminal.waitFor(() => terminal.cursor().column === 4);
  });

  it("blocks again after a program has left it otherwise", async (t) => {
    const terminal = await openShell(t);
    terminal.type("dd iflag=nonblock count=0 status=none; grep flags /proc/self/fdinfo/0 >flags; echo done$?\r");
    await terminal.waitFor("done0");
    const [flags] = /\d+/.exec(readFileSync(`${terminal.folder}/flags`, "utf8"));
    assert.equal(parseInt(flags, 8) & 0o4000, 0);
  });
});
