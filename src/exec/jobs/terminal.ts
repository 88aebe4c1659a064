/** Job control: who has the terminal, and in which modes. */
import { Disposition, os } from "../../os/addon.ts";
import {
  ENOTTY,
  F_GETFL,
  F_SETFL,
  O_CLOEXEC,
  O_NONBLOCK,
  O_RDWR,
  SIGTSTP,
  SIGTTIN,
  SIGTTOU,
} from "../../os/constants.ts";
import { getModes, setModes, type TerminalModes } from "../../os/terminal.ts";
import { perOwner } from "../../state/cache.ts";
import type { Job } from "../../state/jobs.ts";
import type { Held } from "../../state/private-descriptors.ts";
import type { Shell } from "../../state/shell.ts";
import { setDisposition, setOwnDisposition, updateDisposition } from "../signals/dispositions.ts";
import { endStoppedJobs, hangUpJobs } from "./control.ts";

/** In an orphaned process group TTIN stops nobody, so waiting for the terminal must have an end. */
const MOST_WAITS = 16;

function openTerminal({ descriptors }: Shell): Held | undefined {
  const held = os.tcgetpgrp(2) >= 0 ? descriptors.hold(2) : undefined;
  if (typeof held === "object") return held;
  const fd = os.open("/dev/tty", O_RDWR | O_CLOEXEC, 0);
  return fd < 0 ? undefined : descriptors.adopt(fd);
}

/** Stops until whoever started the shell brings it to the foreground. */
function awaitTurn(shell: Shell, device: Held): boolean {
  for (let waits = 0; os.tcgetpgrp(device.fd) !== os.getpgid(0); waits++) {
    if (waits === MOST_WAITS) return false;
    setDisposition(shell, SIGTTIN, Disposition.Default);
    os.kill(0, SIGTTIN);
    updateDisposition(shell, SIGTTIN);
  }
  return true;
}

/** Puts an interactive shell in a process group of its own, in the foreground. */
export function takeTerminal(shell: Shell): void {
  const { terminal } = shell.processes;
  if (terminal === undefined || os.getpgid(0) === shell.launch.pid) return;
  os.setpgid(0, 0);
  os.tcsetpgrp(terminal.device.fd, shell.launch.pid);
}

/** For an interactive shell, before its start-up files. */
export function startJobControl(shell: Shell): void {
  const device = openTerminal(shell);
  settleJobsAtEnd(shell);
  // Jobs must be able to stop, whatever the shell inherited.
  for (const signal of [SIGTSTP, SIGTTIN, SIGTTOU]) if (device) shell.processes.ignoredOnEntry.delete(signal);
  for (const signal of [SIGTSTP, SIGTTOU]) if (device) setOwnDisposition(shell, signal, Disposition.Ignore);
  if (device === undefined || !awaitTurn(shell, device)) {
    if (device) shell.descriptors.release(device);
    else if (!shell.launch.dialect.ownFeatures)
      shell.error(`cannot set terminal process group (${os.getpgid(0)}): ${os.strerror(ENOTTY)}`);
    if (device || !shell.launch.dialect.ownFeatures) shell.error("no job control in this shell");
    return;
  }
  shell.processes.terminal = { device, formerGroup: os.getpgid(0), modes: getModes(device.fd) };
  setOwnDisposition(shell, SIGTTIN, Disposition.Ignore);
  if (shell.launch.dialect.stopsWholeCommands) setOwnDisposition(shell, SIGTSTP, Disposition.Catch);
  takeTerminal(shell);
  shell.state.storeOption("monitor", true);
  shell.processes.jobControl = true;
}

/** `set -m` and `set +m`. A script hands the terminal to its jobs only if it has it itself. */
export function setJobControl(shell: Shell, on: boolean): void {
  const { processes } = shell;
  processes.jobControl = on;
  if (!on || processes.terminal) return;
  settleJobsAtEnd(shell);
  const device = openTerminal(shell);
  const formerGroup = os.getpgid(0);
  if (device && os.tcgetpgrp(device.fd) === formerGroup) processes.terminal = { device, formerGroup, modes: undefined };
  else if (device) shell.descriptors.release(device);
}

const settleJobsAtEnd = perOwner((shell: Shell) =>
  shell.processes.onEnding.push(() => {
    const { terminal, hungUp, jobControl } = shell.processes;
    if (hungUp && shell.launch.interactive) hangUpJobs(shell);
    if (jobControl) endStoppedJobs(shell);
    if (terminal === undefined || terminal.formerGroup === os.getpgid(0)) return;
    os.tcsetpgrp(terminal.device.fd, terminal.formerGroup);
    os.setpgid(0, terminal.formerGroup);
  }),
);

/** Notes the terminal's present modes as those that the user wants at the prompt. */
export function keepModes({ processes: { terminal } }: Shell): void {
  if (terminal?.modes) terminal.modes = getModes(terminal.device.fd) ?? terminal.modes;
}

/** A program may leave the terminal non-blocking, and the next one's reads would then fail. */
export function makeBlocking({ launch }: Shell): void {
  if (!launch.interactive) return;
  for (const fd of [0, 1, 2]) {
    const flags = os.fcntl(fd, F_GETFL, 0);
    if (flags > 0 && flags & O_NONBLOCK && os.isatty(fd)) os.fcntl(fd, F_SETFL, flags & ~O_NONBLOCK);
  }
}

export function restoreModes({ processes: { terminal } }: Shell, modes: TerminalModes | undefined): void {
  if (terminal && modes) setModes(terminal.device.fd, (terminal.modes = modes));
}

/** Before a job is resumed in the foreground. */
export function lendTerminal(shell: Shell, job: Job): void {
  const { terminal } = shell.processes;
  if (terminal === undefined) return;
  if (job.modes) setModes(terminal.device.fd, job.modes);
  os.tcsetpgrp(terminal.device.fd, job.group);
}

/** After a foreground job has ended or stopped. The modes that it leaves stay only if it exited, as `stty` does. */
export function reclaimTerminal(shell: Shell, job: Job): void {
  const { terminal } = shell.processes;
  if (terminal === undefined || !job.controlled) return;
  const { fd } = terminal.device;
  os.tcsetpgrp(fd, os.getpgid(0));
  if (terminal.modes === undefined) return;
  makeBlocking(shell);
  const exited = job.processes.every(({ state, signal }) => state === "done" && signal === 0);
  // A program that was resumed puts back the modes that it first found, which may be out of date.
  if (exited && (job.modes === undefined || job.whole)) {
    keepModes(shell);
    return;
  }
  job.modes = getModes(fd);
  setModes(fd, terminal.modes);
}
