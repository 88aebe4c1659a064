/** Runs a program: by one vfork, or in place of this process when nothing would follow. */
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { ENOEXEC } from "../../os/constants.ts";
import { NOT_EXECUTABLE, SUCCESS } from "../../state/flow.ts";
import type { Job } from "../../state/jobs.ts";
import type { Shell } from "../../state/shell.ts";
import type { Command } from "../../syntax/tree.ts";
import { adjustShellLevel, buildEnvironment, publishEnvironment } from "./environment.ts";
import { prepareToEnd } from "../exit.ts";
import { awaitJob } from "../jobs/foreground.ts";
import { runningCommand, createJob, forkProcess, spawnOptions, spawnProcess } from "../jobs/start.ts";
import { readHead, reportLaunchFailure } from "./launch-errors.ts";
import { isUtf16, looksBinary } from "../input/source-text.ts";
import { pipeCapturedOutput, prepareToLaunch } from "../subshells/subshell.ts";

/** A file that the kernel will not run is a script for this shell, unless it is plainly not text. */
function refuseBinary(shell: Shell, path: Bytes): boolean {
  const head = readHead(path);
  if (!looksBinary(head) || (shell.launch.dialect.ownFeatures && isUtf16(head))) return false;
  shell.error(`${path}: cannot execute binary file: ${os.strerror(ENOEXEC)}`);
  return true;
}

/**
 * Returns only if the program could not be started, with the status to fail with. `bare` gives it no
 * environment, and `named` tells it its own path in `_`.
 */
export function replaceProcess(
  shell: Shell,
  path: Bytes,
  argv: readonly Bytes[],
  { bare = false, named = true } = {},
): number {
  prepareToEnd(shell);
  if (bare) os.setEnvironment([]);
  else publishEnvironment(shell);
  const errno = -os.exec(path, argv, spawnOptions(shell), named);
  shell.state.variables.environmentChanged = true;
  if (errno !== ENOEXEC) return reportLaunchFailure(shell, argv[0] ?? path, path, errno);
  if (refuseBinary(shell, path)) return NOT_EXECUTABLE;
  return shell.services.restart(path, argv.slice(1), bare ? [] : buildEnvironment(shell));
}

/**
 * One program's start, in steps, so that the caller can apply the command's redirections between
 * `prepare` and `start`, and undo them before `finish`.
 */
export class ProgramStart {
  private readonly job: Job;
  /** Others are waiting to start, and whoever started the stage will await it. */
  private readonly staged: boolean;
  private failure: number | undefined = undefined;

  constructor(
    private readonly shell: Shell,
    private readonly command: Command,
    private readonly last: boolean,
  ) {
    prepareToLaunch(shell, last);
    const frame = shell.processes.inPlace;
    this.staged = frame?.hurried === true;
    this.job = frame?.hurried
      ? frame.job
      : createJob(shell, command, frame?.job.kind === "helper" ? "helper" : "foreground");
    pipeCapturedOutput(shell, this.job);
  }

  start(path: Bytes, argv: readonly Bytes[]): void {
    const { shell, job, command } = this;
    const { processes } = shell;
    if (this.last && !processes.inPlace && !shell.state.traps.anyCommand && !processes.jobControl && !shell.observer) {
      if (shell.stack.subshellDepth === 0) adjustShellLevel(shell, -1);
      this.failure = replaceProcess(shell, path, argv);
      return;
    }
    publishEnvironment(shell);
    const pid = spawnProcess(shell, job, command, path, argv);
    if (pid > 0) return;
    if (pid !== -ENOEXEC) this.failure = reportLaunchFailure(shell, argv[0] ?? path, path, -pid);
    else if (refuseBinary(shell, path)) this.failure = NOT_EXECUTABLE;
    else if (forkProcess(shell, job, command) === 0)
      shell.services.restart(path, argv.slice(1), buildEnvironment(shell));
  }

  fail(status: number): void {
    this.failure = status;
  }

  /** Gives the program's status. */
  finish(): number {
    if (this.staged) return this.failure ?? SUCCESS;
    const status = awaitJob(this.shell, this.job);
    return this.failure ?? status;
  }
}

/** For builtins that run a program, once their own redirections are in force. */
export function runProgram(shell: Shell, path: Bytes, argv: readonly Bytes[], last = false): number {
  const mark = shell.descriptors.mark;
  const launch = new ProgramStart(shell, runningCommand(shell), last);
  launch.start(path, argv);
  shell.descriptors.restore(mark);
  return launch.finish();
}
