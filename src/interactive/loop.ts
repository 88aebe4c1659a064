/** The prompt loop. Every error ends at most one command line; only `exit`, a fatal signal or the end of input gets out. */
import { abbreviations } from "../completion/abbreviations.ts";
import { completions } from "../completion/specs.ts";
import { LineAbandoned } from "../editor/line-editor.ts";
import { configurationChanges } from "../editor/shell-configuration.ts";
import { Checkpoint } from "../exec/checkpoint.ts";
import { reportFault } from "../exec/faults.ts";
import { reportSyntaxError } from "../exec/input/script.ts";
import { runCommandLine } from "../exec/jobs/command-line.ts";
import { historyOf } from "../history/shell-history.ts";
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { SIGINT } from "../os/constants.ts";
import type { Source } from "../state/calls.ts";
import { CommandAborted, FAILURE, FatalSignal, MISUSE, ShellExit, SIGNALLED } from "../state/flow.ts";
import type { Shell } from "../state/shell.ts";
import { ParseError } from "../syntax/errors.ts";
import { Parser } from "../syntax/parser.ts";
import type { List } from "../syntax/tree.ts";
import { Prompter } from "./prompter.ts";
import { TimedOut } from "./terminal.ts";

const INTERRUPTED = SIGNALLED + SIGINT;
const DEFAULT_IGNORED_ENDS = 10;
/** Internal errors in a row, without a line being read, after which trying again is hopeless. */
const MOST_FAULTS = 10;

/** Ends by throwing `ShellExit` or `FatalSignal`. */
export function runInteractive(shell: Shell): never {
  const loop = new PromptLoop(shell);
  for (;;) loop.turn();
}

class PromptLoop {
  private readonly prompter: Prompter;
  private lineNumber = 1;
  private endsInARow = 0;
  private faults = 0;

  constructor(private readonly shell: Shell) {
    this.prompter = new Prompter(shell);
    // A stopped command can hand changes back only to stores that exist.
    for (const open of [completions, abbreviations, configurationChanges]) open(shell);
  }

  turn(): void {
    const checkpoint = new Checkpoint(this.shell);
    try {
      this.readAndRun();
    } catch (error) {
      if (error instanceof ShellExit || error instanceof FatalSignal) throw error;
      checkpoint.restore();
      this.recover(error);
    }
    historyOf(this.shell).holdsCurrentCommand = false;
  }

  /** One line can hold several command lines, if an alias has a newline in it. */
  private readAndRun(): void {
    const { shell } = this;
    const source: Source = { name: "", text: "", firstLine: this.lineNumber, label: undefined };
    const parser = new Parser(
      (continuation) => this.readLine(source, continuation),
      shell.parserSettings,
      this.lineNumber,
    );
    shell.stack.source = source;
    for (let list; (list = this.parse(parser));) if (list.commands.length > 0) this.run(list);
    if (source.text === "") this.endOfInput();
  }

  private readLine(source: Source, continuation: boolean): Bytes | undefined {
    if (!continuation && source.text !== "") return undefined;
    const line = this.prompter.nextLine(source.text);
    this.faults = 0;
    if (line === undefined) return undefined;
    source.text += line;
    this.lineNumber++;
    this.endsInARow = 0;
    return line;
  }

  /** What was typed goes into the history however the reading ends. */
  private parse(parser: Parser): List | undefined {
    try {
      return parser.next();
    } finally {
      historyOf(this.shell).finishCommand();
    }
  }

  private run(list: List): void {
    const { shell } = this;
    this.prompter.announceCommand();
    runCommandLine(shell, list);
    shell.now.commandNumber++;
    if (shell.now.status === INTERRUPTED) this.prompter.discardQueued();
    if (shell.state.options.onecmd) throw new ShellExit(shell.now.status);
  }

  /** The end of input is `exit`, which may refuse once because of stopped jobs. */
  private endOfInput(): void {
    const { shell } = this;
    const setting = shell.state.variables.get("IGNOREEOF");
    const ignored = setting === undefined ? 0 : /^\d+$/.test(setting) ? Number(setting) : DEFAULT_IGNORED_ENDS;
    if (this.endsInARow++ < ignored) {
      shell.write(2, `Use "${shell.state.options.login_shell ? "logout" : "exit"}" to leave the shell.\n`);
      return;
    }
    if (this.endsInARow > ignored + 2) throw new ShellExit(shell.now.status);
    shell.builtins.get("exit")?.run(shell, []);
    shell.now.commandNumber++;
  }

  private recover(error: unknown): void {
    const { shell } = this;
    if (error instanceof TimedOut) {
      shell.write(1, "\x07timed out waiting for input: auto-logout\n");
      throw new ShellExit(shell.now.status);
    }
    if (error instanceof ParseError) {
      reportSyntaxError(shell, error);
      shell.now.status = error.recoverable ? FAILURE : MISUSE;
      return;
    }
    this.prompter.discardQueued();
    if (error instanceof LineAbandoned) {
      shell.write(2, "\n");
      // Unless it is trapped, Ctrl-C has now had all its effect.
      if (!shell.state.traps.get(SIGINT)) os.signals[SIGINT] = 0;
      shell.now.pipeStatus = shell.now.status = INTERRUPTED;
    } else if (error instanceof CommandAborted) shell.now.status = error.status;
    else {
      shell.now.status = reportFault(shell, error);
      if (++this.faults > MOST_FAULTS) throw new ShellExit(shell.now.status);
    }
  }
}
