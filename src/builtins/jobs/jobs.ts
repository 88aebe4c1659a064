/** `jobs` and `disown`, which look after the table. */
import { runText } from "../../exec/input/script.ts";
import { describeJob, markReported } from "../../exec/jobs/report.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, FAILURE, SUCCESS } from "../../state/flow.ts";
import type { Job } from "../../state/jobs.ts";
import type { Shell } from "../../state/shell.ts";
import { singleQuote } from "../../syntax/quote.ts";
import { parseArguments } from "../arguments.ts";
import { findJob, matchJob, parsePid, visibleJobs } from "./reference.ts";

export const jobs: Builtin = {
  name: "jobs",
  usage: "jobs [-lnprs] [jobspec ...] or jobs -x command [args]",
  run(shell, args) {
    const given = parseArguments(args, "lnprsx");
    const form = given.last("lnp");
    if (given.has("x") && form !== undefined) throw new BuiltinError("no other options allowed with `-x'");
    if (given.has("x")) return runWithGroups(shell, given.operands);
    const only = given.last("rs");
    const wanted = ({ state }: Job): boolean => only === undefined || state === (only === "r" ? "running" : "stopped");
    const listed = given.operands.length === 0 ? visibleJobs(shell).list().filter(wanted) : [];
    let status = SUCCESS;
    for (const reference of given.operands) {
      const job = matchJob(shell, reference);
      if (job) listed.push(job);
      else status = shell.complain(`${reference}: no such job`);
    }
    show(shell, form === "n" ? listed.filter(({ reported }) => !reported) : listed, form);
    return status;
  },
};

function show(shell: Shell, listed: readonly Job[], form: string | undefined): void {
  shell.print(listed.map((job) => (form === "p" ? `${job.handle}\n` : describeJob(shell, job, form === "l"))).join(""));

  shell.jobs.shownAt = shell.now.commandNumber;
  if (form !== "p") for (const job of listed) markReported(shell, job);
}

/** `jobs -x`: each job reference among the words becomes the job's process group. */
function runWithGroups(shell: Shell, words: readonly Bytes[]): number {
  const replace = (word: Bytes): Bytes => String((word.startsWith("%") && matchJob(shell, word)?.leader) || word);
  return runText(shell, words.map((word) => singleQuote(replace(word))).join(" "), "jobs");
}

export const disown: Builtin = {
  name: "disown",
  usage: "disown [-h] [-ar] [jobspec ... | pid ...]",
  run(shell, args) {
    const given = parseArguments(args, "ahr");

    const table = visibleJobs(shell);
    const release = (job: Job): void => {
      if (given.has("h")) job.sparedHangUp = true;
      else forget(shell, job);
    };
    if (given.operands.length === 0 && (given.has("a") || given.has("r"))) {
      for (const job of table.list()) if (!given.has("r") || job.state === "running") release(job);
      return SUCCESS;
    }
    let status = SUCCESS;
    for (const operand of given.operands.length > 0 ? given.operands : [undefined]) {
      const pid = operand === undefined ? undefined : parsePid(operand);
      const job = pid === undefined ? findJob(shell, operand) : table.ofProcess(pid);
      if (job) release(job);
      else status = pid === undefined ? FAILURE : shell.complain(`${operand ?? ""}: no such job`);
    }
    return status;
  },
};

function forget(shell: Shell, job: Job): void {
  if (job.state === "stopped") shell.warn(`deleting stopped job ${job.id} with process group ${job.leader}`);
  shell.jobs.remove(job);
}
