/** What belongs to the process rather than to the shell environment, and so is in no journal. */
import type { Disposition } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import type { TerminalModes } from "../os/terminal.ts";
import type { Command } from "../syntax/tree.ts";
import { Frame } from "./frame.ts";
import { Job } from "./jobs.ts";
import type { JournalMark } from "./journal.ts";
import type { Now } from "./position.ts";
import type { Held } from "./private-descriptors.ts";
import type { TrapCommands } from "./traps.ts";

export interface ControllingTerminal {
  readonly device: Held;
  /** The process group that had it before an interactive shell took it. */
  readonly formerGroup: number;
  /** What it goes back to when a job stops or is killed. Only an interactive shell keeps them. */
  modes: TerminalModes | undefined;
}

/** A command line that Ctrl-Z would stop as a whole. */
export interface StoppableLine {
  readonly command: Command;
  readonly text: Bytes;
  /** The terminal's, at the prompt. */
  readonly modes: TerminalModes | undefined;
}

/** In seconds. */
export type CpuTimes = [user: number, system: number, childUser: number, childSystem: number];

/** A pipe through which a copy of the shell learns how the children from before its time have ended. */
export interface StatusPipe {
  readonly read: Held;
  readonly write: Held;
  /** The pids that are still to be told of. */
  readonly awaited: Set<number>;
}

/** This process is a copy of the shell, and holds the rest of a stopped command line. */
export interface Continuation {
  readonly statuses: StatusPipe;
  /** Where the journal stood at the stop. */
  readonly mark: JournalMark;
  readonly changes: Held;
}

export class Processes {
  /** The innermost subshell. */
  frame: Frame | undefined = undefined;
  /** The same, if it has no process of its own. */
  inPlace: Frame | undefined = undefined;
  /** It is being told that it cannot have one. */
  stranded = false;
  /** No subshell runs in place, as under `SH42_FORK=always`. */
  alwaysFork = false;
  /** How many forks lie between the shell that was started and this process. */
  forkDepth = 0;
  /** Whether new jobs get process groups. Off in a subshell, even under `set -m`. */
  jobControl = false;
  /** The controlling terminal, where job control has one to hand to jobs. */
  terminal: ControllingTerminal | undefined = undefined;
  stoppableLine: StoppableLine | undefined = undefined;
  continuation: Continuation | undefined = undefined;
  /** In a continuation: what the shell had used by the stop, and what its older children have used since. */
  inheritedTimes: CpuTimes | undefined = undefined;
  /** The kernel's counts when the last status was passed on to a continuation. */
  timesPassedOn: CpuTimes | undefined = undefined;
  /** One for each continuation that is alive, by its pid. */
  statusPipes = new Map<number, StatusPipe>();

  /** Signals that were ignored on entry. A script can neither trap nor reset them. */
  readonly ignoredOnEntry = new Set<number>();
  /** What the shell wants for itself where there is no trap; its children get the default. */
  readonly ownDispositions = new Map<number, Disposition>();
  /** What the kernel has now, where that is not the default. */
  readonly dispositions = new Map<number, Disposition>();
  /** A trapped signal is waiting for a subshell that runs in place, or for another trap, to end. */
  signalsDeferred = false;
  /** A `break`, `continue` or `return` in a trap, which takes effect after the current command. */
  pendingJump = 0;
  /** While a subshell runs in place, the traps of the shell whose process this is. */
  hiddenTraps: TrapCommands = {};
  /** Children that have ended since the CHLD trap last ran. */
  endedChildren = 0;
  hungUp = false;
  /** The last error message, until it has been explained. */
  unexplained: { readonly command: Now["command"]; readonly message: Bytes } | undefined = undefined;
  /** It runs scripts for the Node library. */
  serving = false;
  /** Is told of each `>(…)`: its process, and the descriptor that feeds it. */
  onReader: ((pid: number, fd: number) => void) | undefined = undefined;
  /** Run when the main shell is about to exit or `exec`. */
  readonly onEnding: (() => void)[] = [];

  /** The shell's ends of process substitutions, closed after the commands that made them. */
  readonly substitutionFds: number[] = [];
  /** The shell's ends of coprocesses, which its background children must not keep open. */
  coprocFds: number[] = [];
  /** The array that lists each of them. */
  readonly coprocNames = new Map<number, Bytes>();
  lastCoproc: { readonly job: Job; readonly name: Bytes } | undefined = undefined;
}
