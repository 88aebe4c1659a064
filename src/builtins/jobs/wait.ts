import { markReported, reportJobs } from "../../exec/jobs/report.ts";
import { WaitInterrupted, waitUntil } from "../../exec/jobs/waiting.ts";
import { assignReference, resolveReference } from "../../expand/assign.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, NOT_FOUND, SUCCESS } from "../../state/flow.ts";
import type { Job } from "../../state/jobs.ts";
import type { Shell } from "../../state/shell.ts";
import { READONLY } from "../../state/slot.ts";
import { invalidIdentifier, parseArguments } from "../arguments.ts";
import { findJob, matchJob, notPidOrJob, parsePid, visibleJobs } from "./reference.ts";

interface Outcome {
  status: number;
  /** What `-p` names. */
  pid?: number;
}

export const wait: Builtin = {
  name: "wait",
  usage: "wait [-fn] [-p var] [id ...]",
  run(shell, args) {
    const given = parseArguments(args, "fnp:");
    const name = given.value("p");
    if (name !== undefined) clearVariable(shell, name);

    const waiter = new Waiter(shell, given.has("f"));
    try {
      const { status, pid } = given.has("n") ? waiter.forNext(given.operands) : waiter.forEach(given.operands);
      if (name !== undefined && pid !== undefined) assignReference(shell, name, pid);
      return status;
    } catch (error) {
      if (error instanceof WaitInterrupted) return error.status;
      throw error;
    }
  },
};

function clearVariable(shell: Shell, name: Bytes): void {
  if (!resolveReference(shell, name)) throw new BuiltinError(invalidIdentifier(name));
  const variable = shell.state.variables.lookUp(name);
  if (variable && variable.flags & READONLY) throw new BuiltinError(`${name}: cannot unset: readonly variable`);
  if (variable) shell.state.variables.clear(variable);
}

function lastPid(job: Job): number | undefined {
  return job.processes.findLast(({ pid }) => pid !== 0)?.pid;
}

class Waiter {
  constructor(
    private readonly shell: Shell,
    /** `-f`: a stop does not end the wait. */
    private readonly untilEnd: boolean,
  ) {}

  forEach(operands: readonly Bytes[]): Outcome {
    let outcome = operands.length === 0 ? this.forAll() : { status: SUCCESS };
    for (const operand of operands) outcome = this.forOperand(operand);
    return outcome;
  }

  /** The first to end, among those named or among all. One that has ended unreported counts. */
  forNext(operands: readonly Bytes[]): Outcome {
    const { shell } = this;
    const jobs = visibleJobs(shell);
    const substitution = shell.launch.dialect.newer ? jobs.lastSubstitution : undefined;
    const named = operands.flatMap((operand) => {
      const pid = parsePid(operand);
      if (substitution && pid === substitution.pid) return [substitution.job];
      const job = pid === undefined ? matchJob(shell, operand) : jobs.ofProcess(pid);
      if (!job) shell.complain(`${operand}: no such job`);
      return job && jobs.owns(job) ? [job] : [];
    });
    const ended = (): Job | undefined => {
      let first: Job | undefined;
      for (const job of operands.length > 0 ? named : jobs.finished) {
        if (job.state === "done" && (first === undefined || job.id < first.id)) first = job;
      }
      return first;
    };
    const candidates = (): readonly Job[] => (operands.length > 0 ? named : jobs.active);
    waitUntil(shell, () => ended() !== undefined || candidates().every((job) => this.isSettled(job)));
    const job = ended();
    if (job === undefined) return { status: NOT_FOUND };
    // Others that ended at the same moment stay listed for the next `wait -n`.
    reportJobs(shell, job);
    markReported(shell, job);
    return { status: job.status, pid: lastPid(job) };
  }

  private isSettled({ state }: Job): boolean {
    return this.untilEnd ? state === "done" : state !== "running";
  }

  private forAll(): Outcome {
    const { shell } = this;
    const { jobs } = shell;
    for (const job of jobs.active) {
      if (job.state === "stopped") shell.complain(`warning: job ${job.id}[${job.leader}] stopped`);
    }
    // A job that had ended before the wait can still be asked about, if it is `$!`.
    const last = jobs.lastBackgroundPid ?? 0;
    const kept =
      !shell.launch.interactive && !shell.state.options.posix && jobs.ofProcess(last)?.state === "done"
        ? last
        : undefined;
    waitUntil(shell, () => jobs.active.every((job) => this.isSettled(job)));
    // The status of a process substitution is not needed, but its output may be.
    for (const { job } of [...jobs.children.values()]) {
      if (job.kind === "helper") waitUntil(shell, () => this.isSettled(job));
    }
    reportJobs(shell);
    for (const job of [...jobs.finished]) markReported(shell, job);
    jobs.forgetStatuses(kept);
    return { status: SUCCESS };
  }

  private forOperand(operand: Bytes): Outcome {
    const { shell } = this;
    if (operand.startsWith("%")) {
      const job = findJob(shell, operand);
      return job && shell.jobs.owns(job) ? this.forJob(job, lastPid(job)) : { status: NOT_FOUND };
    }
    const pid = /^\d/.test(operand) ? parsePid(operand) : undefined;
    if (pid === undefined) return { status: shell.complain(notPidOrJob(operand)) };
    const outcome = this.forPid(pid);
    if (shell.state.options.posix) shell.jobs.forgetStatus(pid);
    return outcome;
  }

  private forPid(pid: number): Outcome {
    const { jobs } = this.shell;
    const child = jobs.lastSubstitution?.pid === pid ? jobs.lastSubstitution : jobs.children.get(pid);
    const job = jobs.ofProcess(pid) ?? (child?.job.kind === "helper" ? child.job : undefined);
    if (job) return this.forJob(job, pid);
    const status = jobs.rememberedStatus(pid);
    if (status !== undefined) return { status, pid };
    this.shell.complain(`pid ${pid} is not a child of this shell`);
    return { status: NOT_FOUND };
  }

  private forJob(job: Job, pid: number | undefined): Outcome {
    const { shell } = this;
    if (job.state === "stopped" && !this.untilEnd) shell.warn(`wait_for_job: job ${job.id} is stopped`);
    waitUntil(shell, () => this.isSettled(job));
    reportJobs(shell);
    if (job.state === "done") markReported(shell, job);
    return { status: job.status, pid };
  }
}
