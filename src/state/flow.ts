/**
 * How a command ends. `break`, `continue` and `return` are ordinary, so they are returned values;
 * what unwinds past an unknown number of commands is thrown, after its message has been printed.
 */
import { SIGINT } from "../os/constants.ts";

export const SUCCESS = 0;
export const FAILURE = 1;
export const MISUSE = 2;
export const NOT_EXECUTABLE = 126;
export const NOT_FOUND = 127;
/** Plus the signal's number. */
export const SIGNALLED = 128;

/** Returned in place of a status, which is then in `shell.now.status`. */
export const BREAK = -1;
export const CONTINUE = -2;
export const RETURN = -3;

/** A compiled command. It gives a status, or one of the three jumps. */
export type Run = () => number;

/** What is thrown only to steer the shell. A real `Error` costs ten times as much, and far more the first time. */
export class Unwinding {
  constructor(readonly message = "") {}
}

/** Ends the shell, or the innermost subshell. */
export class ShellExit extends Unwinding {
  constructor(readonly status: number) {
    super();
  }
}

/** An exit that an error forced. The EXIT trap then no longer sees the locals of running functions. */
export class ErrorExit extends ShellExit {}

/** An exit over a failed expansion or assignment. In the EXIT trap, it leaves the shell's status as it was. */
export class FatalError extends ErrorExit {}

/** Abandons the command that the shell read last, as a failed expansion does. */
export class CommandAborted extends Unwinding {
  constructor(readonly status: number = FAILURE) {
    super();
  }
}

/** An abort that `((`, `[[` and `let` turn into a plain failure. */
export class ArithmeticFailure extends CommandAborted {}

/** An abort that `eval` and `source` do not stop: the whole command line goes, as after Ctrl-C. */
export class LineAborted extends CommandAborted {}

/** No process could be made. That is a failure of whatever wanted it, not of a subshell that began in place. */
export class NoProcess extends LineAborted {}

/** Ctrl-C at a prompt. Not even a subshell that runs in place stops it. */
export class Interrupted extends LineAborted {
  constructor() {
    super(SIGNALLED + SIGINT);
  }
}

/** The process must die of a signal that it caught only to clean up first. */
export class FatalSignal extends Unwinding {
  constructor(readonly signal: number) {
    super();
  }
}

/** Ends a builtin with a message, which has not been printed yet, and a status. */
export class BuiltinError extends Unwinding {
  constructor(
    message: string,
    readonly status: number = FAILURE,
  ) {
    super(message);
  }
}

/** An error that, like a usage error, ends a POSIX shell if the builtin is special. */
export class SevereError extends BuiltinError {}

/** `eval` or `.` could not read its commands. */
export class InputError extends SevereError {}

/** Prints the message, if any, and then the builtin's usage line. */
export class UsageError extends SevereError {
  constructor(message = "", status: number = MISUSE) {
    super(message, status);
  }
}
