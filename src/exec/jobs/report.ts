/** Tells the user about jobs, in bash's words and columns. */
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { SIGINT, SIGPIPE, SIGTERM } from "../../os/constants.ts";
import { signalName } from "../../os/signals.ts";
import type { Job, Process } from "../../state/jobs.ts";
import type { Shell } from "../../state/shell.ts";
import { printCommand } from "../../syntax/printer.ts";

const STATE_WIDTH = 24;
const PID_WIDTH = 5;

/** `+` for the current job and `-` for the previous one. */
export function jobMarker({ jobs }: Shell, job: Job): Bytes {
  return job === jobs.current ? "+" : job === jobs.previous ? "-" : " ";
}

function describeState(shell: Shell, { state, status, signal }: Process, brief: boolean): Bytes {
  const { posix } = shell.state.options;
  if (state === "running") return "Running";
  if (state === "stopped" && brief) return posix ? `Stopped(SIG${signalName(signal) ?? ""})` : "Stopped";
  if (signal !== 0) return os.strsignal(signal);
  return status === 0 ? "Done" : posix ? `Done(${status})` : `Exit ${status}`;
}

function stateColumn(state: Bytes, { dumpedCore }: Process): Bytes {
  const padding = " ".repeat(Math.abs(STATE_WIDTH - (state.length || "| ".length)));
  return `${state}${padding}${dumpedCore ? "(core dumped) " : ""}`;
}

/** The whole job on one line, in the state of its last process unless it has yet to end. */
function briefly(shell: Shell, job: Job): Bytes {
  const { state } = job;
  const shown = job.processes.findLast((process) => process.state === state) as Process;
  return ` ${stateColumn(describeState(shell, shown, true), shown)}${job.text}`;
}

/** A line for each process, whose state is left out where it is that of the first. */
function byProcess(shell: Shell, job: Job): Bytes {
  const { processes } = job;
  const first = processes[0] as Process;
  const line = (process: Process): Bytes => {
    const repeats = process !== first && process.state === first.state && process.status === first.status;
    const state = job.state === "running" ? "Running" : describeState(shell, process, false);
    const text = process === first ? job.whole?.text : job.whole && "";
    const columns = `${String(process.pid || os.getpid()).padStart(PID_WIDTH)} ${stateColumn(repeats ? "" : state, process)}`;
    return `${columns}${process === first ? "" : "| "}${text ?? printCommand(process.command)}`;
  };
  return processes.map(line).join("\n     ");
}

function withTilde(shell: Shell, path: Bytes): Bytes {
  const home = shell.state.variables.get("HOME") ?? "";
  return home.length > 1 && `${path}/`.startsWith(`${home}/`) ? `~${path.slice(home.length)}` : path;
}

/** A remark on the job's folder, if the shell has left it since. */
export function folderRemark(shell: Shell, { directory }: Job, separator: Bytes): Bytes {
  const elsewhere = directory !== undefined && directory !== shell.state.directory.path;
  return elsewhere ? `${separator}(wd: ${withTilde(shell, directory)})` : "";
}

/** As `jobs` prints it, or `jobs -l`. */
export function describeJob(shell: Shell, job: Job, long: boolean): Bytes {
  const body = long ? byProcess(shell, job) : briefly(shell, job);
  const ampersand = job.state === "running" ? " &" : "";
  return `[${job.id}]${jobMarker(shell, job)} ${body}${ampersand}${folderRemark(shell, job, "  ")}\n`;
}

/** The user knows the job's state now. Once they know that it has ended, it leaves the table. */
export function markReported(shell: Shell, job: Job): void {
  job.reported = true;
  if (job.state === "done") shell.jobs.remove(job);
}

/** A script mentions a death with its line, unless the signal is a usual way to end a program. */
function reportDeathInScript(shell: Shell, job: Job, line: number): boolean {
  const signal = job.decisive?.signal ?? 0;
  if (shell.launch.interactive || [0, SIGINT, SIGPIPE, SIGTERM].includes(signal) || shell.state.traps.get(signal))
    return false;
  shell.write(2, `${shell.errorPrefix(Math.max(line, 1))}${byProcess(shell, job)}\n`);
  return true;
}

/** Call when a job has ended in the foreground. */
export function reportForeground(shell: Shell, job: Job): void {
  const process = job.decisive;
  const substituted = job.kind === "helper" || shell.processes.frame?.job.kind === "helper";
  if (substituted || process === undefined || [0, SIGINT, SIGPIPE].includes(process.signal)) return;
  if (reportDeathInScript(shell, job, process.command.line)) return;
  shell.write(2, `${os.strsignal(process.signal)}${process.dumpedCore ? " (core dumped)" : ""}\n`);
}

function announce(shell: Shell, job: Job): void {
  const { path } = shell.state.directory;
  const moved = path !== undefined && folderRemark(shell, job, "") !== "";
  const remark = moved ? `(wd now: ${withTilde(shell, path)})\n` : "";
  shell.write(2, `${job.state === "stopped" ? "\n" : ""}${describeJob(shell, job, false)}${remark}`);
}

/** Reports the jobs that have stopped or ended since the last call, or `only` one of them. */
export function reportJobs(shell: Shell, only?: Job): void {
  const { jobs, processes } = shell;
  if (!jobs.hasNews || processes.inPlace) return;
  // A script may ask about a job much later, so only `jobs` and `wait` take an ordinary end off its list.
  const keepsEnds = !shell.launch.interactive && (shell.launch.inputMode !== "string" || shell.state.options.posix);
  const news = jobs.takeNews(only).filter((job) => {
    job.settle();
    return !job.reported && !(keepsEnds && (job.state === "stopped" || job.decisive?.signal === 0));
  });
  for (const job of news) {
    const told = job.state === "done" && reportDeathInScript(shell, job, shell.now.command.line);
    if (!told && processes.jobControl) announce(shell, job);
  }
  for (const job of news) markReported(shell, job);
}

/** Scripts count on reaching the `wait` after a `kill` or a `coproc` before the job is gone, as bash mostly does. */
const LINES_OF_GRACE = 4;

export function reportBetweenLines(shell: Shell): void {
  if (++shell.jobs.linesSinceRace > LINES_OF_GRACE) reportJobs(shell);
}
