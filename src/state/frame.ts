/** A subshell. It starts in the shell's own process, and gets one of its own only when it must. */

import type { Command } from "../syntax/tree.ts";
import type { CallFrame } from "./calls.ts";
import type { Job } from "./jobs.ts";

/**
 * A `stage` is a command of a pipeline, or one in the background. A `program` is what bash forks to apply a program's
 * redirections. An `other` is a coprocess, or is made by the shell for its own ends.
 */
export type SubshellKind = "parentheses" | "stage" | "program" | "capture" | "process substitution" | "other";

/** `place` runs in place until it cannot; `launch` only as far as starting a program; `fork` not at all. */
export type Start = "place" | "launch" | "fork";

/** What is left of a subshell after a command: nothing, only to end with status 0, or more. */
export type Sequel = "none" | "success" | "more";

export class Frame {
  /** This process was forked for it, or for a stage of its last pipeline. */
  real = false;
  /** The command whose redirections are the subshell's own, and last to its end. */
  own: Command;
  /** The command that is all there is to the subshell, where bash gives it no process besides. */
  sole: Command | undefined;
  /** Its last command has begun, and only prints or starts a program. */
  finishing = false;
  /** It is a command substitution whose last pipeline or program has begun. */
  spent = false;
  /** It is spent, and ends with status 0 whatever its program does. */
  succeeds = false;
  /** A call in it has hidden a trap, which comes back when the call ends. */
  hidesTrap = false;

  constructor(
    readonly kind: SubshellKind,
    readonly start: Start,
    readonly command: Command,
    /** Where its process goes, if it comes to have one. */
    readonly job: Job,
    readonly outer: Frame | undefined,
    /** The height of the redirection stack at its start. */
    readonly descriptorMark: number,
    /** The shell's private descriptors from this serial number on were taken inside it. */
    readonly firstHeld: number,
    /** The call that it began in. */
    readonly calls: CallFrame | undefined,
  ) {
    this.own = command;
    this.sole = kind === "stage" || kind === "program" ? command : undefined;
  }
}
