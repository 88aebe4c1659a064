/** Defining and calling functions, and sourcing files: the two things that `return` leaves. */
import type { Bytes } from "../../os/bytes.ts";
import { perOwner } from "../../state/cache.ts";
import type { CallFrame, ShellFunction, Source } from "../../state/calls.ts";
import { CommandAborted, FAILURE, MISUSE, RETURN, SUCCESS, type Run } from "../../state/flow.ts";
import { Positionals } from "../../state/positionals.ts";
import type { Shell } from "../../state/shell.ts";
import type { Scope } from "../../state/slot.ts";
import { DEBUG_TRAP, ERR_TRAP, RETURN_TRAP } from "../../state/traps.ts";
import type { Scalar } from "../../state/values.ts";
import { isName } from "../../syntax/names.ts";
import type { Compound, FunctionDefinition } from "../../syntax/tree.ts";
import { TextInput } from "../input/input.ts";
import { descend, runInput } from "../input/script.ts";
import { runTrap } from "../signals/traps.ts";
import { complainAround } from "./lines.ts";
import { runDebugTrap } from "./trace.ts";

export function defineFunction(shell: Shell, node: FunctionDefinition): number {
  const { name: word, body, line } = node;
  const name = word.text;
  const { posix, allexport } = shell.state.options;
  const special = posix && isName(name) && shell.findBuiltin(name)?.special === true;
  if (
    special ||
    (posix && !isName(name) && !shell.launch.dialect.newer) ||
    word.parts.some(({ kind }) => kind !== "Literal") ||
    name.includes("$")
  ) {
    complainAround(shell, node, `\`${name}': ${special ? "is a special builtin" : "not a valid identifier"}`);
    if (posix && !shell.launch.interactive) throw shell.fatality(MISUSE);
    return FAILURE;
  }
  const old = shell.state.functions.get(name);
  if (old?.readonly) {
    complainAround(shell, node, `${name}: readonly function`);
    return FAILURE;
  }
  const exported = allexport || old?.exported === true;
  shell.state.exportsFunctions ||= exported;
  shell.state.functions.set(name, {
    name,
    body,
    source: shell.stack.source,
    line,
    exported,
    readonly: false,
    traced: old?.traced === true,
  });
  return SUCCESS;
}

const compiledBodies = perOwner(() => [new WeakMap<Compound, Run>(), new WeakMap<Compound, Run>()] as const);

/** A body is compiled apart for calls that are the `last` command of a subshell. */
export function compileFunction(shell: Shell, { body }: ShellFunction, last: boolean): Run {
  const cache = compiledBodies(shell)[last ? 1 : 0];
  let run = cache.get(body);
  if (run !== undefined) return run;
  const handsOn = last && body.kind === "Group" && body.redirects.length === 0;
  cache.set(body, (run = shell.services.executor.compile(handsOn ? body.body : body, handsOn)));
  return run;
}

const nestingLimit = perOwner((shell: Shell) => shell.state.variables.slot("FUNCNEST"));

export function callFunction(
  shell: Shell,
  callee: ShellFunction,
  args: readonly Scalar[],
  body = compileFunction(shell, callee, false),
): number {
  const { variables, traps } = shell.state;
  const { positionals, source, loopDepth, builtinName, calls } = shell.stack;
  const { command } = shell.now;
  if (nestingLimit(shell).variable.value !== undefined) checkNesting(shell, callee.name);
  descend(shell, callee.name);
  const caller = shell.launch.interactive ? { ...command, line: shell.line } : command;
  const frame: CallFrame = { callee, source: callee.source, args, caller, callerSource: source, outer: calls };
  const scope = variables.pushScope("function");
  shell.stack.calls = frame;
  shell.stack.positionals = new Positionals(shell.state.journal, args);
  shell.stack.source = callee.source;
  if (shell.state.compatibility.value > 43) shell.stack.loopDepth = 0;
  shell.stack.builtinName = undefined;
  const watched = shell.tracing || traps.error !== undefined || traps.return !== undefined;
  let status = (watched ? enterWatched(shell, frame, callee, scope) : undefined) ?? body();
  if (shell.now.command !== shell.now.endedCall) shell.now.endedWith = shell.now.command;
  shell.now.endedCall = command;
  if (traps.return !== undefined && status >= 0) shell.now.command = { ...shell.now.endedWith, line: callee.body.line };
  if (status === RETURN) status = shell.now.status;
  if (traps.return !== undefined) status = runReturnTrap(shell, status);
  shell.observer?.leave(frame);
  variables.popScope();
  shell.stack.calls = calls;
  shell.stack.callDepth--;
  shell.stack.positionals = positionals;
  shell.stack.source = source;
  shell.now.command = command;
  shell.stack.loopDepth = loopDepth;
  shell.stack.builtinName = builtinName;
  return status;
}

function checkNesting(shell: Shell, name: Bytes): void {
  const limit = Number(shell.state.variables.get("FUNCNEST"));
  let depth = 0;
  for (let frame = shell.stack.calls; frame; frame = frame.outer) if (frame.callee) depth++;
  if (!(limit > 0 && depth >= limit)) return;
  shell.error(`${name}: maximum function nesting level exceeded (${limit})`);
  shell.explain("recursion", FAILURE);
  throw new CommandAborted();
}

/** Hides a trap, and gives a function that brings it back unless another has been set meanwhile. */
function hideTrap(shell: Shell, condition: number): () => void {
  const command = shell.state.traps.get(condition);
  if (command) shell.state.traps.set(condition, undefined);
  if (command && shell.processes.frame) shell.processes.frame.hidesTrap = true;
  return () => {
    if (command && shell.state.traps.get(condition) === undefined) shell.state.traps.set(condition, command);
  };
}

/** A function inherits the ERR, DEBUG and RETURN traps only on request. Gives a status if the body is to be skipped. */
function enterWatched(shell: Shell, frame: CallFrame, callee: ShellFunction, scope: Scope): number | undefined {
  const { errtrace, functrace } = shell.state.options;
  const hidden = [...(errtrace ? [] : [ERR_TRAP]), ...(functrace || callee.traced ? [] : [DEBUG_TRAP, RETURN_TRAP])];
  // The DEBUG trap's own functions must not set off the RETURN trap.
  if (shell.state.traps.running.includes(DEBUG_TRAP) && !hidden.includes(RETURN_TRAP)) hidden.push(RETURN_TRAP);
  const restorers = hidden.map((condition) => hideTrap(shell, condition));
  scope.onLeave = () => {
    for (const restore of restorers) restore();
  };
  shell.observer?.enter(frame);
  if (shell.state.traps.debug === undefined) return undefined;
  shell.now.command = { ...shell.now.command, line: callee.body.line };
  return runDebugTrap(shell);
}

function runReturnTrap(shell: Shell, status: number): number {
  // After `return`, the trap sees the status from before it.
  shell.now.status = shell.now.statusBeforeReturn ?? status;
  shell.now.statusBeforeReturn = undefined;
  const { returnMark } = shell.now;
  shell.now.returnMark = -1;
  const result = runTrap(shell, RETURN_TRAP);
  if (returnMark >= 0) shell.descriptors.restore(returnMark);
  return result === RETURN ? shell.now.status : status;
}

/** Runs a file in the current environment. Gives a status, a `break` or `continue`, or `SYNTAX_ERROR`. */
export function sourceFile(shell: Shell, source: Source, args: readonly Bytes[]): number {
  const { positionals, calls, builtinName } = shell.stack;
  const { command } = shell.now;
  descend(shell, source.name);
  const frame: CallFrame = {
    callee: undefined,
    source,
    args,
    caller: command,
    callerSource: shell.stack.source,
    outer: calls,
  };
  const own = args.length > 0 ? new Positionals(shell.state.journal, args) : positionals;
  const restoreDebugTrap = shell.state.options.functrace ? undefined : hideTrap(shell, DEBUG_TRAP);
  shell.stack.calls = frame;
  shell.stack.positionals = own;
  shell.stack.builtinName = undefined;
  shell.stack.traceDepth++;
  shell.observer?.enter(frame);
  let status = runInput(shell, new TextInput(source), {});
  if (status === RETURN) status = shell.now.status;
  shell.observer?.leave(frame);
  shell.stack.traceDepth--;
  shell.stack.calls = calls;
  shell.stack.callDepth--;
  shell.now.command = command;
  shell.stack.positionals = positionals;
  // Parameters that a file sets itself, outside any function, outlast it.
  if (own !== positionals && own.replaced && !shell.state.variables.functionScope) positionals.replace(own.toArray());
  if (shell.state.traps.return !== undefined && status >= 0) status = runReturnTrap(shell, status);
  restoreDebugTrap?.();
  shell.stack.builtinName = builtinName;
  return status;
}
