/** Supplies the parser with lines, and does all that comes before a prompt. */
import { withoutBrackets } from "../editor/display/layout.ts";
import { reapChildren } from "../exec/jobs/reap.ts";
import { reportJobs } from "../exec/jobs/report.ts";
import { runText } from "../exec/input/script.ts";
import { handleSignals } from "../exec/signals/signals.ts";
import { expandPrompt } from "../expand/prompt.ts";
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "../state/shell.ts";
import { IndexedArray } from "../state/values.ts";
import { aside } from "./aside.ts";
import { consoleOf, type Console } from "./console.ts";
import { admitLine } from "./history-lines.ts";
import { MailWatcher } from "./mail.ts";

export class Prompter {
  private readonly console: Console;
  private readonly mail: MailWatcher;
  /** The remaining lines of a paste or of a recalled command, the next one last. */
  private queued: Bytes[] = [];
  /** What the next prompt starts with, after `histverify` or `histreedit`. */
  private draft: Bytes = "";

  constructor(private readonly shell: Shell) {
    this.console = consoleOf(shell);
    this.mail = new MailWatcher(shell);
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
  }

  private ask(context: Bytes): Bytes | undefined {
    if (context === "") this.prepare();
    const prompt = this.expand(context === "" ? "PS1" : "PS2");
    const seconds = parseInt(this.shell.state.variables.get("TMOUT") ?? "", 10);
    const { draft } = this;
    this.draft = "";
    const text = this.console.readCommandLine(
      prompt,
      draft,
      context,
      seconds > 0 ? os.now() + seconds * 1e6 : undefined,
    );
    this.queued = text?.replaceAll("\0", "").split("\n").reverse() ?? [];
    return this.queued.pop();
  }

  private prepare(): void {
    const { shell } = this;
    const { terminal, edits } = this.console;
    if (edits) terminal.startFreshLine();
    if (shell.state.options.checkwinsize && os.isatty(0)) terminal.publishSize();
    handleSignals(shell);
    reapChildren(shell);
    reportJobs(shell);
    const value = shell.state.variables.lookUp("PROMPT_COMMAND")?.value;
    for (const command of value instanceof IndexedArray ? value.values() : [value]) {
      if (typeof command === "string" && command !== "") aside(shell, () => runText(shell, command, "PROMPT_COMMAND"));
    }
    this.mail.check();
  }

  /** A prompt that cannot be expanded is shown as it is. */
  private expand(name: Bytes): Bytes {
    const { shell } = this;
    const text = shell.state.variables.get(name) ?? "";
    return text === "" ? "" : (aside(shell, () => expandPrompt(shell, text)) ?? text);
  }
}
