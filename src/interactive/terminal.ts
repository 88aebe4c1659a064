/**
 * The real terminal behind the editor. Waiting for a key is where an interactive shell spends its life,
 * so this is also where signals are attended to, and where a deadline or a hang-up ends the wait.
 */
import type { Size, Terminal } from "../editor/host.ts";
import { LineAbandoned } from "../editor/line-editor.ts";
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { EAGAIN, EINTR, SIGHUP, SIGINT } from "../os/constants.ts";
import * as tty from "../os/terminal.ts";
import { FatalSignal } from "../state/flow.ts";
import type { Shell } from "../state/shell.ts";

const OUTPUT = 2;
const DEFAULT_SIZE: Size = { columns: 80, rows: 24 };
/** Wide enough for a wide character beside the scrolling markers. */
const MIN_COLUMNS = 4;
/** The longest wait that the system call can be asked for. */
const MAX_WAIT_MILLISECONDS = 0x7fffffff;

const HANG_UP_MILLISECONDS = 200;
/** Far less than lies between two keys of a fast typist. */
const PAUSE_MILLISECONDS = 5;

/** Work that would be felt on a key, and so waits for a pause in the typing. */
export interface Chore {
  readonly due: boolean;
  run(): void;
}

const SPECIAL_COMMANDS: [tty.SpecialCharacter, command: string, usualKey: Bytes][] = [
  ["erase", "backward-delete-char", "\x7f"],
  ["kill", "unix-line-discard", "\x15"],
  ["wordErase", "unix-word-rubout", "\x17"],
  ["literalNext", "quoted-insert", "\x16"],
];

/** Set by terminals that wrap their lines anew on a resize, which none can be asked about. */
const REFLOW_SIGNS = ["TMUX", "STY", "VTE_VERSION", "KONSOLE_VERSION", "WT_SESSION", "TERM_PROGRAM"];

export class TimedOut extends LineAbandoned {
  constructor() {
    super("");
  }
}

export class ShellTerminal implements Terminal {
  fd = 0;
  /** As `os.now`. */
  deadline: number | undefined;
  /** Bytes known to be there, which spares a paste one system call for each. Void once other code may have read. */
  private waiting = 0;
  /** The modes from before each `enter`; undefined where the input is no terminal. */
  private readonly saved: (tty.TerminalModes | undefined)[] = [];

  /** `onSignal` must leave none pending. */
  constructor(
    private readonly shell: Shell,
    private readonly onSignal: () => void,
    private readonly chore: Chore,
  ) {}

  get dumb(): boolean {
    return /^(dumb|unknown|)$/.test(this.name) || !os.isatty(this.fd) || !os.isatty(OUTPUT);
  }

  /** Whether it passes over an operating system command that it does not know. Consoles show some of it. */
  get takesCommands(): boolean {
    return !this.dumb && !/^(linux|cons|eterm|vt\d)/.test(this.name);
  }

  get reflows(): boolean {
    const known = /^(tmux|screen|alacritty|foot|wezterm|rxvt-unicode|xterm-(kitty|ghostty))/.test(this.name);
    return known || REFLOW_SIGNS.some((sign) => this.shell.state.variables.get(sign) !== undefined);
  }

  get echoes(): boolean {
    const [modes] = this.saved;
    return modes === undefined || tty.echoes(modes);
  }

  /** A dialect that starts with an empty environment is still on the terminal that it was started on. */
  private get name(): Bytes {
    const { variables } = this.shell.state;
    const { launch } = this.shell;
    const { dialect } = this.shell.launch;
    const inherited = dialect.inheritsEnvironment
      ? undefined
      : launch.environment.find((entry) => entry.startsWith("TERM="));
    return variables.get("TERM") ?? inherited?.slice("TERM=".length) ?? "";
  }

  /** Only those that `stty` has moved: the usual ones are in the keymaps, where the user may have rebound them. */
  specialKeys(): [key: Bytes, command: string][] {
    const [modes] = this.saved;
    return SPECIAL_COMMANDS.flatMap(([character, command, usualKey]): [Bytes, string][] => {
      const key = modes && tty.specialCharacter(modes, character);
      return key === undefined || key === usualKey ? [] : [[key, command]];
    });
  }

  size(): Size {
    const variable = (name: Bytes): number => Math.max(0, parseInt(this.shell.state.variables.get(name) ?? "", 10));
    const { columns, rows } = tty.windowSize(this.fd) ?? { columns: variable("COLUMNS"), rows: variable("LINES") };
    return { columns: Math.max(MIN_COLUMNS, columns || DEFAULT_SIZE.columns), rows: rows || DEFAULT_SIZE.rows };
  }

  /** Call before each line, since the last command may have read some input. */
  recount(): void {
    this.waiting = 0;
  }

  /** Sets LINES and COLUMNS. */
  publishSize(): void {
    const { columns, rows } = this.size();
    for (const [name, value] of [
      ["COLUMNS", String(columns)],
      ["LINES", String(rows)],
    ] as const) {
      if (this.shell.state.variables.get(name) !== value) this.shell.state.variables.set(name, value);
    }
  }

  enter(): void {
    this.waiting = 0;
    const modes = tty.getModes(this.fd);
    this.saved.push(modes);
    if (modes !== undefined) tty.setModes(this.fd, tty.editorModes(modes));
  }

  leave(): void {
    this.waiting = 0;
    const modes = this.saved.pop();
    if (modes !== undefined) tty.setModes(this.fd, modes);
  }

  withoutSignals<T>(action: () => T): T {
    const modes = tty.getModes(this.fd);
    if (modes === undefined) return action();
    tty.setModes(this.fd, tty.withoutSignalKeys(modes));
    try {
      return action();
    } finally {
      tty.setModes(this.fd, modes);
    }
  }

  hasInput(milliseconds: number): boolean {
    if (this.waiting > 0 && os.signals[0] === 0) return true;
    this.waiting = 0;

    for (;;) {
      const left = this.deadline === undefined ? Infinity : Math.max(0, Math.ceil((this.deadline - os.now()) / 1000));
      const result = os.waitReadable(this.fd, Math.min(milliseconds < 0 ? MAX_WAIT_MILLISECONDS : milliseconds, left));
      // A key typed just after Ctrl-C belongs to the next line, so signals come first.
      if (result === -EINTR || os.signals[SIGINT] !== 0) this.interrupted();
      else if (result !== 0) return true;
      else if (left === 0) throw new TimedOut();
      else if (milliseconds >= 0) return false;
    }
  }

  read(count: number): Bytes {
    if (this.chore.due && !this.hasInput(PAUSE_MILLISECONDS)) this.chore.run();
    for (;;) {
      this.hasInput(-1);
      const bytes = os.read(this.fd, count);
      if (bytes === -EINTR || bytes === -EAGAIN) continue;
      if (typeof bytes === "string" && bytes !== "") {
        this.waiting = this.waiting > bytes.length ? this.waiting - bytes.length : tty.bytesWaiting(this.fd);
        return bytes;
      }
      // In the editor's mode Ctrl-D is a key, so the end of input means that the terminal has gone.
      if (this.saved.at(-1) === undefined) return "";
      // Its signal may still be on the way, and must not land in the middle of the EXIT trap.
      if (os.waitReadable(-1, HANG_UP_MILLISECONDS) === -EINTR) this.onSignal();
      this.shell.processes.hungUp = true;
      throw new FatalSignal(SIGHUP);
    }
  }

  write(data: Bytes): void {
    if (data !== "") os.write(OUTPUT, data);
  }

  /**
   * Moves to a new line unless the cursor is at the start of one. A full row of spaces wraps only
   * if it started past the first column, so this needs no answer from the terminal.
   */
  startFreshLine(): void {
    const size = tty.windowSize(OUTPUT);
    if (size !== undefined && !this.dumb) this.write(" ".repeat(size.columns) + "\r\x1b[K");
  }

  /** Ctrl-C stays pending: it is acted on once the editor has let go of the terminal. */
  private interrupted(): void {
    if (os.signals[SIGINT] === 0) {
      this.onSignal();
      return;
    }
    const [modes] = this.saved;
    throw new LineAbandoned(modes !== undefined && tty.echoesControls(modes) ? "^C" : "");
  }
}
