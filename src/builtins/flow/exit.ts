/** `exit` and `logout`. */
import { readFirstOfEach } from "../../exec/input/startup-file.ts";
import { hangUpJobs } from "../../exec/jobs/control.ts";
import { reapChildren } from "../../exec/jobs/reap.ts";
import { describeJob } from "../../exec/jobs/report.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { perOwner } from "../../state/cache.ts";
import { FAILURE, ShellExit, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { EXIT_TRAP } from "../../state/traps.ts";
import { numericOperand, toStatus } from "./jumps.ts";

function isMainShell(shell: Shell): boolean {
  return shell.stack.subshellDepth === 0 && shell.processes.forkDepth === 0;
}

/** Warns of jobs that would be left behind, unless the user has just been told of them. */
function warnOfJobs(shell: Shell): boolean {
  const { jobs } = shell;
  const { options } = shell.state;
  if (!shell.launch.interactive || !isMainShell(shell) || shell.now.commandNumber - jobs.shownAt <= 1) return false;
  reapChildren(shell);
  const stopped = jobs.active.some(({ state }) => state === "stopped");
  if (!stopped && !(options.checkjobs && jobs.active.length > 0)) return false;
  shell.write(2, `There are ${stopped ? "stopped" : "running"} jobs.\n`);
  if (options.checkjobs) for (const job of jobs.list()) shell.print(describeJob(shell, job, false));
  jobs.shownAt = shell.now.commandNumber;
  return true;
}

/** Only this shell can tell the rest of a stopped command how its program ends, even if the job was disowned. */
function warnOfLoss(shell: Shell): boolean {
  const { jobs } = shell;
  if (!isMainShell(shell) || shell.processes.statusPipes.size === 0) return false;
  if (shell.now.commandNumber - jobs.warnedAt <= 1) return false;
  reapChildren(shell);
  const children = [...jobs.children.values()];
  const waiting = new Set(children.map(({ job }) => job).filter((job) => job.whole?.successors.length));
  const running = [...waiting].filter((job) => job.state === "running");
  if (running.length === 0) return false;
  const lines = running.map(({ text }) => `The rest of \`${text}' cannot run once the shell has gone.\n`);
  shell.write(2, `There are running jobs.\n${lines.join("")}`);
  jobs.warnedAt = jobs.shownAt = shell.now.commandNumber;
  return true;
}

/** The logout files may themselves call `exit`. */
const logoutState = perOwner(() => ({ begun: false }));

function logOut(shell: Shell): void {
  if (logoutState(shell).begun) return;
  logoutState(shell).begun = true;
  readFirstOfEach(shell, shell.launch.dialect.logoutFiles);
  if (shell.launch.interactive && shell.state.options.huponexit) hangUpJobs(shell);
}

/** Returns only if it refuses. */
export function leaveShell(shell: Shell, args: readonly Bytes[]): number {
  if ([warnOfJobs(shell), warnOfLoss(shell)].includes(true)) return FAILURE;
  const given = numericOperand(shell, args);
  // In the EXIT trap, a bare `exit` keeps the status that the shell was already leaving with.
  const { interrupted } = shell.stack;
  const inTrap =
    shell.state.traps.running.at(-1) === EXIT_TRAP && interrupted?.subshellDepth === shell.stack.subshellDepth;
  const leaving = inTrap ? interrupted.status : undefined;
  const usual = leaving ?? (shell.launch.dialect.exitKeepsStatus ? shell.now.status : SUCCESS);
  if (shell.state.options.login_shell && isMainShell(shell)) logOut(shell);
  throw new ShellExit(given === undefined ? usual : toStatus(given));
}

function sayGoodbye(shell: Shell): void {
  // A sourced file is not the user's own word.
  const typed =
    shell.launch.interactive &&
    shell.launch.inputMode !== "file" &&
    isMainShell(shell) &&
    (shell.stack.calls === undefined || shell.stack.calls.callee);
  if (typed) shell.write(2, shell.state.options.login_shell ? "logout\n" : "exit\n");
}

const exit: Builtin = {
  name: "exit",
  usage: "exit [n]",
  special: true,
  run(shell, args) {
    sayGoodbye(shell);
    return leaveShell(shell, args);
  },
};

const logout: Builtin = {
  name: "logout",
  usage: "logout [n]",
  run(shell, args) {
    if (!shell.state.options.login_shell && !shell.launch.dialect.logoutExits)
      return shell.complain("not login shell: use `exit'");
    return leaveShell(shell, args);
  },
};

export const exitBuiltins = [exit, logout];
