/** Where lines are typed: the editor or a plain prompt, and what happens when a signal comes meanwhile. */
import { withoutBrackets } from "../editor/display/layout.ts";
import type { LineRequest } from "../editor/editor.ts";
import { LineAbandoned, LineEditor } from "../editor/line-editor.ts";
import { configurationOf } from "../editor/shell-configuration.ts";
import { reapChildren } from "../exec/jobs/reap.ts";
import { reportJobs } from "../exec/jobs/report.ts";
import { handleSignals } from "../exec/signals/signals.ts";
import { historyOf } from "../history/shell-history.ts";
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { SIGWINCH } from "../os/constants.ts";
import { perOwner } from "../state/cache.ts";
import type { InteractiveHooks } from "../state/hooks.ts";
import type { Shell } from "../state/shell.ts";
import { createHost } from "./host.ts";
import { PathSuggester } from "./path-suggester.ts";
import { ShellTerminal, TimedOut } from "./terminal.ts";

export const consoleOf = perOwner((shell: Shell) => new Console(shell));

/** A line of a command, as the prompter asks for it. */
export interface CommandRequest extends Omit<LineRequest, "host" | "isComplete" | "onPrompt"> {
  /** The command's lines so far. */
  context: Bytes;
  /** For each row; 0 for no limit. */
  seconds: number;
}

export class Console {
  readonly terminal: ShellTerminal;
  private lineEditor: LineEditor | undefined;
  private readonly paths: PathSuggester;

  constructor(private readonly shell: Shell) {
    this.paths = new PathSuggester(shell);
    this.terminal = new ShellTerminal(shell, () => this.attendToSignals(), this.paths);
  }

  /** bash edits lines even on a pipe, and echoes them; our own dialects only prompt there. */
  get edits(): boolean {
    const { options } = this.shell.state;
    const { dialect } = this.shell.launch;
    return (options.emacs || options.vi) && (!dialect.ownFeatures || os.isatty(0));
  }

  /** A line of a command, or undefined at the end of input. Throws `LineAbandoned` after Ctrl-C or at the deadline. */
  readCommandLine(request: CommandRequest): Bytes | undefined {
    const { shell, terminal, paths } = this;
    const { context, seconds } = request;
    if (context !== "" && this.lineEditor?.cutShort === true) {
      this.lineEditor.cutShort = false;
      return undefined;
    }
    const deadline = (): number | undefined => (seconds > 0 ? os.now() + seconds * 1e6 : undefined);
    const continuation = (text: Bytes): Bytes | undefined => {
      terminal.deadline = deadline();
      return request.continuation?.(text);
    };
    const onPrompt = (): void => historyOf(shell).list.settle();
    try {
      return this.using(0, deadline(), () =>
        this.edits
          ? this.edit({ ...request, host: createHost(shell, paths, context), continuation, onPrompt })
          : this.readPlainly(request.prompt),
      );
    } finally {
      paths.close();
    }
  }

  /** `read -e`. */
  readData: InteractiveHooks["editLine"] = ({ fd, prompt, initial, delimiter, limit, deadline, completesCommands }) => {
    const host = createHost(this.shell, this.paths, undefined, completesCommands);
    const isComplete = (text: Bytes): boolean =>
      text.length >= limit || (delimiter !== "\n" && text.includes(delimiter));
    for (;;) {
      try {
        const text = this.using(fd, deadline, () => this.edit({ prompt, text: initial, host, isComplete }));
        return text === undefined ? undefined : { text, timedOut: false };
      } catch (error) {
        if (error instanceof TimedOut) return { text: error.text, timedOut: true };
        if (!(error instanceof LineAbandoned)) throw error;
        handleSignals(this.shell);
      }
    }
  };

  private using<T>(fd: number, deadline: number | undefined, action: () => T): T {
    const { terminal } = this;
    const outer = { fd: terminal.fd, deadline: terminal.deadline };
    terminal.fd = fd;
    terminal.deadline = deadline;
    terminal.recount();
    try {
      return action();
    } finally {
      terminal.fd = outer.fd;
      terminal.deadline = outer.deadline;
    }
  }

  private edit(request: LineRequest): Bytes | undefined {
    const configuration = configurationOf(this.shell);
    this.lineEditor ??= new LineEditor(this.terminal, configuration, historyOf(this.shell).list);
    return this.lineEditor.readLine(request);
  }

  private readPlainly(prompt: Bytes): Bytes | undefined {
    const { terminal } = this;
    terminal.write(withoutBrackets(prompt));
    for (let line = ""; ;) {
      const byte = terminal.read(1);
      if (byte === "\n") return line;
      if (byte === "") return line === "" ? undefined : line;
      line += byte;
    }
  }

  /** Whatever may print does so where the line was, which is then drawn again below it. */
  private attendToSignals(): void {
    const { shell } = this;
    const editor = this.lineEditor?.current;
    const resized = os.signals[SIGWINCH] !== 0;
    if (resized) this.terminal.publishSize();
    reapChildren(shell);
    const notifies = shell.state.options.notify && shell.jobs.hasNews;
    const trapped = os.signals.some(
      (count, signal) => signal > 0 && count > 0 && Boolean(shell.state.traps.get(signal)),
    );
    const act = (): void => {
      handleSignals(shell);
      if (notifies) reportJobs(shell);
    };
    if (editor === undefined || !(resized || notifies || trapped)) {
      act();
      if (this.paths.collect()) editor?.refresh();
      return;
    }
    editor.display.erase(resized);
    if (notifies || trapped) editor.lend(act);
    else act();
    editor.refresh();
  }
}
