/** Acts on signals at safe points. The handlers themselves only count them. */
import { Disposition, os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import {
  EFBIG,
  EPIPE,
  SIGCHLD,
  SIGHUP,
  SIGINT,
  SIGPIPE,
  SIGTERM,
  SIGTSTP,
  SIGWINCH,
  SIGXFSZ,
} from "../os/constants.ts";
import { SIGNAL_COUNT } from "../os/signals.ts";
import { FatalSignal, Interrupted, SIGNALLED, SUCCESS, ShellExit } from "../state/flow.ts";
import type { Shell } from "../state/shell.ts";
import { isIgnoredByScript, setOwnDisposition } from "./dispositions.ts";
import { stopShellCode } from "./jobs/continuation.ts";
import { reapChildren } from "./jobs/reap.ts";
import { runTrap } from "./traps.ts";

const { signals } = os;

/** Caught only to wake the shell up. */
const HARMLESS = [SIGCHLD, SIGWINCH, SIGTSTP];

/** The trap that the process itself has, which a subshell running in place does not see. */
function hasTrap(shell: Shell, signal: number): boolean {
  return Boolean(shell.processes.inPlace ? shell.processes.hiddenTraps[signal] : shell.traps.get(signal));
}

/** Throws if a signal has come that ends the shell or the command line. Runs no trap. */
export function checkFatalSignals(shell: Shell, except = 0): void {
  for (let signal = 1; signal < SIGNAL_COUNT; signal++) {
    if (signals[signal] === 0 || signal === except || HARMLESS.includes(signal) || hasTrap(shell, signal)) continue;
    signals[signal] = 0;
    const mainShell = shell.processes.forkDepth === 0;
    if (signal === SIGINT && shell.interactive && mainShell) {
      // The terminal has echoed `^C`.
      os.write(2, "\n");
      throw new Interrupted();
    }
    if (signal === SIGTERM && shell.interactive && mainShell && !shell.dialect.cshSignals) continue;
    if (signal === SIGHUP) shell.processes.hungUp = true;
    throw new FatalSignal(signal);
  }
}

/** Call when `os.signals[0]` is set. Gives a jump that a trap made, or 0. */
export function attendToSignals(shell: Shell): number {
  const { processes, traps } = shell;
  signals[0] = 0;
  processes.signalsDeferred = false;
  if (processes.frame?.hurried) processes.signalsDeferred = true;
  else if (signals[SIGCHLD] !== 0) reapChildren(shell);
  checkFatalSignals(shell);
  const stopsLine = signals[SIGTSTP] !== 0 && processes.stoppableLine !== undefined && !hasTrap(shell, SIGTSTP);
  for (let signal = 1; signal < SIGNAL_COUNT; signal++) {
    if (signals[signal] === 0 && !(signal === SIGCHLD && processes.endedChildren > 0)) continue;
    if (!hasTrap(shell, signal)) {
      if (!processes.frame?.hurried && !(stopsLine && signal === SIGTSTP)) signals[signal] = 0;
    } else if (processes.inPlace || traps.running.includes(signal)) {
      processes.signalsDeferred = true;
      // Ctrl-C would have reached the subshell's process too.
      if (signal === SIGINT && processes.inPlace) throw new ShellExit(SIGNALLED + SIGINT);
    } else {
      runSignalTrap(shell, signal);
    }
  }
  if (stopsLine) stopShellCode(shell);
  const jump = processes.pendingJump;
  processes.pendingJump = 0;
  return jump;
}

/** The first signal that has come whose trap can run now, or 0. */
export function pendingTrap(shell: Shell): number {
  const { traps, processes, options } = shell;
  for (let signal = 1; signal < SIGNAL_COUNT; signal++) {
    // Only POSIX lets the CHLD trap cut a wait short.
    const pending = signal === SIGCHLD ? options.posix && processes.endedChildren > 0 : signals[signal] !== 0;
    if (pending && traps.get(signal) && !traps.running.includes(signal)) return signal;
  }
  return 0;
}

function runSignalTrap(shell: Shell, signal: number): void {
  const { processes } = shell;
  signals[signal] = 0;
  // The CHLD trap runs once for each child.
  do {
    if (signal === SIGCHLD && processes.endedChildren === 0) return;
    if (signal === SIGCHLD) processes.endedChildren--;
    const result = runTrap(shell, signal);
    if (result < 0) processes.pendingJump = result;
  } while (signal === SIGCHLD);
}

/** For code that cannot return a jump: it is kept for the end of the current command. */
export function handleSignals(shell: Shell): void {
  const jump = attendToSignals(shell);
  if (jump === SUCCESS) return;
  shell.processes.pendingJump = jump;
  signals[0] = 1;
}

/** A signal that a write causes belongs to the subshell that wrote, even if that shares the shell's process. */
export function guardedWrite(shell: Shell, fd: number, text: Bytes): number {
  const { processes } = shell;
  if (processes.frame !== undefined && processes.inPlace && !processes.ownDispositions.has(SIGPIPE)) {
    for (const signal of [SIGPIPE, SIGXFSZ]) {
      processes.ownDispositions.set(signal, Disposition.Catch);
      if (!isIgnoredByScript(shell, signal)) setOwnDisposition(shell, signal, Disposition.Catch);
    }
  }
  const result = os.write(fd, text);
  if (result >= 0) return result;
  const signal = result === -EPIPE ? SIGPIPE : result === -EFBIG ? SIGXFSZ : 0;
  if (signal !== 0 && signals[signal] !== 0 && processes.inPlace) {
    signals[signal] = 0;
    throw new ShellExit(SIGNALLED + signal);
  }
  checkFatalSignals(shell);
  return result;
}
