/** Keeps the process's signal dispositions in step with the traps and with the shell's own needs. */
import { Disposition, os } from "../../os/addon.ts";
import * as c from "../../os/constants.ts";
import { SIGNAL_COUNT } from "../../os/signals.ts";
import type { Shell } from "../../state/shell.ts";
import { EXIT_TRAP } from "../../state/traps.ts";

/** The signals that are caught so that the EXIT trap can run first. */
// prettier-ignore
const CLEANED_UP_AFTER = [
  c.SIGHUP, c.SIGINT, c.SIGILL, c.SIGTRAP, c.SIGABRT, c.SIGFPE, c.SIGBUS, c.SIGSEGV, c.SIGSYS,
  c.SIGPIPE, c.SIGALRM, c.SIGTERM, c.SIGXCPU, c.SIGXFSZ, c.SIGVTALRM, c.SIGUSR1, c.SIGUSR2,
];

function endsCommand(shell: Shell, signal: number): boolean {
  const { dialect } = shell.launch;
  return signal === c.SIGINT || signal === c.SIGHUP || (signal === c.SIGTERM && dialect.cshSignals);
}

function wantedDisposition(shell: Shell, signal: number): Disposition {
  const { processes } = shell;
  const { traps } = shell.state;
  const command = traps.get(signal);
  const own = processes.ownDispositions.get(signal);
  // With CHLD ignored, the kernel would discard the statuses of children.
  if (signal === c.SIGCHLD) return command ? Disposition.Catch : (own ?? Disposition.Default);
  if (command !== undefined) return command === "" ? Disposition.Ignore : Disposition.Catch;
  if (processes.ignoredOnEntry.has(signal)) return Disposition.Ignore;
  // What is going to end the shell or the command line must not wait for a blocked write.
  if (own === Disposition.Catch && endsCommand(shell, signal)) return Disposition.Urgent;
  if (own !== undefined) return own;
  return traps.get(EXIT_TRAP) && CLEANED_UP_AFTER.includes(signal) ? Disposition.Urgent : Disposition.Default;
}

export function dispositionOf({ processes }: Shell, signal: number): Disposition {
  return processes.dispositions.get(signal) ?? Disposition.Default;
}

export function setDisposition(shell: Shell, signal: number, disposition: Disposition): void {
  if (dispositionOf(shell, signal) === disposition) return;
  if (os.setDisposition(signal, disposition) === 0) shell.processes.dispositions.set(signal, disposition);
}

/** Call after the trap on `condition` has changed. */
export function updateDisposition(shell: Shell, condition: number): void {
  for (const signal of condition === EXIT_TRAP ? CLEANED_UP_AFTER : [condition]) {
    setDisposition(shell, signal, wantedDisposition(shell, signal));
  }
}

/** What the shell wants for itself where no trap says otherwise; undefined for nothing special. */
export function setOwnDisposition(shell: Shell, signal: number, disposition: Disposition | undefined): void {
  if (disposition === undefined) shell.processes.ownDispositions.delete(signal);
  else shell.processes.ownDispositions.set(signal, disposition);
  updateDisposition(shell, signal);
}

export function initialiseSignals(shell: Shell): void {
  for (const signal of shell.launch.ignoredSignals) {
    shell.processes.ignoredOnEntry.add(signal);
    shell.processes.dispositions.set(signal, Disposition.Ignore);
  }
  // Process 1 is the parent of every orphan, and has to reap them whatever it is waiting for.
  setOwnDisposition(shell, c.SIGCHLD, shell.launch.pid === 1 ? Disposition.Catch : undefined);
  setOwnDisposition(shell, c.SIGQUIT, Disposition.Ignore);
  if (shell.launch.dialect.cshSignals) setOwnDisposition(shell, c.SIGTERM, Disposition.Catch);
}

export function isIgnoredByScript(shell: Shell, signal: number): boolean {
  return shell.state.traps.get(signal) === "" || shell.processes.ignoredOnEntry.has(signal);
}

/** The signals that the shell ignores only for itself. */
export function signalsToReset(shell: Shell): number[] {
  const signals: number[] = [];
  for (const [signal, disposition] of shell.processes.ownDispositions) {
    if (disposition === Disposition.Ignore && !isIgnoredByScript(shell, signal)) signals.push(signal);
  }
  return signals;
}

/** Brings the records into line with what `fork` did to the child's signals. */
export function noteChildSignals(shell: Shell, reset: readonly number[], ignored: readonly number[]): void {
  const { dispositions, ownDispositions } = shell.processes;
  for (const [signal, disposition] of dispositions) {
    if (disposition !== Disposition.Ignore || reset.includes(signal)) dispositions.delete(signal);
  }
  ownDispositions.clear();
  for (const signal of ignored) dispositions.set(signal, Disposition.Ignore);
  updateDisposition(shell, c.SIGCHLD);
}

/** Call after any of the traps may have changed. */
export function updateAllDispositions(shell: Shell): void {
  for (let signal = 1; signal < SIGNAL_COUNT; signal++) updateDisposition(shell, signal);
}
