/** Waits for a job that the shell needs before it can go on. */
import { Disposition, os } from "../../os/addon.ts";
import { EINTR, SIGINT, SIGPIPE, SIGTERM } from "../../os/constants.ts";
import type { Job } from "../../state/jobs.ts";
import type { Shell } from "../../state/shell.ts";
import { printCommand } from "../../syntax/printer.ts";
import { setDisposition } from "../dispositions.ts";
import { checkFatalSignals } from "../signals.ts";
import { reapOne } from "./reap.ts";
import { reclaimTerminal } from "./terminal.ts";

const { signals } = os;
const READ_BYTES = 65536;

/** Gives the job's status. Traps wait until it has ended; only a fatal signal does not. */
export function awaitJob(shell: Shell, job: Job): number {
  if (job.output === undefined && job.state === "done") return job.status;
  // Ctrl-C ends a script only if it ends the job: a program that handles it has the last word.
  const borrowed = (shell.processes.dispositions.get(SIGINT) ?? Disposition.Default) === Disposition.Default;
  if (borrowed) setDisposition(shell, SIGINT, Disposition.Catch);
  shell.observer?.waiting(true);
  try {
    drainOutput(shell, job);
    while (job.state === "running") if (reapOne(shell, true) === -EINTR) noteInterruption(shell);
  } finally {
    shell.observer?.waiting(false);
    if (borrowed) setDisposition(shell, SIGINT, Disposition.Default);
    if (job.output) shell.descriptors.release(job.output.pipe);
    job.output = undefined;
    reclaimTerminal(shell, job);
    if (shell.processes.signalsDeferred) signals[0] = 1;
  }
  const interrupted = job.processes.some(({ signal }) => signal === SIGINT);
  if (interrupted && job.controlled) signals[SIGINT] = signals[0] = 1;
  else if (!interrupted && !shell.traps.listed[SIGINT]) signals[SIGINT] = 0;
  checkFatalSignals(shell);
  if (job.state === "stopped") shell.jobs.add(job);
  else reportDeath(shell, job);
  return job.status;
}

function noteInterruption(shell: Shell): void {
  signals[0] = 0;
  shell.processes.signalsDeferred = true;
  checkFatalSignals(shell, SIGINT);
}

function drainOutput(shell: Shell, { output }: Job): void {
  while (output) {
    const block = os.read(output.pipe.fd, READ_BYTES);
    if (block === -EINTR) noteInterruption(shell);
    else if (typeof block === "number" || block === "") return;
    else {
      shell.checkLength(output.capture.text.length + block.length);
      output.capture.text += block;
    }
  }
}

function reportDeath(shell: Shell, job: Job): void {
  const process = job.decisive;
  if (job.kind === "helper" || process === undefined || [0, SIGINT, SIGPIPE].includes(process.signal)) return;
  const cause = os.strsignal(process.signal);
  const core = process.dumpedCore ? "(core dumped) " : "";
  if (shell.interactive || process.signal === SIGTERM) shell.write(2, `${`${cause} ${core}`.trimEnd()}\n`);
  else shell.error(`${String(process.pid).padStart(5)} ${cause.padEnd(24)}${core}${printCommand(job.command)}`);
}
