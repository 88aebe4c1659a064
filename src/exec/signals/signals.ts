/** Acts on signals at safe points. The handlers themselves only count them. */
import { os } from "../../os/addon.ts";
import { SIGCHLD, SIGCONT, SIGHUP, SIGINT, SIGTERM, SIGTSTP, SIGWINCH } from "../../os/constants.ts";
import { SIGNAL_COUNT } from "../../os/signals.ts";
import { FatalSignal, Interrupted, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { stopShellCode } from "../jobs/continuation.ts";
import { reapChildren } from "../jobs/reap.ts";
import { runTrap } from "./traps.ts";

const { signals } = os;

/** Without a trap, these do not end the shell. */
const HARMLESS = [SIGCHLD, SIGCONT, SIGTSTP, SIGWINCH];

/** The trap that the process itself has, which a subshell running in place does not see. */
function hasTrap(shell: Shell, signal: number): boolean {
  return Boolean(shell.processes.inPlace ? shell.processes.hiddenTraps[signal] : shell.state.traps.get(signal));
}

/** Throws if a signal has come that ends the shell or the command line. Runs no trap. */
export function checkFatalSignals(shell: Shell, except = 0): void {
  for (let signal = 1; signal < SIGNAL_COUNT; signal++) {
    if (signals[signal] === 0 || signal === except || HARMLESS.includes(signal) || hasTrap(shell, signal)) continue;
    signals[signal] = 0;
    const mainShell = shell.processes.forkDepth === 0;
    if (signal === SIGINT && shell.launch.interactive && mainShell) {
      // The terminal has echoed `^C`.
      os.write(shell.processes.terminal?.device.fd ?? 2, "\n");
      throw new Interrupted();
    }
    if (signal === SIGTERM && shell.launch.interactive && mainShell && !shell.launch.dialect.cshSignals) continue;
    if (signal === SIGHUP) shell.processes.hungUp = true;
    throw new FatalSignal(signal);
  }
}

/** Call when `os.signals[0]` is set. Gives a jump that a trap made, or 0. */
export function attendToSignals(shell: Shell): number {
  const { processes } = shell;
  // Each flag is cleared before it is acted on, so that a signal that comes meanwhile is not lost.
  signals[0] = 0;
  // Reaping the leader of a pipeline that is still being started would take its process group away.
  processes.signalsDeferred = processes.inPlace?.start === "launch";
  if (!processes.signalsDeferred && signals[SIGCHLD] !== 0) {
    signals[SIGCHLD] = 0;
    reapChildren(shell);
  }
  checkFatalSignals(shell);
  for (let signal = 1; signal < SIGNAL_COUNT; signal++) {
    if (isPending(shell, signal)) attendTo(shell, signal);
  }
  const jump = processes.pendingJump;
  processes.pendingJump = 0;
  return jump;
}

function isPending({ processes }: Shell, signal: number): boolean {
  return (signal === SIGCHLD ? processes.endedChildren : signals[signal]) !== 0;
}

function attendTo(shell: Shell, signal: number): void {
  const { processes } = shell;
  if (!hasTrap(shell, signal)) {
    if (signal === SIGCHLD) processes.endedChildren = 0;
    else if (signal === SIGTSTP) stopShellCode(shell);
    else if (HARMLESS.includes(signal)) signals[signal] = 0;
  } else if (processes.inPlace || shell.state.traps.running.includes(signal)) {
    processes.signalsDeferred = true;
  } else {
    runSignalTrap(shell, signal);
  }
}

/** The first signal that has come whose trap can run now, or 0. */
export function pendingTrap(shell: Shell): number {
  const { traps, options } = shell.state;
  for (let signal = 1; signal < SIGNAL_COUNT; signal++) {
    // Only POSIX lets the CHLD trap cut a wait short.
    if (!isPending(shell, signal) || (signal === SIGCHLD && !options.posix)) continue;
    if (traps.get(signal) && !traps.running.includes(signal)) return signal;
  }
  return 0;
}

/** The CHLD trap runs once for each child; any other once, however often its signal has come. */
function runSignalTrap(shell: Shell, signal: number): void {
  const { processes } = shell;
  do {
    if (signal === SIGCHLD) processes.endedChildren--;
    else signals[signal] = 0;
    const result = runTrap(shell, signal);
    if (result < 0) processes.pendingJump = result;
  } while (signal === SIGCHLD && processes.endedChildren > 0);
}

/** For code that cannot return a jump: it is kept for the end of the current command. */
export function handleSignals(shell: Shell): void {
  const jump = attendToSignals(shell);
  if (jump !== SUCCESS) deferJump(shell, jump);
}

export function deferJump(shell: Shell, jump: number): void {
  shell.processes.pendingJump = jump;
  signals[0] = 1;
}

/** In a wait that traps do not cut short: puts them off. Throws if a signal other than `except` is fatal. */
export function deferSignals(shell: Shell, except = 0): void {
  signals[0] = 0;
  shell.processes.signalsDeferred = true;
  checkFatalSignals(shell, except);
}

/** The same, in a wait for something other than a child. It reaps them, so that nobody takes them for alive. */
export function attendWhileWaiting(shell: Shell, except = 0): void {
  deferSignals(shell, except);
  if (signals[SIGCHLD] === 0) return;
  signals[SIGCHLD] = 0;
  reapChildren(shell);
}

/** After such a wait, lets the end of the command see what was put off. */
export function recallSignals(shell: Shell): void {
  if (shell.processes.signalsDeferred) signals[0] = 1;
}
