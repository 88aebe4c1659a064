/** `set` and `shift`. The flags are all checked before any takes effect, so `set -eZ` changes nothing. */
import { describeVariables } from "../../expand/declaration.ts";
import type { Bytes } from "../../os/bytes.ts";
import { DECLINED, type Builtin } from "../../state/builtin.ts";
import { BuiltinError, FAILURE, LineAborted, MISUSE, SUCCESS, UsageError } from "../../state/flow.ts";
import { restrict, setOption } from "../../state/option-effects.ts";
import { OPTION_LETTERS, setOptionNames } from "../../state/options.ts";
import type { Shell } from "../../state/shell.ts";
import { parseInteger } from "../arguments.ts";
import { setCommand, tableLine } from "./listing.ts";

export const set: Builtin = {
  name: "set",
  usage: "set [-abefhkmnptuvxBCEHPT] [-o option-name] [--] [-] [arg ...]",
  special: true,
  run(shell, args) {
    if (args.length === 0) shell.print(describeVariables(shell));
    else if (args[0] === "--") shell.stack.positionals.replace(args.slice(1));
    else {
      const { changes, parameters } = parse(shell, args);
      for (const change of changes) change();
      if (parameters) shell.stack.positionals.replace(parameters);
    }
    return SUCCESS;
  },
};

function parse(shell: Shell, args: readonly Bytes[]): { changes: (() => void)[]; parameters: Bytes[] | undefined } {
  const changes: (() => void)[] = [];
  let index = 0;
  for (let word = args[0]; word !== undefined && /^[-+]/.test(word); word = args[index]) {
    index++;
    if (word === "--") return { changes, parameters: args.slice(index) };
    if (word === "-") {
      changes.push(flagChange(shell, "x", false), flagChange(shell, "v", false));
      break;
    }
    const on = word.startsWith("-");
    for (const letter of word.slice(1)) {
      if (letter !== "o") changes.push(flagChange(shell, letter, on));
      else changes.push(namedChange(shell, /^[^-+]/.test(args[index] ?? "") ? args[index++] : undefined, on));
    }
  }
  return { changes, parameters: index < args.length ? args.slice(index) : undefined };
}

function flagChange(shell: Shell, letter: string, on: boolean): () => void {
  const option = OPTION_LETTERS[letter];
  const invalid = `${on ? "-" : "+"}${letter}: invalid option`;
  if (option === undefined && letter !== "r") throw new UsageError(invalid);
  return () => {
    if (option !== undefined) setOption(shell, option, on);
    else if (on) restrict(shell);
    else if (shell.state.restricted.value) throw new UsageError(invalid, FAILURE);
  };
}

/** `-o` without a name lists the options. */
function namedChange(shell: Shell, name: Bytes | undefined, on: boolean): () => void {
  return () => {
    const options = setOptionNames();
    if (name === undefined) {
      const line = on ? tableLine : setCommand;
      shell.print([...options].map(([shown, option]) => line(shown, shell.state.options[option])).join(""));
      return;
    }
    const option = options.get(name);
    if (option === undefined) throw new BuiltinError(`${name}: invalid option name`, MISUSE);
    setOption(shell, option, on);
  };
}

export const shift: Builtin = {
  name: "shift",
  usage: "shift [n]",
  special: true,
  run(shell, args) {
    const [text, extra] = args[0] === "--" ? args.slice(1) : args;
    const count = parseInteger(text ?? "1");
    if (count === undefined) throw new BuiltinError(`${text ?? ""}: numeric argument required`);
    if (extra !== undefined) {
      shell.complain("too many arguments");
      throw new LineAborted();
    }
    if (count >= 0 && count <= shell.stack.positionals.length) {
      shell.stack.positionals.drop(Number(count));
      return SUCCESS;
    }
    // Shifting too far is an error that changes nothing: `set -- a; shift 2` keeps $1.
    if (count > 0 && !shell.state.options.shift_verbose) return FAILURE;
    return shell.complain(`${text === undefined ? "" : `${text}: `}shift count out of range`);
  },
  specialise(shell, operands) {
    const text = operands.length === 0 ? "1" : operands[0]?.constant;
    if (operands.length > 1 || text === undefined || !/^\d$/.test(text)) return undefined;
    const count = Number(text);
    return () => {
      if (count > shell.stack.positionals.length) return DECLINED;
      shell.stack.positionals.drop(count);
      return SUCCESS;
    };
  },
};
