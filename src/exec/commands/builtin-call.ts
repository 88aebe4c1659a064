/** Calls a builtin, and turns the errors that it throws into messages and statuses. */
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import {
  BuiltinError,
  FAILURE,
  InputError,
  MISUSE,
  SevereError,
  ShellExit,
  SUCCESS,
  UsageError,
} from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";

/** `strict` is false under `command`, which takes a special builtin's right to end the shell away. */
export function callBuiltin(shell: Shell, builtin: Builtin, args: Bytes[], last = false, strict = true): number {
  return callBuiltinBy(runBuiltin, shell, builtin, args, last, strict);
}

/** The same, with `run` in the place of `runBuiltin`. */
export function callBuiltinBy<Argument>(
  run: (shell: Shell, builtin: Builtin, args: Argument[]) => number,
  shell: Shell,
  builtin: Builtin,
  args: Argument[],
  last: boolean,
  strict: boolean,
): number {
  const { stack } = shell;
  const outer = stack.builtinName;
  if (shell.processes.inPlace) shell.services.placement.beforeShellCode(builtin, last);
  stack.builtinName = builtin.name;
  stack.builtinIsLast = last;
  let status: number;
  try {
    status = run(shell, builtin, args);
    if (shell.processes.unexplained) explainComplaint(shell, status);
  } catch (error) {
    status = reportBuiltinError(shell, builtin, error, strict);
  }
  stack.builtinName = outer;
  return status;
}

export function runBuiltin(shell: Shell, builtin: Builtin, args: Bytes[]): number {
  return args[0] === "--help" && !builtin.ignoresHelp ? showHelp(shell, builtin) : builtin.run(shell, args);
}

function showHelp(shell: Shell, builtin: Builtin): number {
  shell.print(shell.services.help(builtin.name));
  return MISUSE;
}

/** A builtin may complain and still succeed, and then gets no hint. */
function explainComplaint(shell: Shell, status: number): void {
  if (status === SUCCESS) shell.processes.unexplained = undefined;
  else shell.explain("builtin", status);
}

/** Rethrows anything but a `BuiltinError`. */
function reportBuiltinError(shell: Shell, builtin: Builtin, error: unknown, strict: boolean): number {
  if (!(error instanceof BuiltinError)) {
    if (shell.processes.unexplained) shell.explain("builtin", FAILURE);
    throw error;
  }
  if (error.message !== "") shell.complain(error.message, builtin.name);
  if (error instanceof UsageError) shell.write(2, `${builtin.name}: usage: ${builtin.usage}\n`);
  shell.explain("builtin", error.status);
  const fatal = strict && builtin.special && shell.state.options.posix && !shell.forgiving && isSevere(shell, error);
  if (fatal) throw new ShellExit(error.status);
  return error.status;
}

/** As in bash, wrong usage is forgiven where the status is tested, so that a script can probe for an option. */
function isSevere(shell: Shell, error: BuiltinError): boolean {
  if (error instanceof InputError) return !shell.stack.underCommand;
  if (error.status === MISUSE) return shell.stack.testDepth === 0 && shell.now.command !== shell.stack.negated;
  return error instanceof SevereError;
}
