/** Supplies the parser with lines, and does all that comes before a prompt. */
import { withoutBrackets } from "../editor/display/layout.ts";
import { LineAbandoned } from "../editor/line-editor.ts";
import { runText } from "../exec/input/script.ts";
import { reapChildren } from "../exec/jobs/reap.ts";
import { reportJobs } from "../exec/jobs/report.ts";
import { handleSignals } from "../exec/signals/signals.ts";
import { expandPrompt } from "../expand/prompt.ts";
import { historyOf } from "../history/shell-history.ts";
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "../state/shell.ts";
import { IndexedArray } from "../state/values.ts";
import { aside } from "./aside.ts";
import { consoleOf, type Console } from "./console.ts";
import { admitLine } from "./history-lines.ts";
import { MailWatcher } from "./mail.ts";
import { TerminalMarks } from "./terminal-marks.ts";
import { isUnfinished } from "./unfinished.ts";
import { visitsOf } from "./visits.ts";

export class Prompter {
  private readonly console: Console;
  private readonly mail: MailWatcher;
  private readonly marks: TerminalMarks;
  /** The remaining lines of a paste or of a recalled command, the next one last. */
  private queued: Bytes[] = [];
  /** What the next prompt starts with, after `histverify` or `histreedit`. */
  private draft: Bytes = "";

  constructor(private readonly shell: Shell) {
    this.console = consoleOf(shell);
    this.mail = new MailWatcher(shell);
    this.marks = new TerminalMarks(shell, this.console.terminal);
  }

  /** With its newline; undefined at the end of input. `context` holds the command's lines so far. */
  nextLine(context: Bytes): Bytes | undefined {
    const { shell } = this;
    for (;;) {
      const line = this.queued.pop() ?? this.ask(context);
      if (line === undefined) return undefined;
      const { run, edit } = admitLine(shell, line, this.console.edits);
      if (edit !== undefined) this.draft = [edit, ...this.queued.splice(0).reverse()].join("\n");
      if (run !== undefined && shell.state.options.verbose) shell.write(2, run + "\n");
      if (run !== undefined) return run + "\n";
      if (context === "") return "\n";
    }
  }

  /** Forgets what was pasted after the current command. */
  discardQueued(): void {
    this.queued = [];
  }

  /** Shows `PS0`. */
  announceCommand(): void {
    this.shell.write(2, withoutBrackets(this.expand("PS0")));
    this.marks.commandStarts();
  }

  private ask(context: Bytes): Bytes | undefined {
    const { shell, draft } = this;
    const { options, variables } = shell.state;
    const first = context === "";
    if (first) this.prepare();
    const prompt = this.expand(first ? "PS1" : "PS2");
    const continuation = (text: Bytes): Bytes | undefined =>
      first && options.multiline && isUnfinished(shell, text) ? this.expand("PS2") : undefined;
    this.draft = "";
    try {
      const text = this.console.readCommandLine({
        prompt,
        rightPrompt: first && options.right_prompt ? this.expand("RPS1") : "",
        marks: first && this.marks.wanted,
        text: draft,
        continuation,
        context,
        seconds: parseInt(variables.get("TMOUT") ?? "", 10) || 0,
      });
      this.queued = text?.replaceAll("\0", "").split("\n").reverse() ?? [];
      return this.queued.pop();
    } catch (error) {
      if (error instanceof LineAbandoned) for (const row of error.entered) historyOf(shell).addLine(row);
      throw error;
    }
  }

  private prepare(): void {
    const { shell } = this;
    const { terminal, edits } = this.console;
    this.marks.commandEnded();
    if (edits) terminal.startFreshLine();
    historyOf(shell).flush(true);
    if (shell.state.options.checkwinsize && os.isatty(0)) terminal.publishSize();
    handleSignals(shell);
    reapChildren(shell);
    reportJobs(shell);
    const value = shell.state.variables.lookUp("PROMPT_COMMAND")?.value;
    for (const command of value instanceof IndexedArray ? value.values() : [value]) {
      if (typeof command === "string" && command !== "") aside(shell, () => runText(shell, command, "PROMPT_COMMAND"));
    }
    this.mail.check();
    visitsOf(shell).note();
    this.marks.reportFolder();
  }

  /** A prompt that cannot be expanded is shown as it is. */
  private expand(name: Bytes): Bytes {
    const { shell } = this;
    const text = shell.state.variables.get(name) ?? "";
    return text === "" ? "" : (aside(shell, () => expandPrompt(shell, text)) ?? text);
  }
}
