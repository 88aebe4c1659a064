import { isDetached, watchChildren } from "../../exec/jobs/start.ts";
import { updateDisposition } from "../../exec/signals/dispositions.ts";
import { Disposition } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { SIGCHLD, SIGINT } from "../../os/constants.ts";
import { SIGNAL_COUNT, signalName, signalNumber } from "../../os/signals.ts";
import type { Builtin } from "../../state/builtin.ts";
import { MISUSE, SevereError, SUCCESS, UsageError } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { DEBUG_TRAP, ERR_TRAP, EXIT_TRAP, RETURN_TRAP } from "../../state/traps.ts";
import { singleQuote } from "../../syntax/quote.ts";
import { parseArguments, parseInteger } from "../arguments.ts";

const PSEUDO_SIGNALS = [
  ["EXIT", EXIT_TRAP],
  ["DEBUG", DEBUG_TRAP],
  ["ERR", ERR_TRAP],
  ["RETURN", RETURN_TRAP],
] as const;

export function parseCondition(text: Bytes): number | undefined {
  const number = parseInteger(text);
  if (number !== undefined) return number >= 0 && number < SIGNAL_COUNT ? Number(number) : undefined;
  return PSEUDO_SIGNALS.find(([name]) => name === text.toUpperCase())?.[1] ?? signalNumber(text);
}

function conditionName(shell: Shell, condition: number): Bytes {
  const pseudo = PSEUDO_SIGNALS.find(([, number]) => number === condition)?.[0];
  const name = signalName(condition);
  return pseudo ?? (name === undefined ? String(condition) : shell.state.options.posix ? name : `SIG${name}`);
}

/** The table of `trap -l` and `kill -l`. */
export function signalTable(): Bytes {
  const signals = Array.from({ length: SIGNAL_COUNT }, (_, signal) => signal).filter(signalName);
  const cell = (signal: number, i: number): Bytes =>
    `${String(signal).padStart(2)}) SIG${signalName(signal) ?? ""}${i % 5 === 4 ? "\n" : "\t"}`;
  return `${signals.map(cell).join("")}\n`;
}

/** A subshell in the background starts with INT and QUIT ignored. */
function isDeaf({ processes }: Shell, signal: number): boolean {
  const ignored = processes.ownDispositions.get(signal) === Disposition.Ignore;
  return ignored && isDetached(processes.frame?.job);
}

function listedCommand(shell: Shell, condition: number): Bytes | undefined {
  const { processes, state } = shell;
  if (condition === SIGINT && isDeaf(shell, SIGINT) && processes.frame?.command.kind !== "SimpleCommand") return "";
  return state.traps.listed[condition] ?? (processes.ignoredOnEntry.has(condition) ? "" : undefined);
}

function list(shell: Shell, condition: number, withDefaults: boolean): void {
  const command = listedCommand(shell, condition);
  if (command === undefined && !withDefaults) return;
  shell.print(`trap -- ${command === undefined ? "-" : singleQuote(command)} ${conditionName(shell, condition)}\n`);
}

function setTrap(shell: Shell, condition: number, command: Bytes | undefined): void {
  const isSignal = condition < SIGNAL_COUNT;
  if (isSignal) shell.requireProcess();
  if (shell.processes.ignoredOnEntry.has(condition) && !shell.launch.interactive) return;
  shell.state.traps.set(condition, command);
  if (isDeaf(shell, condition)) shell.processes.ownDispositions.delete(condition);
  if (condition === SIGCHLD) watchChildren(shell);
  else if (isSignal) updateDisposition(shell, condition);
}

function forEachCondition(shell: Shell, names: readonly Bytes[], act: (condition: number) => void): number {
  let status = SUCCESS;
  for (const name of names) {
    const condition = parseCondition(name);
    if (condition !== undefined) act(condition);
    else status = shell.complain(`${name}: invalid signal specification`);
  }
  return status;
}

export const trap: Builtin = {
  name: "trap",
  usage: "trap [-lp] [[arg] signal_spec ...]",
  newerUsage: "trap [-Plp] [[action] signal_spec ...]",
  special: true,
  run(shell, args) {
    const parsed = parseArguments(args, shell.launch.dialect.newer ? "lpP" : "lp");
    const { operands } = parsed;
    const [first, ...rest] = operands;
    const withDefaults = parsed.has("p") && shell.state.options.posix;
    if (parsed.has("l")) {
      shell.print(signalTable());
    } else if (parsed.has("P")) {
      if (parsed.has("p")) throw new SevereError("cannot specify both -p and -P", MISUSE);
      if (first === undefined) throw new SevereError("-P requires at least one signal name", MISUSE);
      return forEachCondition(shell, operands, (condition) => {
        const command = listedCommand(shell, condition);
        if (command !== undefined) shell.print(`${command}\n`);
      });
    } else if (first === undefined) {
      for (let condition = EXIT_TRAP; condition <= RETURN_TRAP; condition++) list(shell, condition, withDefaults);
    } else if (parsed.has("p")) {
      return forEachCondition(shell, operands, (condition) => {
        list(shell, condition, withDefaults);
      });
    } else {
      // Without a command, as in `trap 2 15` or `trap INT`, the conditions are reset.
      const resets =
        parseCondition(first) !== undefined &&
        (/^\d+$/.test(first) || (rest.length === 0 && !shell.state.options.posix));
      if (!resets && rest.length === 0) throw new UsageError();
      return forEachCondition(shell, resets ? operands : rest, (condition) => {
        setTrap(shell, condition, resets || first === "-" ? undefined : first);
      });
    }
    return SUCCESS;
  },
};
