/**
 * When a subshell must become a process. Running in place is a bet that it will only compute, briefly: until the bet
 * is lost, nothing outside can tell that it has begun. A signal that comes meanwhile therefore counts as having come
 * just before it, whether it was meant for the shell alone or for the whole group.
 */

import { os } from "../../os/addon.ts";
import { append } from "../../os/building.ts";
import type { Bytes } from "../../os/bytes.ts";
import * as c from "../../os/constants.ts";
import { fileType } from "../../os/files.ts";
import type { Builtin } from "../../state/builtin.ts";
import type { Frame, Start, SubshellKind } from "../../state/frame.ts";
import type { Placement } from "../../state/hooks.ts";
import type { Job } from "../../state/jobs.ts";
import type { Exposure } from "../../state/layer.ts";
import { MAX_SUBSHELL_DEPTH } from "../../state/limits.ts";
import { PRIVATE_BASE } from "../../state/private-descriptors.ts";
import type { Shell } from "../../state/shell.ts";
import type { Command } from "../../syntax/tree.ts";
import { fitsPipe } from "../redirection/here-document.ts";
import { promote, promoteOutermost } from "./promotion.ts";
import { sequelOf } from "./tail.ts";

/** After this many microseconds a fork no longer matters, and whoever looks for the process must find it. */
const BUDGET = 2000;
/** Making or scanning this many bytes would take up much of the budget, with no look at the clock. */
const LARGE_WORK = 20_000;
/** Room for the files that layers hold, above `PRIVATE_BASE`. */
const LEAST_DESCRIPTORS = BigInt(PRIVATE_BASE + 64);

/** They end soon, and only their output can be seen. */
const PRINTERS = new Set(["echo", "printf", "pwd", "true", "false", ":"]);

/**
 * These keep to journaled state, and reach the world only by the rules below. Any other builtin acts on the process
 * or asks about it, as `exec`, `wait`, `kill`, `jobs` and `times` do.
 */
// prettier-ignore
const COMPUTING = new Set([
  ...PRINTERS, "test", "[", "let", "getopts", "shift", "caller", "read", "mapfile", "readarray",
  "declare", "typeset", "local", "export", "readonly", "unset", "setenv", "unsetenv", "set", "shopt",
  "cd", "pushd", "popd", "dirs", "alias", "unalias", "hash", "type", "where", "enable", "help",
  "eval", ".", "source", "command", "builtin", "break", "continue", "return", "exit", "trap", "umask", "ulimit",
  "compgen", "complete",
]);

export class PlacementRules implements Placement {
  /** When the outermost subshell in place began, by `os.monotonic`. */
  private began = 0;
  private limited: boolean | undefined = undefined;

  constructor(private readonly shell: Shell) {}

  /** How a subshell starts. `simple` says that it is one simple command, which may turn out to be a program. */
  startOf(kind: SubshellKind, job: Job, simple: boolean): Start {
    const { processes, launch } = this.shell;
    if (processes.inPlace === undefined) this.began = os.monotonic();
    if (kind === "other" || this.isLimited()) return "fork";
    // A csh pipeline has to see for itself that a stage cannot be started.
    if (kind === "stage" && simple && launch.dialect.cshPipelines) return "launch";
    // The CHLD trap counts processes.
    if (processes.alwaysFork || this.shell.state.traps.get(c.SIGCHLD)) return "fork";
    // It has to wait for the other stages.
    if (job.gate && job.processes.length === 0) return "fork";
    // A job that is listed, or can be stopped, is known by its processes.
    if (job.controlled || job.kind === "background") return simple ? "launch" : "fork";
    return "place";
  }

  /**
   * For what belongs to the process or is in no journal: `BASHPID`, a signal's trap, a limit, the umask, a child that
   * outlives its command, a descriptor that does, the history, the list of jobs.
   */
  requireProcess(): void {
    promote(this.shell);
  }

  limitsChanged(): void {
    this.limited = undefined;
    this.shell.descriptors.cramped = false;
  }

  /** Call for each round of a loop and each call, which is how anything comes to run for long. */
  step(): void {
    const { processes } = this.shell;
    if (processes.inPlace === undefined || os.monotonic() - this.began <= BUDGET) return;
    // Those inside it start afresh, so deep recursion does not come to cost a process for each level.
    if (processes.forkDepth < MAX_SUBSHELL_DEPTH / 2) promoteOutermost(this.shell, processes.inPlace);
    this.began = os.monotonic();
  }

  /** Call before one operation does as much as making or scanning `size` bytes. */
  beforeWork(size: number): void {
    if (size > LARGE_WORK) promote(this.shell);
  }

  /** Call when a simple command has turned out to be no program, before its redirections. */
  beforeShellCode(builtin: Builtin | undefined, last: boolean): void {
    const frame = this.shell.processes.inPlace;
    if (frame === undefined) return;
    if (frame.start === "launch" || (builtin && !COMPUTING.has(builtin.name))) promote(this.shell);
    else if (last && builtin && PRINTERS.has(builtin.name)) frame.finishing = !this.hasTraps(frame);
  }

  /**
   * Whether a program takes the place of the subshell, or of the shell, whose `last` command it is. Its parent and its
   * pid show the difference, so it does so only where it does in bash.
   */
  programTakesOver(command: Command, last: boolean): boolean {
    const { processes, observer } = this.shell;
    const { frame } = processes;
    if (!last || processes.jobControl) return false;
    const sole = command === frame?.sole;
    const redirected = command.kind === "SimpleCommand" && command.redirects.length > 0;
    const allowed = !this.hasTraps(frame) && !observer && (!redirected || frame?.kind === "process substitution");
    if (frame && (sole || allowed)) frame.finishing = true;
    return sole || allowed;
  }

  /**
   * Whether a program that does not take over is still all that is left of a command substitution in place. That then
   * needs a process only to be the program's parent, and reports nothing of how the program ends.
   */
  programEndsCapture(command: Command, last: boolean): boolean {
    const { processes, state, observer } = this.shell;
    const frame = processes.inPlace;
    if (frame?.kind !== "capture" || observer || (state.options.errexit && state.options.explain)) return false;
    const sequel = this.hasTraps(frame) ? "more" : last ? "none" : sequelOf(this.shell, frame, command);
    frame.succeeds = sequel === "success";
    return (frame.spent = sequel !== "more");
  }

  /** Whether a function that is the last command hands that on to its own last command, as in bash. */
  callTakesOver(redirected: boolean): boolean {
    const kind = this.shell.processes.frame?.kind;
    return kind === "process substitution" || (kind === "capture" && !redirected);
  }

  /** The one shortcut that can be seen: in `$(a | b)` the shell itself is the parent of `a` and `b`. */
  beforeLastPipeline(): void {
    const { processes } = this.shell;
    if (processes.inPlace?.kind === "capture") processes.inPlace.spent = !this.hasTraps(processes.inPlace);
  }

  /** `/proc/self`, and so `/dev/stdout` and any link to them, would lead to the shell's process. */
  beforeLookup(path: Bytes): void {
    const { shell } = this;
    if (shell.processes.inPlace && (path.startsWith("/proc/") || os.leadsThroughProc(path))) promote(shell);
  }

  /** Call before opening a file with these flags. */
  beforeOpen(path: Bytes, flags: number): Exposure {
    const frame = this.shell.processes.inPlace;
    if (frame === undefined) return "shared";
    const writes = (flags & c.O_ACCMODE) !== c.O_RDONLY;
    const harmless = path === "/dev/null";
    // Creating or emptying a file can be seen.
    if (writes && !harmless && !mayAct(frame)) promote(this.shell);
    else if (!harmless) this.beforeLookup(path);
    // Opening a FIFO or a device can wait, and whoever is at its other end can tell.
    const type = harmless || !this.shell.processes.inPlace ? 0 : fileType(path);
    if (type !== 0 && type !== c.S_IFREG) promote(this.shell);
    return writes && !harmless ? "shared" : "sealed";
  }

  /** Call before `fd` is redirected. Layers and the shell's own descriptors must never compete for a number. */
  beforeRedirect(fd: number): void {
    if (fd >= PRIVATE_BASE || this.shell.descriptors.cramped) promote(this.shell);
  }

  /** Input that is shared may keep its reader waiting, and others can tell what was taken. Gives the kernel's `fd`. */
  beforeRead(fd: number): number {
    const { descriptors, processes } = this.shell;
    const route = processes.inPlace && descriptors.route(fd);
    if (route !== undefined && (typeof route === "number" || route.exposure !== "sealed")) promote(this.shell);
    return descriptors.resolve(fd);
  }

  /** Writes what a subshell in place may. Gives the rest, if it has had to become a process for that. */
  write(frame: Frame, fd: number, text: Bytes): Bytes {
    const { shell } = this;
    const route = shell.descriptors.route(fd);
    const target = shell.descriptors.resolve(fd);
    if (typeof route !== "number") {
      const { capture } = route;
      if (capture && capture.pipe === undefined) {
        shell.checkLength(capture.text.length + text.length);
        capture.text = append(capture.text, text);
        return "";
      }
      // Writes may leave up to half of a pipe unused.
      const fits = route.exposure === "fresh" && fitsPipe(target, 2 * (route.written += text.length));
      if ((fits || route.exposure === "sealed") && os.write(target, text) === 0) return "";
    }
    // Where no process can be had, and for a csh stage that cannot start, the shell itself says why.
    if (shell.processes.stranded || (frame.start === "launch" && shell.launch.dialect.cshPipelines)) {
      os.write(target, text);
      return "";
    }
    // Waiting for room, a failure and the signal that comes with it all belong to the subshell's process.
    const rest = mayAct(frame) ? text.slice(os.writeAtOnce(target, text)) : text;
    if (rest !== "") promote(shell);
    return rest;
  }

  private hasTraps(frame: Frame | undefined): boolean {
    return frame?.hidesTrap === true || this.shell.state.traps.anyCommand;
  }

  /** Processor time is counted for each process, and a fork needs fewer descriptors than layers do. */
  private isLimited(): boolean {
    this.limited ??=
      os.getLimit(c.RLIMIT_CPU).soft !== c.RLIM_INFINITY || os.getLimit(c.RLIMIT_NOFILE).soft < LEAST_DESCRIPTORS;
    return this.limited || this.shell.descriptors.cramped;
  }
}

/** What others can see may be done in place only if no subshell in place has anything left to do afterwards. */
function mayAct(frame: Frame): boolean {
  let { outer } = frame;
  if (outer?.spent && (frame.kind === "stage" || frame.kind === "program")) outer = outer.real ? outer : outer.outer;
  return frame.finishing && (outer === undefined || outer.real);
}
