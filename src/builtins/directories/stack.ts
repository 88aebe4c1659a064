/** `pushd`, `popd` and `dirs`. They work on the whole stack, whose entry 0 is always the current folder. */
import { abbreviateHome } from "../../expand/prompt.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, SUCCESS, UsageError } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { parseInteger } from "../arguments.ts";
import { cd } from "./cd.ts";

function wholeStack(shell: Shell): Bytes[] {
  return [shell.state.directory.path ?? ".", ...shell.state.directoryStack.value];
}

function isPosition(word: Bytes): boolean {
  return word.startsWith("+") || word.startsWith("-");
}

function checkPosition(word: Bytes): Bytes {
  if (parseInteger(word.slice(1)) === undefined) throw new UsageError(`${word}: invalid number`);
  return word;
}

/** The index that `+N` or `-N` names. `shown` is how an error names the word. */
function indexAt(position: Bytes, stack: readonly Bytes[], shown = position): number {
  const count = Number(position.slice(1));
  const index = position.startsWith("+") ? count : stack.length - 1 - count;
  if (index >= 0 && index < stack.length) return index;
  throw new BuiltinError(stack.length === 1 ? "directory stack empty" : `${shown}: directory stack index out of range`);
}

/** Goes to `folder`, if there is one, and only then makes `below` the rest of the stack. */
function settle(shell: Shell, folder: Bytes | undefined, below: readonly Bytes[]): number {
  const status = folder === undefined ? SUCCESS : cd.run(shell, ["--", folder]);
  if (status !== SUCCESS) return status;
  shell.state.directoryStack.set(below);
  return dirs.run(shell, []);
}

export const pushd: Builtin = {
  name: "pushd",
  usage: "pushd [-n] [+N | -N | dir]",
  run(shell, args) {
    const stack = wholeStack(shell);
    let stays = false;
    let rotation: number | undefined;
    for (let word = args[0]; word !== undefined && word !== "-" && isPosition(word); word = args[0]) {
      args.shift();
      if (word === "--") break;
      if (word === "-n") stays = true;
      else rotation = indexAt(checkPosition(word), stack);
    }
    if (rotation !== undefined) {
      const [top, ...below] = [...stack.slice(rotation), ...stack.slice(0, rotation)];
      if (!stays) return settle(shell, top, below);
      shell.state.directoryStack.set(below);
      return SUCCESS;
    }
    const [folder, extra] = args;
    if (folder === undefined) {
      if (stays) return SUCCESS;
      if (stack.length === 1) throw new BuiltinError("no other directory");
      return settle(shell, stack[1], stack.toSpliced(1, 1));
    }
    if (stays) return settle(shell, undefined, stack.with(0, folder));
    if (extra !== undefined) throw new BuiltinError("too many arguments");
    return settle(shell, folder, stack);
  },
};

export const popd: Builtin = {
  name: "popd",
  usage: "popd [-n] [+N | -N]",
  run(shell, args) {
    const stack = wholeStack(shell);
    let stays = false;
    let position = "+0";
    for (const word of args) {
      if (word === "--" || word === "") break;
      if (word === "-n") stays = true;
      else if (isPosition(word)) position = checkPosition(word);
      else throw new UsageError(`${word}: invalid argument`);
    }
    if (stack.length === 1) throw new BuiltinError("directory stack empty");
    const index = indexAt(position, stack);
    if (index === 0) return settle(shell, stays ? undefined : stack[1], stack.slice(2));
    return settle(shell, undefined, stack.toSpliced(index, 1).slice(1));
  },
};

export const dirs: Builtin = {
  name: "dirs",
  usage: "dirs [-clpv] [+N] [-N]",
  run(shell, args) {
    const stack = wholeStack(shell);
    const flags = new Set<Bytes>();
    let position: Bytes | undefined;
    for (const word of args) {
      if (word === "--") break;
      if (/^-[clpv]$/.test(word)) flags.add(word);
      else if (isPosition(word)) position = checkPosition(word);
      else throw new UsageError(`${word}: invalid option`);
    }
    if (flags.has("-c")) {
      shell.state.directoryStack.set([]);
      return SUCCESS;
    }
    const entries = stack.map((folder, index) => {
      const number = flags.has("-v") ? `${String(index).padStart(2)}  ` : "";
      return number + (flags.has("-l") ? folder : abbreviateHome(shell, folder));
    });
    const shown = position === undefined ? entries : [entries[indexAt(position, stack, position.slice(1))]];
    shell.print(`${shown.join(flags.has("-v") || flags.has("-p") ? "\n" : " ")}\n`);
    return SUCCESS;
  },
};
