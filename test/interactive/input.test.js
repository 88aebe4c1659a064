import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { OURS_ONLY } from "../support/shell.js";
import { openShell, paste, shows, UP } from "./support.js";

describe("reading commands", { ...OURS_ONLY, concurrency: 3 }, () => {
  it("continues on a PS2 line, and recalls the command whole", async (t) => {
    const term = await openShell(t);
    term.type("echo 'a\rb'\r" + UP + "\x01\x1bf x\r");
    await shows(term, ["$ echo 'a", "> b'", "a", "b", "$ echo x 'a", "b'", "x a", "b", "$"]);
  });

  it("runs nothing of a paste until Return", async (t) => {
    const term = await openShell(t);
    term.type(paste("echo a\recho\tb\r"));
    await shows(term, ["$ echo a", "echo    b"], [2, 0]);
    term.type("\r");
    await shows(term, ["$ echo a", "echo    b", "", "a", "b", "$"]);
  });

  it("takes a paste of 100 KB whole", async (t) => {
    const term = await openShell(t);
    term.type(paste(`wc -c <<E\n${"123456789\n".repeat(10_000)}E`) + "\r");
    await term.waitFor(/^100000$/m);
  });

  it("leaves a program the input that follows its command", async (t) => {
    const term = await openShell(t);
    term.type("read a; echo got-$a\none\necho $((6 * 7))\n");
    await term.waitFor(/got-one\n.*\n42/);
  });

  it("gives programs the terminal as it was", async (t) => {
    const term = await openShell(t, { rc: "modes=$(stty -g)" });
    term.type('[ "$(stty -g)" = "$modes" ]; echo status $?\r');
    await term.waitFor("status 0");
  });

  it("follows stty's erase key", async (t) => {
    const term = await openShell(t, { rc: "stty erase ^]" });
    term.type(": ab\x1d");
    await shows(term, ["$ : a"], [0, 5]);
  });

  it("searches forward on C-s, which does not stop the terminal", async (t) => {
    const term = await openShell(t, { files: { ".42sh_history": ": a\n: b\n" } });
    term.type("\x1b<\x13b");
    await shows(term, ["(i-search)`b': : b"]);
  });

  it("edits the line in an editor on C-x C-e", async (t) => {
    const term = await openShell(t, { env: { VISUAL: "sed -i s/a/b/" } });
    term.type("echo a\x18\x05");
    await shows(term, ["$ echo b", "b", "$"]);
  });

  it("expands the line in place", async (t) => {
    const term = await openShell(t, { rc: "alias e=echo; v=1", files: { ".42sh_history": ": last\n" } });
    term.type('e $v "$(echo 2)" !$ * | cat\x1b\x05');
    await shows(term, ["$ echo 1 2 last * | cat"]);
  });

  it("offers an expansion for editing under histverify, and a failed one under histreedit", async (t) => {
    const term = await openShell(t, { rc: "shopt -s histverify histreedit", files: { ".42sh_history": ": last\n" } });
    term.type("echo !$\r !x\r");
    await shows(term, ["$ echo !$", "$ echo last !x", "42sh: !x: event not found", "$ echo last !x"]);
  });

  it("marks an edited entry in the listing", async (t) => {
    const term = await openShell(t, { files: { ".42sh_history": ": a\n" } });
    term.type(UP + "b\x0ehistory\r");
    await term.waitFor("    1* : ab\n");
  });

  it("reads ~/.inputrc", async (t) => {
    const files = { ".inputrc": 'set editing-mode vi\n$if mode=vi\n"jk": vi-movement-mode\n$endif\n' };
    const term = await openShell(t, { files, env: { INPUTRC: "" } });
    term.type("echo a bjk0wdw\r");
    await shows(term, ["$ echo b", "b", "$"]);
  });

  it("works without the editor", async (t) => {
    const term = await openShell(t, { rc: "set +o emacs" });
    term.type("echo a\x01\r");
    await shows(term, ["$ echo a^A", "a", "$"]);
    term.type("\x04");
    assert.equal((await term.waitForExit()).status, 0);
  });
});

describe("bind -x", { ...OURS_ONLY, concurrency: 3 }, () => {
  it("lets a command see and change the line, counting characters", async (t) => {
    const rc = `f() { echo "$READLINE_POINT $READLINE_ARGUMENT"; READLINE_LINE="[$READLINE_LINE]"; READLINE_POINT=3; }; bind -x '"\\C-t": f'`;
    const term = await openShell(t, { rc });
    term.type("éé\x1b7\x14x");
    await shows(term, ["2 7", "$ [ééx]"], [1, 6]);
  });

  it("leaves the status and no variable behind", async (t) => {
    const term = await openShell(t, { rc: `bind -x '"\\C-t": false'` });
    term.type("echo $? ${READLINE_LINE-unset}\x14\r");
    await term.waitFor("\n0 unset");
  });

  it("can itself read a line", async (t) => {
    const term = await openShell(t, { rc: `bind -x '"\\C-t": read -ep "? " READLINE_LINE'` });
    term.type("\x14echo a\r\r");
    await shows(term, ["? echo a", "$ echo a", "a", "$"]);
  });
});

describe("completing in the shell", { ...OURS_ONLY, concurrency: 3 }, () => {
  const completes = (name, typed, line, rc) =>
    it(name, async (t) => {
      const term = await openShell(t, { rc, files: { "some file": "", "sub dir/x": "", "sub.txt": "" } });
      term.type(typed + "|");
      await shows(term, [`$ ${line}|`]);
    });
  completes("a command", "shop\t", "shopt ");
  completes("a file", "cat so\t", "cat some\\ file ");
  completes("a file in quotes", 'cat "so\t', 'cat "some file" ');
  completes("a file under the home folder", "cat ~/so\t", "cat ~/some\\ file ");
  completes("a file under a variable", "cat $HOME/so\t", "cat $HOME/some\\ file ");
  completes("a folder after cd", "cd su\t", "cd sub\\ dir/");
  completes("a variable", "echo $BASH_VERSIO\t", "echo $BASH_VERSION ");
  completes("a user", "ls ~roo\t", "ls ~root/");
  completes("a pattern", "ls s*[et]\x18*", "ls some\\ file sub.txt ");
  completes(
    "by a function",
    "x a b\t",
    "x a b-2-9 ",
    'f() { COMPREPLY=("$2-$COMP_CWORD-$COMP_TYPE"); }; complete -F f x',
  );
  completes("not a pattern with several matches", "ls su*\t", "ls su*");
  completes("without a space", "x o\t", "x one=", "complete -o nospace -W one= x");
});

describe("read -e", { ...OURS_ONLY, concurrency: 3 }, () => {
  const script = (text) => ({ args: ["-c", text] });

  it("edits, starting from -i, after what is on the line", async (t) => {
    const term = await openShell(t, script('printf "Name"; read -e -p ": " -i abc v; echo "[$v]"'));
    await shows(term, ["Name: abc"]);
    term.type("\x01x");
    await shows(term, ["Name: xabc"], [0, 7]);
    term.type("\r");
    await shows(term, ["Name: xabc", "[xabc]"]);
  });

  it("stops at -n and -d, and fails at the end of input", async (t) => {
    const term = await openShell(t, script('read -ep "> " -n 2 a; read -ed , b; read -e c; echo "[$a $b $?]"'));
    term.type("1234,\x04");
    await term.waitFor("[12 34 1]");
  });

  it("times out", async (t) => {
    const term = await openShell(t, script('read -ep "> " -t 0.05 v; echo "[$?]"'));
    await term.waitFor("[142]");
  });

  it("gives the terminal back when Ctrl-C ends the script", async (t) => {
    const reader = `"$BASH" -c 'read -ep "> "'`;
    const term = await openShell(
      t,
      script(`trap : INT; a=$(stty -g); ${reader}; echo "[$?]"; [ $a = $(stty -g) ] && echo same`),
    );
    term.type("\x03");
    await term.waitFor("[130]\nsame");
  });
});
