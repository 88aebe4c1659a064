/** `fg`, `bg` and `suspend`, which need job control. */
import { resumeJob } from "../../exec/jobs/control.ts";
import { awaitJob } from "../../exec/jobs/foreground.ts";
import { folderRemark, jobMarker } from "../../exec/jobs/report.ts";
import { lendTerminal } from "../../exec/jobs/terminal.ts";
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { SIGSTOP } from "../../os/constants.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, FAILURE, SUCCESS } from "../../state/flow.ts";
import type { Job } from "../../state/jobs.ts";
import type { Shell } from "../../state/shell.ts";
import { parseArguments } from "../arguments.ts";
import { findJob } from "./reference.ts";

function parseReferences(shell: Shell, args: Bytes[]): Bytes[] {
  if (!shell.processes.jobControl) throw new BuiltinError("no job control");
  return parseArguments(args, "").operands;
}

/** Undefined after a message. */
function findResumable(shell: Shell, reference: Bytes | undefined): Job | undefined {
  const job = findJob(shell, reference);
  if (job === undefined || (job.controlled && job.state !== "done")) return job;
  shell.complain(job.controlled ? "job has terminated" : `job ${job.id} started without job control`);
  return undefined;
}

export const fg: Builtin = {
  name: "fg",
  usage: "fg [job_spec]",
  run(shell, args) {
    const job = findResumable(shell, parseReferences(shell, args)[0]);
    if (job === undefined) return FAILURE;
    shell.write(1, `${job.text}${folderRemark(shell, job, "\t")}\n`);
    job.kind = "foreground";
    lendTerminal(shell, job);
    resumeJob(shell, job);
    return awaitJob(shell, job);
  },
};

export const bg: Builtin = {
  name: "bg",
  usage: "bg [job_spec ...]",
  run(shell, args) {
    const references = parseReferences(shell, args);
    const statuses = (references.length > 0 ? references : [undefined]).map((reference) => {
      const job = findResumable(shell, reference);
      if (job?.state === "running") shell.complain(`job ${job.id} already in background`);
      else if (job) sendToBackground(shell, job);
      return job ? SUCCESS : FAILURE;
    });
    return Math.max(...statuses);
  },
};

function sendToBackground(shell: Shell, job: Job): void {
  const marker = shell.state.options.posix ? "" : jobMarker(shell, job).trim();
  shell.write(1, `[${job.id}]${marker} ${job.text} &${folderRemark(shell, job, "\t")}\n`);
  shell.jobs.lastBackgroundPid = job.handle;
  resumeJob(shell, job);
}

export const suspend: Builtin = {
  name: "suspend",
  usage: "suspend [-f]",
  run(shell, args) {
    const given = parseArguments(args, "f");
    if (given.operands.length > 0) throw new BuiltinError("too many arguments");
    if (!given.has("f") && !shell.processes.jobControl) throw new BuiltinError("cannot suspend: no job control");
    if (!given.has("f") && shell.state.options.login_shell) throw new BuiltinError("cannot suspend a login shell");
    os.kill(0, SIGSTOP);
    return SUCCESS;
  },
};
