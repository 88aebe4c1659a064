/** `alias` and `unalias`, in the style of the dialect. */
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, SUCCESS, UsageError } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { singleQuote } from "../../syntax/quote.ts";
import { parseArguments } from "../arguments.ts";

export const alias: Builtin = {
  name: "alias",
  usage: "alias [-p] [name[=value] ... ]",
  run(shell, args) {
    if (shell.launch.dialect.aliases === "csh") return cshAlias(shell, args);
    const given = parseArguments(args, "p");
    const asCommands = given.has("p") || (shell.launch.dialect.aliases === "bash" && !shell.state.options.posix);
    const line = ([name, value]: [Bytes, Bytes]): Bytes =>
      `${!asCommands ? "" : name.startsWith("-") ? "alias -- " : "alias "}${name}=${singleQuote(value)}\n`;
    if (given.has("p") || given.operands.length === 0)
      shell.print(shell.state.aliases.sortedEntries().map(line).join(""));
    let status = SUCCESS;
    for (const word of given.operands) {
      const equals = word.indexOf("=");
      const value = shell.state.aliases.get(word);
      if (equals > 0) status = define(shell, word.slice(0, equals), word.slice(equals + 1)) || status;
      else if (value === undefined) status = shell.complain(`${word}: not found`);
      else shell.print(line([word, value]));
    }
    return status;
  },
};

function define(shell: Shell, name: Bytes, value: Bytes): number {
  if (/[ \t\n()<>;&|"'\\`$/]/.test(name)) return shell.complain(`\`${name}': invalid alias name`);
  shell.state.aliases.set(name, value);
  return SUCCESS;
}

/** `alias name words...` defines, and `alias name` shows the words, if there are any. */
function cshAlias(shell: Shell, [name, ...words]: Bytes[]): number {
  if (name === undefined) {
    const lines = shell.state.aliases.sortedEntries().map(([known, value]) => `${known}\t${value}\n`);
    shell.print(lines.join(""));
    return SUCCESS;
  }
  if (name === "alias" || name === "unalias") throw new BuiltinError(`${name}: Too dangerous to alias that.`);
  if (words.length > 0) return define(shell, name, words.join(" "));
  const value = shell.state.aliases.get(name);
  if (value !== undefined) shell.print(`${value}\n`);
  return SUCCESS;
}

export const unalias: Builtin = {
  name: "unalias",
  usage: "unalias [-a] name [name ...]",
  run(shell, args) {
    const given = parseArguments(args, "a");
    if (given.has("a")) {
      shell.state.aliases.clear();
      return SUCCESS;
    }
    if (given.operands.length === 0) throw new UsageError();
    let status = SUCCESS;
    for (const name of given.operands) {
      if (!shell.state.aliases.delete(name) && shell.launch.dialect.aliases !== "csh")
        status = shell.complain(`${name}: not found`);
    }
    return status;
  },
};
