/**
 * Pipelines and background commands. Each stage is a subshell whose standard descriptors are set up in
 * the shell itself; most stages then need no more than one vfork.
 */
import { redirectsInput } from "../redirection/redirect.ts";
import { expandWords } from "../../expand/words.ts";
import { callBuiltin } from "./builtin-call.ts";
import { os } from "../../os/addon.ts";
import { O_CLOEXEC, O_RDONLY, SIGKILL } from "../../os/constants.ts";
import type { ShellFunction } from "../../state/calls.ts";
import type { Held } from "../../state/descriptors.ts";
import { NOT_EXECUTABLE, NOT_FOUND, SUCCESS, type Run } from "../../state/flow.ts";
import type { Job } from "../../state/jobs.ts";
import type { Shell } from "../../state/shell.ts";
import type { Background, Command, Pipeline } from "../../syntax/tree.ts";
import { concludePipeline } from "./conclude.ts";
import { compileFunction } from "./functions.ts";
import { registerBackground } from "../jobs/background.ts";
import { awaitJob } from "../jobs/foreground.ts";
import { createJob, forkProcess } from "../jobs/start.ts";
import { isLaunchable, openPipe, prepareToLaunch, requireProcess, runSubshell } from "../subshells/subshell.ts";
import { timed } from "./time.ts";
import { runDebugTrap } from "./trace.ts";

class Stage {
  readonly launchable: boolean;
  private inSubshell: Run | undefined = undefined;
  private inShell: Run | undefined = undefined;

  constructor(
    private readonly shell: Shell,
    readonly command: Command,
  ) {
    this.launchable = isLaunchable(command);
  }

  readonly runInSubshell = (): number => {
    const { shell, command } = this;
    if (command.kind === "SimpleCommand") shell.state.traps.stage = { command, callDepth: shell.stack.callDepth };
    return (this.inSubshell as Run)();
  };

  /** Whether it is plain that the stage cannot be launched, so that it may as well fork at once. */
  runsShellCode(): boolean {
    return this.command.kind !== "SimpleCommand" || this.callee() !== undefined;
  }

  private callee(): ShellFunction | undefined {
    const { shell, command } = this;
    return command.kind === "SimpleCommand" ? shell.state.functions.get(command.words[0]?.text ?? "") : undefined;
  }

  /** Compiles it, which a child would otherwise do anew each time, at the price of copying pages. */
  prepare(): void {
    const callee = this.callee();
    if (callee) compileFunction(this.shell, callee, true);
    this.inSubshell ??= this.shell.services.executor.compile(this.command, true);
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

/** Starts every stage. Gives a jump made by a last stage that ran in the shell, or 0. */
function startStages(shell: Shell, job: Job, stages: readonly Stage[]): number {
  const { descriptors } = shell;
  const mark = descriptors.mark;
  const outerStage = shell.state.traps.stage;
  let input: Held | undefined;
  let jump = SUCCESS;
  try {
    for (const [index, stage] of stages.entries()) {
      if (stage.command.kind === "SimpleCommand" && shell.state.traps.debug !== undefined) {
        shell.now.command = stage.command;
        runDebugTrap(shell);
      }
      if (input) connect(shell, 0, input);
      else if (job.kind === "background" && !redirectsInput(stage.command)) detachInput(shell, job);
      input = undefined;
      if (index < stages.length - 1) {
        const [read, write] = openPipe(shell);
        input = read;
        connect(shell, 1, write);
      }
      const status = startStage(shell, job, stage, input);
      descriptors.restore(mark);
      if (status === undefined) continue;
      if (status < 0) jump = status;
      job.add(0, stage.command, status < 0 ? shell.now.status : status);
      if (
        shell.launch.dialect.cshPipelines &&
        stage.launchable &&
        (status === NOT_FOUND || status === NOT_EXECUTABLE)
      ) {
        abortStages(job);
        break;
      }
    }
  } finally {
    shell.state.traps.stage = outerStage;
    if (input) descriptors.release(input);
  }
  return jump;
}

function connect(shell: Shell, fd: number, end: Held): void {
  shell.descriptors.redirect(fd, end.fd);
  shell.descriptors.release(end);
}

/** Without job control a background command must not compete for the shell's input, unless that was redirected. */
function detachInput(shell: Shell, job: Job): void {
  if (job.controlled || shell.stack.inputRedirected) return;
  const fd = os.open("/dev/null", O_RDONLY | O_CLOEXEC, 0);
  if (fd >= 0) connect(shell, 0, shell.descriptors.adopt(fd));
}

/** Gives the stage's status if it is already over. */
function startStage(shell: Shell, job: Job, stage: Stage, nextInput: Held | undefined): number | undefined {
  const { command } = stage;
  const final = nextInput === undefined;
  if (final && stage.staysInShell(job)) return stage.runInShell();
  const mayBlock = final && job.kind === "foreground" && !job.controlled;
  const start = stage.launchable && !stage.runsShellCode() ? "launch" : mayBlock ? "place" : "fork";
  stage.prepare();
  const uncounted = command.kind === "SimpleCommand" || command.kind === "Subshell";
  const piped = job.processes.length > 0;
  const status = runSubshell(shell, { command, job, start, nextInput, ownsOutput: true, uncounted }, () => {
    shell.stack.inputRedirected ||= piped;
    if (command.kind !== "SimpleCommand") shell.stack.loopDepth = 0;
    return stage.runInSubshell();
  });
  if (status === undefined || !final || job.kind !== "background") return status;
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
    prepareToLaunch(shell, last && !shell.state.options.lastpipe && !shell.launch.dialect.cshPipelines);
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
    return status < 0 ? status : (shell.now.status = status === SUCCESS ? 1 : SUCCESS);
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
    requireProcess(shell);
    const job = createJob(shell, command, "background");
    startStages(shell, job, stages);
    registerBackground(shell, job);
    return concludePipeline(shell, SUCCESS);
  };
}
