/** The narrow interfaces through which a lower layer reaches a higher one. */
import type { Bytes } from "../os/bytes.ts";
import type { ParseError } from "../syntax/errors.ts";
import type {
  Backquoted,
  Command,
  CommandSubstitution,
  InlineSubstitution,
  ProcessSubstitution,
  Word,
} from "../syntax/tree.ts";
import type { Builtin } from "./builtin.ts";
import type { CallFrame, Source } from "./calls.ts";
import type { Run } from "./flow.ts";
import { Frame, type Start, type SubshellKind } from "./frame.ts";
import { Job } from "./jobs.ts";
import type { Exposure } from "./layer.ts";
import type { Integer, Scalar } from "./values.ts";

/** What expansion and the state need from the executor. */
export interface Executor {
  /** `last` says that nothing follows in this subshell, so a program may take its place. */
  compile(node: Command, last: boolean): Run;
  compileSubstitution(node: CommandSubstitution | Backquoted): () => Bytes;
  compileInlineSubstitution(node: InlineSubstitution): () => Bytes;
  compileProcessSubstitution(node: ProcessSubstitution): () => Bytes;
  /** Writes to one of the script's descriptors: 0, or minus an errno. */
  write(fd: number, text: Bytes): number;
  /** Runs the traps of signals that have come. May throw, as after Ctrl-C. Call it on EINTR. */
  handleSignals(): void;
  /** `set -m` has been turned on or off. */
  setJobControl(on: boolean): void;
  /** Why a restricted shell may not remember a program at `path`, if it may not. */
  refuseToHash(path: Bytes): Bytes | undefined;
}

/** The rules for subshells that run in place. `exec/subshells/placement.ts` explains each. */
export interface Placement {
  startOf(kind: SubshellKind, job: Job, simple: boolean): Start;
  requireProcess(): void;
  limitsChanged(): void;
  step(): void;
  beforeWork(size: number): void;
  beforeShellCode(builtin: Builtin | undefined, last: boolean): void;
  programTakesOver(command: Command, last: boolean): boolean;
  programEndsCapture(command: Command, last: boolean): boolean;
  callTakesOver(redirected: boolean): boolean;
  beforeLastPipeline(): void;
  beforeLookup(path: Bytes): void;
  beforeOpen(path: Bytes, flags: number): Exposure;
  beforeRedirect(fd: number): void;
  beforeRead(fd: number): number;
  write(frame: Frame, fd: number, text: Bytes): Bytes;
}

/** Expansion is recursive: words hold arithmetic, which holds subscripts, which are words. These close the loop. */
export interface Expander {
  /** To one string, without tildes, splitting or globbing. */
  compileKey(word: Word): () => Scalar;
  compileArithmetic(word: Word): () => Integer;
  readonly evaluate: (text: Scalar) => Integer;
  prompt(text: Bytes): Bytes;
}

/** Sees execution as it goes. While there is none, nothing is spent on it. */
export interface Observer {
  /** Any command but a list is about to start, before its words are expanded or its files opened. */
  reach(command: Command): void;
  /** A simple, `((`, `[[`, `for`, `select` or `case` command is about to run; it is `shell.now.command`. */
  command(): void;
  enter(frame: CallFrame): void;
  leave(frame: CallFrame): void;
  /** The shell starts and stops waiting for other processes: for `job`, or else in `wait`. */
  waiting(started: boolean, job?: Job): void;
  /** In the child, right after a fork. */
  forked(): void;
  /** This process is about to end or to be replaced by a program. */
  ending(): void;
}

export type FailureCause =
  "errexit" | "nounset" | "expansion" | "not-found" | "launch" | "redirection" | "builtin" | "recursion";

/** Better words for errors, used while the `explain` option is on. */
export interface Explainer {
  /** The whole report, in place of bash's. */
  syntaxError(error: ParseError, source: Source): Bytes;
  /** What to add after bash's message, if any, while `shell.now.command` and `shell.stack.calls` still show the place. */
  failure(cause: FailureCause, status: number, message: Bytes): Bytes;
  /** What to add after a warning of the parser's. */
  warning(message: Bytes): Bytes;
}

/** Filled in by the interactive layer, which is loaded only when something asks for it. */
export interface InteractiveHooks {
  /** `read -e`. Undefined at the end of input; `timedOut` if `deadline` (as `os.now`) passed. */
  editLine(request: {
    fd: number;
    prompt: Bytes;
    initial: Bytes;
    delimiter: Bytes;
    limit: number;
    deadline: number | undefined;
    /** Tab completes as it does at the prompt, and not only file names. */
    completesCommands: boolean;
  }): { text: Bytes; timedOut: boolean } | undefined;
  /** Under `set -o history`: a line of a script after `!` expansion, or undefined to drop it. */
  acceptLine(line: Bytes, continuation: boolean): Bytes | undefined;
  /** Under `set -o history`: the lines accepted since the last call made one command. */
  finishCommand(): void;
  /** `set -o history` has been turned on. */
  startHistory(): void;
  /** `\!` and `HISTCMD`. */
  historyNumber(): number;
  /** The user has changed the folder. */
  noteFolder(): void;
  /** A line to print after "command not found", or "". */
  hint(name: Bytes): Bytes;
  /** The variable has been assigned, which trims the list or the file at once. */
  historyLimitChanged(name: "HISTSIZE" | "HISTFILESIZE"): void;
}

/** What a new shell would get from `exec`. */
export interface ShellStart {
  /** What `ps` calls the process. */
  readonly name: Bytes;
  readonly argv: readonly Bytes[];
  readonly environment: Bytes[];
}

/** Wired up at start-up. */
export interface Services {
  executor: Executor;
  placement: Placement;
  expander: Expander;
  interactive(): InteractiveHooks;
  explainer(): Explainer;
  drawTree(commands: Command[]): void;
  /** The text of `help name`, for `name --help`. */
  help(name: Bytes): Bytes;
  helpTopics(): Bytes[];
  /** Makes this process a fresh shell that runs a script without `#!`. */
  restart(path: Bytes, args: readonly Bytes[], environment: Bytes[]): never;
  /** Makes this process a fresh shell, as `exec` would. */
  renew(start: ShellStart): never;
}
