/** Tells the terminal the folder (OSC 7), and where a command's output starts and ends (OSC 133). */
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "../state/shell.ts";
import type { ShellTerminal } from "./terminal.ts";

function percentEncode(text: Bytes): Bytes {
  return text.replace(/[^\w./~-]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`);
}

export class TerminalMarks {
  private running = false;

  constructor(
    private readonly shell: Shell,
    private readonly terminal: ShellTerminal,
  ) {}

  /** False too where the user's prompt has marks of its own. */
  get wanted(): boolean {
    return this.understood && !this.shell.state.variables.get("PS1")?.includes("]133;");
  }

  private get understood(): boolean {
    return this.shell.state.options.terminal_marks && this.terminal.takesCommands;
  }

  reportFolder(): void {
    const { path } = this.shell.state.directory;
    if (this.understood && path !== undefined) this.send(`7;file://${percentEncode(os.hostname() + path)}`);
  }

  commandStarts(): void {
    this.commandEnded();
    this.running = this.wanted;
    if (this.running) this.send("133;C");
  }

  commandEnded(): void {
    if (this.running) this.send(`133;D;${this.shell.now.status}`);
    this.running = false;
  }

  private send(command: Bytes): void {
    this.terminal.write(`\x1b]${command}\x1b\\`);
  }
}
