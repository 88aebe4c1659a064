/** Tests of the built shell on a real pseudo-terminal, with xterm.js as the screen. */
import assert from "node:assert/strict";
import { setTimeout as delay } from "node:timers/promises";
import xterm from "@xterm/headless";
import { launch, TIMEOUT } from "./launch.js";

const POLL_INTERVAL = 5;

class TestTerminal {
  /** Everything that the shell has written, escape sequences included. */
  output = "";
  #shell;
  #exit;

  constructor({ rows = 24, columns = 80, env, ...options }) {
    /** The emulator itself, for colours and modes. */
    this.xterm = new xterm.Terminal({ rows, cols: columns, allowProposedApi: true });
    this.#shell = launch(`${rows}x${columns}`, { ...options, env: { TERM: "xterm-256color", PS1: "$ ", ...env } });
    this.folder = this.#shell.folder;
    /** A promise of the shell's process id. */
    this.pid = this.#shell.pid;
    this.#shell.exit.then((exit) => (this.#exit = exit));
    this.#shell.stdout.setEncoding("utf8").on("data", (text) => this.xterm.write(text, () => (this.output += text)));
    // The emulator answers queries, such as for the cursor's place, as a real terminal does.
    this.xterm.onData((reply) => this.type(reply));
  }

  /** Sends keys: "\r" is Enter, "\x03" Ctrl-C, "\x1b[A" Up. */
  type(keys) {
    this.#shell.stdin.write(keys);
  }

  /** The visible rows, without trailing blanks or trailing empty rows. */
  lines() {
    const { active } = this.xterm.buffer;
    const row = (_, index) =>
      active
        .getLine(active.baseY + index)
        .translateToString(true)
        .trimEnd();
    const lines = Array.from({ length: this.xterm.rows }, row);
    return lines.slice(0, lines.findLastIndex(Boolean) + 1);
  }

  screen() {
    return this.lines().join("\n");
  }

  /** Counted from 0, on the visible screen. */
  cursor() {
    const { cursorY, cursorX } = this.xterm.buffer.active;
    return { row: cursorY, column: cursorX };
  }

  /** Waits until the screen contains a string or matches a RegExp, or a function of the terminal gives true. */
  async waitFor(wanted, timeout = TIMEOUT) {
    const holds = () => {
      if (typeof wanted === "function") return wanted(this);
      return wanted instanceof RegExp ? wanted.test(this.screen()) : this.screen().includes(wanted);
    };
    for (const deadline = Date.now() + timeout; !(await holds()); await delay(POLL_INTERVAL)) {
      if (Date.now() > deadline) assert.fail(`waited in vain for ${wanted}\n--- screen ---\n${this.screen()}`);
    }
  }

  /** Resolves to `{ status, signal }`. */
  async waitForExit() {
    await this.waitFor(() => this.#exit);
    return this.#exit;
  }

  resize(rows, columns) {
    this.xterm.resize(columns, rows);
    this.#shell.control.write(`resize ${rows} ${columns}\n`);
  }

  /** Takes the terminal away, as closing its window does. */
  hangUp() {
    this.#shell.control.write("hangup\n");
  }

  /** Kills whatever is still running on the terminal. */
  async close() {
    this.#shell.kill();
    await this.#shell.closed;
  }
}

/**
 * Opens the shell on a terminal, which is closed when `test` (the context that node:test passes in) ends.
 * The options are `rows`, `columns`, and `name`, `program`, `args`, `env`, `files` and `cwd` as for `run`. PS1 is "$ ".
 */
export function openTerminal(test, options = {}) {
  const terminal = new TestTerminal(options);
  test?.after(() => terminal.close());
  return terminal;
}
