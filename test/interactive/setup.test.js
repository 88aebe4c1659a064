/** `--setup`, and the start-up file that it writes. */
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { scratchFolder } from "../support/launch.js";
import { OURS_ONLY, run } from "../support/shell.js";
import { openTerminal } from "../support/terminal.js";

const YES = "y\n".repeat(9);
const setUp = (cwd, stdin) => run({ cwd, args: ["--setup"], stdin });
const read = (folder, name) => readFileSync(`${folder}/${name}`, "utf8");

describe("--setup", { ...OURS_ONLY, concurrency: 3 }, () => {
  it("asks first, on a terminal, and writes nothing before the last answer", async (t) => {
    const terminal = openTerminal(t, { args: ["--setup"], files: { ".bashrc": "", ".bash_history": "ls\n" } });
    for (const [question, answer] of [
      ["Write ~/.42shrc? [y/N]", "y"],
      [".bashrc too? [y/N]", "n"],
      ["history to it? [y/N]", "yes"],
    ]) {
      await terminal.waitFor(question);
      assert.ok(!existsSync(`${terminal.folder}/.42shrc`));
      terminal.type(`${answer}\r`);
    }
    assert.equal((await terminal.waitForExit()).status, 0);
    assert.doesNotMatch(read(terminal.folder, ".42shrc"), /bashrc/);
    assert.equal(read(terminal.folder, ".42sh_history"), "ls\n");
  });

  it("takes the end of input for no", async () => {
    const folder = scratchFolder({ ".bash_history": "ls\n" });
    assert.match((await setUp(folder, "")).stdout, /Nothing was changed/);
    assert.ok(!existsSync(`${folder}/.42shrc`) && !existsSync(`${folder}/.42sh_history`));
  });

  it("overwrites nothing, and adds nothing twice", async () => {
    const folder = scratchFolder({ ".42shrc": "mine", ".42sh_history": "own", ".bash_history": "ls\r\nown\r\n" });
    await setUp(folder, YES);
    assert.match((await setUp(folder, YES)).stdout, /exists already[^]*Nothing was changed/);
    assert.deepEqual([read(folder, ".42shrc"), read(folder, ".42sh_history")], ["mine", "own\nls\n"]);
  });

  it("merges the histories of bash, zsh and fish by time", async () => {
    const folder = scratchFolder({
      ".bash_history": "#30\nfrom bash\n",
      ".zsh_history": Buffer.from(": 10:0;two\\\nlines\n: 40:2;echo \xc4\x83\xa3\n", "latin1"),
      ".local/share/fish/fish_history": "- cmd: a\\\\n\\nb\n  when: 20\n  paths:\n    - x\n",
    });
    await setUp(folder, YES);
    assert.equal(read(folder, ".42sh_history"), "#10 2\ntwo\nlines\n#20 2\na\\n\nb\n#30\nfrom bash\n#40\necho ă\n");
  });

  it("gives a prompt with the folder, branch, time and status, and a history that .bashrc cannot trim", async (t) => {
    const cwd = scratchFolder({
      ".bashrc": "alias greet='echo hello'; HISTSIZE=1 HISTFILESIZE=1",
      ".bash_history": "one\ntwo\nthree\n",
      "project/.git/HEAD": "ref: refs/heads/topic/$(exit)\n",
      "project/src/": "",
    });
    await setUp(cwd, YES);
    const terminal = openTerminal(t, { cwd });
    await terminal.waitFor(/^~ [$#]$/);
    terminal.type("cd project/src; greet; ((prompt_started -= 65000000)); false\r");
    await terminal.waitFor(/\nhello\n~\/project\/src \(topic\/\$\(exit\)\) 1m\d+s \[1\] [$#]$/);
    terminal.type("cd\r");
    await terminal.waitFor(/\n~ [$#]$/);
    assert.match(read(cwd, ".42sh_history"), /^one\ntwo\nthree\n/);
  });
});

describe("a command from ssh", OURS_ONLY, () => {
  const files = { ".42shrc": "echo rc" };
  it("reads the start-up file, unless the shell is a nested one", async () => {
    const env = { SSH_CLIENT: "192.0.2.1 1 22" };
    assert.equal((await run("echo ran", { files, env })).stdout, "rc\nran\n");
    assert.equal((await run("echo ran", { files, env: { ...env, SHLVL: "1" } })).stdout, "ran\n");
  });
});
