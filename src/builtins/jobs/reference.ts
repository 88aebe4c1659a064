/** Job references: `%1`, `%+`, `%-`, `%%`, `%name` and `%?text`. */
import { reapChildren } from "../../exec/jobs/reap.ts";
import type { Bytes } from "../../os/bytes.ts";
import { JobTable, type Job } from "../../state/jobs.ts";
import type { Shell } from "../../state/shell.ts";
import { printCommand } from "../../syntax/printer.ts";
import { parseInteger } from "../arguments.ts";

const MAX_PID = 0x7fffffff;

/** The jobs that this shell or subshell knows, with their latest states. */
export function visibleJobs(shell: Shell): JobTable {
  reapChildren(shell);
  return shell.jobs;
}

export function parsePid(text: Bytes): number | undefined {
  const pid = parseInteger(text);
  return typeof pid === "number" && Math.abs(pid) <= MAX_PID ? pid : undefined;
}

export function notPidOrJob(text: Bytes): Bytes {
  return `\`${text}': not a pid or valid job spec`;
}

function commandsOf(job: Job): Bytes[] {
  return job.whole ? [job.text] : job.processes.map(({ command }) => printCommand(command));
}

/** Undefined if there is no such job, and null, after a message, if there are several. The `%` is optional. */
export function matchJob(shell: Shell, reference: Bytes): Job | undefined | null {
  const jobs = visibleJobs(shell);
  const name = reference.replace(/^%/, "");
  if (/^\d+$/.test(name)) {
    return jobs.numbered(Number(name)) ?? (shell.launch.dialect.jobsByPid ? jobs.ofProcess(Number(name)) : undefined);
  }
  if (reference === "") return undefined;
  if (name === "" || /^[%+]/.test(name)) return jobs.current;
  if (name.startsWith("-")) return jobs.previous;
  const text = name.replace(/^\?/, "");
  const fits = (command: Bytes): boolean => (text === name ? command.startsWith(text) : command.includes(text));
  const [job, other] = jobs.list().filter((candidate) => commandsOf(candidate).some(fits));
  if (other === undefined) return job;
  shell.complain(`${text}: ambiguous job spec`);
  return null;
}

/** Undefined after a message. Without a reference, the current job. */
export function findJob(shell: Shell, reference: Bytes | undefined): Job | undefined {
  const job = matchJob(shell, reference ?? "%+");
  if (job === undefined) shell.complain(`${reference ?? "current"}: no such job`);
  return job ?? undefined;
}
