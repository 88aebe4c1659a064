import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { openTerminal } from "../support/terminal.js";

/** `read` prompts with "? ", and the terminal's modes must be the same afterwards. */
function reads(name, options, keys, screen) {
  it(name, async (t) => {
    const script = `m=$(stty -g); read -p '? ' ${options} x; echo "[$? $x]"; [ "$m" = "$(stty -g)" ] && echo same; read`;
    const terminal = openTerminal(t, { args: ["-c", script] });
    await terminal.waitFor("?");
    terminal.type(keys);
    await terminal.waitFor("same");
    assert.equal(terminal.screen(), `${screen}\nsame`);
  });
}

describe("read on a terminal", { concurrency: 3 }, () => {
  reads("prompts and echoes", "", "ab\x7fc\r", "? ac\n[0 ac]");
  reads("-s hides what is typed", "-s", "secret\r", "? [0 secret]");
  reads("-n needs no Return", "-s -n 2", "éb", "? [0 éb]");
  reads("-d needs no Return", "-s -d .", "a b.", "? [0 a b]");
  reads("-e edits the text of -i", "-e -i tail", "\x01head \r", "? head tail\n[0 head tail]");
  reads("-E completes commands", "-E", "readonl\t\r", "? readonly\n[0 readonly]");
  reads("Ctrl-D ends the input", "-s", "\x04", "? [1 ]");
  reads("a timeout puts the modes back", "-s -n 1 -t 0.05", "", "? [142 ]");
});
