/** Process substitutions and coprocesses: subshells that run beside the shell, which keeps descriptors to them. */

import { compileText } from "../../expand/words.ts";
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { F_DUPFD, F_GETFD, F_SETFD, FD_CLOEXEC } from "../../os/constants.ts";
import { SUCCESS, type Run } from "../../state/flow.ts";
import { Frame } from "../../state/frame.ts";
import { FIRST_NON_STANDARD, FIRST_UNNUMBERED, type Held } from "../../state/private-descriptors.ts";
import { Shell } from "../../state/shell.ts";
import { toText } from "../../state/values.ts";
import { isName } from "../../syntax/names.ts";
import type { Coproc, ProcessSubstitution } from "../../syntax/tree.ts";
import { concludePipeline } from "../commands/conclude.ts";
import { registerBackground } from "../jobs/background.ts";
import { forgetCoproc, publishCoproc } from "../jobs/coproc-variables.ts";
import { closeCoprocs, createJob, spawnEnded, watchChildren } from "../jobs/start.ts";
import { openPipe, promote } from "./promotion.ts";
import { runSubshell } from "./subshell.ts";
import { compileBody } from "./substitution.ts";

/** bash's choice, which scripts have come to expect: the highest free descriptor below 64. */
const HIGHEST_EXPOSED = 63;

/** Gives the script a descriptor for what the shell holds. */
function expose(shell: Shell, held: Held, inherited: boolean, skipped = 0): number {
  let fd = HIGHEST_EXPOSED;
  while (fd >= FIRST_UNNUMBERED && (os.fcntl(fd, F_GETFD, 0) >= 0 || skipped-- > 0)) fd--;
  if (fd < FIRST_UNNUMBERED || os.dup2(held.fd, fd) < 0) fd = os.fcntl(held.fd, F_DUPFD, FIRST_UNNUMBERED);
  // The other end of its pipe has just been closed, so there is room even under the lowest limit.
  if (fd < 0) fd = os.fcntl(held.fd, F_DUPFD, FIRST_NON_STANDARD);
  if (!inherited) os.fcntl(fd, F_SETFD, FD_CLOEXEC);
  shell.descriptors.release(held);
  return fd;
}

export function compileProcessSubstitution(shell: Shell, { operator, body }: ProcessSubstitution): () => Bytes {
  const { descriptors } = shell;
  const run = compileBody(shell, body);
  const reads = operator === ">";
  return () => {
    promote(shell);
    watchChildren(shell);
    const [read, write] = openPipe(shell, "cannot make pipe for process substitution");
    const [theirs, ours] = reads ? [read, write] : [write, read];
    const job = createJob(shell, body, "helper");
    const connect = (): void => void descriptors.lend(reads ? 0 : 1, theirs, reads ? "shared" : "fresh");
    try {
      const status = runSubshell(
        shell,
        { kind: "process substitution", command: body, job, connect, counted: true },
        () => {
          shell.stack.inputRedirected ||= reads;
          shell.stack.traceDepth++;
          return run()();
        },
      );
      // `$!` must name a process, even if none was needed.
      if (status !== undefined) spawnEnded(shell, job, body, status);
    } catch (error) {
      descriptors.release(ours);
      throw error;
    } finally {
      descriptors.release(theirs);
    }
    shell.jobs.lastSubstitution = job.processes[0];
    shell.jobs.lastBackgroundPid = job.processes[0]?.pid;
    const fd = expose(shell, ours, true);
    shell.processes.substitutionFds.push(fd);
    if (reads) shell.processes.onReader?.(job.leader, fd);
    return `/dev/fd/${fd}`;
  };
}

export function compileCoproc(shell: Shell, node: Coproc): Run {
  const nameText = node.name && compileText(shell, node.name);
  return () => {
    shell.now.command = node;
    const given = nameText ? toText(nameText()) : "COPROC";
    if (!isName(given)) return concludePipeline(shell, shell.complain(`\`${given}': not a valid identifier`));
    shell.requireProcess();
    const { processes } = shell;
    const last = processes.lastCoproc;
    if (last && last.job.state !== "done" && shell.jobs.owns(last.job) && !shell.launch.dialect.newer)
      shell.warn(`execute_coproc: coproc [${last.job.leader}:${last.name}] still exists`);
    const [fromCoproc, itsOutput] = openPipe(shell);
    const [itsInput, toCoproc] = openPipe(shell);
    const job = createJob(shell, node, "background");
    const connect = (): void => {
      shell.descriptors.lend(0, itsInput, "shared");
      shell.descriptors.lend(1, itsOutput, "shared");
    };
    runSubshell(shell, { kind: "other", command: node, job, connect, counted: true }, () => {
      const frame = shell.processes.frame as Frame;
      frame.own = frame.sole = node.command;
      return shell.services.executor.compile(node.command, true)();
    });
    shell.descriptors.release(itsInput);
    shell.descriptors.release(itsOutput);
    // bash gives all four ends of the two pipes such numbers, and keeps the first and the last.
    const fds = [expose(shell, fromCoproc, false), expose(shell, toCoproc, false, 2)];
    const pid = job.processes[0]?.pid ?? 0;
    const name = publishCoproc(shell, given, pid, fds);
    processes.lastCoproc = { job, name };
    processes.coprocFds.push(...fds);
    for (const fd of fds) processes.coprocNames.set(fd, name);
    // Not at once, so that the last answer of a coprocess that ends can still be read.
    job.cleanUp = () => {
      closeCoprocs(shell, fds);
      forgetCoproc(shell, name, pid);
    };
    registerBackground(shell, job);
    shell.jobs.linesSinceRace = 0;
    return concludePipeline(shell, SUCCESS);
  };
}
