/** A user at a terminal: types command lines, presses keys, and sees the screen and the process table. */
import { execFileSync } from "node:child_process";
import { constants, readdirSync, readFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { openTerminal } from "../support/terminal.js";

export const CTRL_C = "\x03";
export const CTRL_D = "\x04";
export const CTRL_Z = "\x1a";
export const CTRL_BACKSLASH = "\x1c";

/** Undefined once it has been reaped. */
export function processStatus(pid) {
  try {
    const [, name, rest] = /^\d+ \((.*)\) (.*)/s.exec(readFileSync(`/proc/${pid}/stat`, "latin1"));
    const [state, ...numbers] = rest.split(" ");
    const [parent, group, session, , foreground] = numbers.map(Number);
    return { pid: Number(pid), name, state, parent, group, session, foreground };
  } catch {
    return undefined;
  }
}

class Session {
  /** The row of the last line typed. */
  #row = -1;

  constructor(terminal, pid, prompt) {
    Object.assign(this, { terminal, pid, prompt });
  }

  /** Everything on the terminal but the shell itself. */
  processes() {
    const all = readdirSync("/proc").map((entry) => /^\d+$/.test(entry) && processStatus(entry));
    return all.filter((process) => process?.session === this.pid && process.pid !== this.pid);
  }

  until(condition) {
    return this.terminal.waitFor(condition);
  }

  /** Types a line, and does not wait. */
  enter(line) {
    this.#row = this.terminal.cursor().row;
    this.terminal.type(`${line}\r`);
  }

  /** Waits for a new prompt, and gives what was printed since the last command line, without blank lines. */
  async output() {
    const { terminal } = this;
    await this.until(() => {
      const { row } = terminal.cursor();
      return row > this.#row && this.prompt.test(terminal.lines()[row] ?? "");
    });
    const printed = terminal.lines().slice(this.#row + 1, -1);
    return printed.filter(Boolean).join("\n");
  }

  run(line) {
    this.enter(line);
    return this.output();
  }

  /** Presses a key that leads back to the prompt. */
  press(key) {
    if (this.prompt.test(this.terminal.lines().at(-1))) this.#row = this.terminal.cursor().row;
    this.terminal.type(key);
    return this.output();
  }

  /** Waits until a program has the terminal and is blocked. */
  async foreground(name) {
    const holds = (process) => process.name === name && process.state === "S" && process.group === process.foreground;
    await this.until(() => this.processes().some(holds));
  }

  /** Types a line that comes to block in the program `name`. */
  async start(line, name) {
    this.enter(line);
    await this.foreground(name);
  }

  /** Starts a line and presses Ctrl-Z. */
  async stop(line, name) {
    await this.start(line, name);
    return this.press(CTRL_Z);
  }

  /** Types a line of shell code, and waits until it has printed `word` on a line of its own. */
  async begin(line, word) {
    this.enter(line);
    await this.printed(word);
  }

  printed(word) {
    return this.until((terminal) => terminal.lines().includes(word, this.#row + 1));
  }

  /** Lets one `cat gate` run to its end. */
  async openGate() {
    const attempt = () => open(join(this.terminal.folder, "gate"), constants.O_WRONLY | constants.O_NONBLOCK);
    await this.until(() =>
      attempt().then(
        (file) => file.close().then(() => true),
        () => false,
      ),
    );
  }

  /** Waits until nothing, not even a zombie, is left but the shell. */
  alone() {
    return this.until(() => this.processes().length === 0);
  }
}

/** As `openTerminal`, at the first prompt, which `prompt` matches. The folder has a FIFO called "gate". */
export async function openSession(test, { prompt = /^\$$/, ...options } = {}) {
  const args = options.name === "bash" || process.env.TEST_SHELL ? ["--norc"] : [];
  const terminal = openTerminal(test, { rows: 200, columns: 200, args, ...options });
  execFileSync("mkfifo", [join(terminal.folder, "gate")]);
  const session = new Session(terminal, await terminal.pid, prompt);
  await session.output();
  return session;
}
