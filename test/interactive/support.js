/** Helpers for tests that watch the screen of an interactive shell. */
import { openTerminal } from "../support/terminal.js";

export const UP = "\x1b[A";
export const DOWN = "\x1b[B";
export const RIGHT = "\x1b[C";
export const LEFT = "\x1b[D";

export const paste = (text) => `\x1b[200~${text}\x1b[201~`;

/** Opens a shell whose only start-up file holds `rc`, and waits until it reads keys. */
export async function openShell(test, { rc = "", files, env, ...options } = {}) {
  const terminal = openTerminal(test, {
    args: ["--rcfile", "rc"],
    files: { rc: `PS1='$ '\n${rc}\n`, ...files },
    env: { INPUTRC: "/dev/null", ...env },
    ...options,
  });
  await terminal.waitFor(() => terminal.screen() !== "");
  return terminal;
}

/** Waits until the screen is exactly these rows, with the cursor at `[row, column]` if that is given. */
export async function shows(terminal, rows, cursor) {
  const matches = () => {
    const { row, column } = terminal.cursor();
    return (
      terminal.screen() === rows.join("\n") && (cursor === undefined || (row === cursor[0] && column === cursor[1]))
    );
  };
  matches.toString = () => `${JSON.stringify(rows)} with the cursor at ${cursor}`;
  await terminal.waitFor(matches);
}

/** The emulator's cell at the start of the last place where `text` is on the screen. */
export function cellOf(terminal, text) {
  const lines = terminal.lines();
  const row = lines.findLastIndex((line) => line.includes(text));
  const { active } = terminal.xterm.buffer;
  return active.getLine(active.baseY + row).getCell(lines[row].lastIndexOf(text));
}
