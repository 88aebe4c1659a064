/** Pipelines and background commands. Each stage is a subshell, and most need no more than the start of a program. */

import { expandWords } from "../../expand/words.ts";
import { os } from "../../os/addon.ts";
import { O_CLOEXEC, O_RDONLY, SIGKILL } from "../../os/constants.ts";
import type { ShellFunction } from "../../state/calls.ts";
import { FAILURE, NOT_EXECUTABLE, NOT_FOUND, SUCCESS, type Run } from "../../state/flow.ts";
import type { Job } from "../../state/jobs.ts";
import type { Exposure } from "../../state/layer.ts";
import type { Held } from "../../state/private-descriptors.ts";
import type { Shell } from "../../state/shell.ts";
import type { Background, Command, Pipeline } from "../../syntax/tree.ts";
import { registerBackground } from "../jobs/background.ts";
import { awaitJob } from "../jobs/foreground.ts";
import { closeGate, openGate } from "../jobs/gate.ts";
import { createJob, forkProcess } from "../jobs/start.ts";
import { redirectsInput } from "../redirection/redirect.ts";
import { openPipe } from "../subshells/promotion.ts";
import { runSubshell } from "../subshells/subshell.ts";
import { callBuiltin } from "./builtin-call.ts";
import { concludePipeline } from "./conclude.ts";
import { compileFunction } from "./functions.ts";
import { timed } from "./time.ts";
import { runDebugTrap } from "./trace.ts";

class Stage {
  private inSubshell: Run | undefined = undefined;
  private inShell: Run | undefined = undefined;

  constructor(
    private readonly shell: Shell,
    readonly command: Command,
  ) {}

  readonly runInSubshell = (): number => {
    const { shell, command } = this;
    if (command.kind === "SimpleCommand") shell.state.traps.stage = { command, callDepth: shell.stack.callDepth };
    return (this.inSubshell as Run)();
  };

  private callee(): ShellFunction | undefined {
    const { shell, command } = this;
    return command.kind === "SimpleCommand" ? shell.state.functions.get(command.words[0]?.text ?? "") : undefined;
  }

  /** Compiles it, which a child would otherwise do anew each time, at the price of copying pages. */
  prepare(): void {
    const callee = this.callee();
    if (callee) compileFunction(this.shell, callee, false);
    this.inSubshell ??= this.shell.services.executor.compile(this.command, this.command.kind !== "AndOr");
  }

  runInShell(): number {
    return (this.inShell ??= this.shell.services.executor.compile(this.command, false))();
  }

  /** `lastpipe`, and the builtin at the end of a csh pipeline. */
  staysInShell(job: Job): boolean {
    const { shell, command } = this;
    if (job.kind !== "foreground") return false;
    if (shell.state.options.lastpipe && !job.controlled) return true;
    const name = command.kind === "SimpleCommand" ? command.words[0]?.text : undefined;
    return shell.launch.dialect.cshPipelines && name !== undefined && shell.findBuiltin(name) !== undefined;
  }
}

/** The reading end of the pipe before a stage. */
interface Feed {
  readonly pipe: Held;
  readonly exposure: Exposure;
}

/** Starts every stage. Gives a jump made by a last stage that ran in the shell, or 0. */
function startStages(shell: Shell, job: Job, stages: readonly Stage[]): number {
  const { descriptors } = shell;
  const { traps } = shell.state;
  const outerStage = traps.stage;
  let input: Feed | undefined;
  let next: [read: Held, write: Held] | undefined;
  let jump = SUCCESS;
  // A csh pipeline waits for its stages to start, and may run the last one itself.
  if (job.controlled && stages.length > 1 && !shell.launch.dialect.cshPipelines) closeGate(shell, job);
  try {
    for (const [index, stage] of stages.entries()) {
      const { command } = stage;
      if (command.kind === "SimpleCommand" && traps.debug !== undefined) {
        shell.now.command = command;
        runDebugTrap(shell);
      }
      if (index === 0 && job.kind === "background" && !redirectsInput(command)) input = detachedInput(shell, job);
      next = index < stages.length - 1 ? openPipe(shell) : undefined;
      const status =
        next === undefined && input && stage.staysInShell(job)
          ? runInShell(shell, stage, input)
          : startStage(shell, job, stage, input, next?.[1]);
      if (input) descriptors.release(input.pipe);
      if (next) descriptors.release(next[1]);
      // A stage that is over without having had a process has left all that will ever come.
      input = next && { pipe: next[0], exposure: status === undefined ? "shared" : "sealed" };
      if (status === undefined) continue;
      if (status < 0) jump = status;
      job.add(0, command, status < 0 ? shell.now.status : status);
      const unrunnable = command.kind === "SimpleCommand" && (status === NOT_FOUND || status === NOT_EXECUTABLE);
      if (shell.launch.dialect.cshPipelines && unrunnable) {
        abortStages(job);
        break;
      }
    }
  } finally {
    traps.stage = outerStage;
    openGate(shell, job);
    if (input) descriptors.release(input.pipe);
    for (const end of next ?? []) descriptors.release(end);
  }
  return jump;
}

/** Without job control a background command must not compete for the shell's input, unless that was redirected. */
function detachedInput(shell: Shell, job: Job): Feed | undefined {
  const fd = job.controlled || shell.stack.inputRedirected ? -1 : os.open("/dev/null", O_RDONLY | O_CLOEXEC, 0);
  return fd < 0 ? undefined : { pipe: shell.descriptors.adopt(fd), exposure: "sealed" };
}

function runInShell(shell: Shell, stage: Stage, { pipe }: Feed): number {
  const { descriptors } = shell;
  shell.requireProcess();
  const { mark } = descriptors;
  const result = descriptors.copy(0, pipe.fd, false);
  descriptors.release(pipe);
  if (result < 0) return shell.complain(`redirection error: cannot duplicate fd: ${os.strerror(-result)}`);
  const status = stage.runInShell();
  descriptors.restore(mark);
  return status;
}

/** Gives the stage's status if it is already over. */
function startStage(
  shell: Shell,
  job: Job,
  stage: Stage,
  input: Feed | undefined,
  output: Held | undefined,
): number | undefined {
  const { descriptors } = shell;
  const { command } = stage;
  stage.prepare();
  const connect = (): void => {
    if (input) descriptors.lend(0, input.pipe, input.exposure);
    if (output) descriptors.lend(1, output, "fresh");
  };
  // A simple command counts itself once it turns out to be no program, and parentheses count themselves.
  const counted = command.kind !== "SimpleCommand" && command.kind !== "Subshell";
  const piped = job.processes.length > 0;
  const status = runSubshell(shell, { kind: "stage", command, job, connect, counted }, () => {
    shell.stack.inputRedirected ||= piped;
    if (command.kind !== "SimpleCommand") shell.stack.loopDepth = 0;
    return stage.runInSubshell();
  });
  if (status === undefined || output || job.kind !== "background") return status;
  // `$!` must name a process even if the command failed before it had one.
  if (forkProcess(shell, job, command) === 0) os.exit(status);
  return undefined;
}

function abortStages(job: Job): void {
  for (const { pid, state } of job.processes) if (state !== "done") os.kill(pid, SIGKILL);
}

function compileStages(shell: Shell, node: Pipeline, last: boolean): Run {
  const stages = node.commands.map((command) => new Stage(shell, command));
  return () => {
    if (last && !shell.state.options.lastpipe && !shell.launch.dialect.cshPipelines)
      shell.services.placement.beforeLastPipeline();
    const job = createJob(shell, node, "foreground");
    const jump = startStages(shell, job, stages);
    const status = awaitJob(shell, job);
    shell.now.command = node.commands.at(-1) ?? node;
    shell.now.pipeStatus = job.processes.map((process) => process.status);
    return jump < 0 ? jump : status;
  };
}

export function compilePipeline(shell: Shell, node: Pipeline, last: boolean): Run {
  const { commands, negated } = node;
  const isLast = last && !negated && node.timed === undefined;
  let run: Run;
  if (commands.length > 1) {
    const stages = compileStages(shell, node, isLast);
    run = () => {
      const status = stages();
      return status < 0 ? status : concludePipeline(shell, status);
    };
  } else {
    run = commands[0] ? shell.services.executor.compile(commands[0], isLast) : () => (shell.now.status = SUCCESS);
  }
  if (negated) run = negate(shell, commands.at(-1), run);
  return node.timed ? timed(shell, node, run) : run;
}

/** What runs inside `! command` counts as tested only if `set -e` was on at the start, as in bash. */
function negate(shell: Shell, command: Command | undefined, run: Run): Run {
  const quiet = command?.kind === "ConditionalCommand" || command?.kind === "ArithmeticCommand";
  return () => {
    const { negated, testDepth } = shell.stack;
    shell.stack.negated = command;
    if (quiet || shell.state.options.errexit) shell.stack.testDepth++;
    const status = run();
    shell.stack.testDepth = testDepth;
    shell.stack.negated = negated;
    if (status < 0) return status;
    shell.now.status = status === SUCCESS ? FAILURE : SUCCESS;
    if (quiet) shell.now.pipeStatus = shell.now.status;
    return shell.now.status;
  };
}

export function compileBackground(shell: Shell, { command }: Background): Run {
  // As in bash, a `!` has no effect on the status of a background job.
  const plain = command.kind === "Pipeline" && command.commands.length > 0 && command.timed === undefined;
  const stages = (plain ? command.commands : [command]).map((stage) => new Stage(shell, stage));
  // `%1 &` means `bg %1`.
  const jobName =
    command.kind === "SimpleCommand" && command.words[0]?.text.startsWith("%") ? command.words[0] : undefined;
  return () => {
    if (shell.state.options.noexec) return SUCCESS;
    const resume = jobName && shell.processes.jobControl ? shell.findBuiltin("bg") : undefined;
    if (jobName && resume) return concludePipeline(shell, callBuiltin(shell, resume, expandWords(shell, [jobName])));
    shell.requireProcess();
    const job = createJob(shell, command, "background");
    startStages(shell, job, stages);
    registerBackground(shell, job);
    return concludePipeline(shell, SUCCESS);
  };
}
