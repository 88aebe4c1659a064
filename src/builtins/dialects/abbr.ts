/** `abbr`, with the options of fish's, long ones too, so that its users' lines carry over. */
import { abbreviations } from "../../completion/abbreviations.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, FAILURE, SUCCESS, UsageError } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { quoteIfNeeded } from "../../syntax/quote.ts";
import { parseArguments } from "../arguments.ts";

export const abbr: Builtin = {
  name: "abbr",
  usage: "abbr [-a] name text ... or abbr -e|-q name ... or abbr [-l|-s]",
  run(shell, args) {
    const long = /^--(add|erase|list|query|show)$/.exec(args[0] ?? "")?.[1];
    if (long !== undefined) args[0] = `-${long.charAt(0)}`;
    const { options, operands } = parseArguments(args, "aelqs");
    if (options.length > 1) throw new UsageError("cannot use more than one of -aelqs");
    const action = options[0]?.letter ?? (operands.length > 0 ? "a" : "s");
    if (action === "l" || action === "s") return list(shell, operands, action === "l");
    if (operands.length === 0) throw new UsageError("a name is required");
    if (action === "a") return add(shell, operands);
    const table = abbreviations(shell);
    if (action === "q") return operands.some((name) => table.has(name)) ? SUCCESS : FAILURE;
    const missing = operands.filter((name) => !table.delete(name));
    for (const name of missing) shell.complain(`${name}: not found`);
    return missing.length > 0 ? FAILURE : SUCCESS;
  },
};

function add(shell: Shell, [name = "", ...words]: Bytes[]): number {
  if (!/^[^\0- "'`$\\;&|<>()=]+$/.test(name)) throw new BuiltinError(`\`${name}': invalid abbreviation name`);
  if (words.length === 0) throw new UsageError(`${name}: a text is required`);
  abbreviations(shell).set(name, words.join(" "));
  return SUCCESS;
}

function list(shell: Shell, operands: Bytes[], namesOnly: boolean): number {
  if (operands.length > 0) throw new UsageError("too many arguments");
  const quote = (text: Bytes): Bytes => quoteIfNeeded(text, shell.state.locale.charset);
  const lines = abbreviations(shell)
    .sortedEntries()
    .map(([name, text]) =>
      namesOnly ? name : `abbr -a ${name.startsWith("-") ? "-- " : ""}${quote(name)} ${quote(text)}`,
    );
  shell.print(lines.map((line) => `${line}\n`).join(""));
  return SUCCESS;
}
