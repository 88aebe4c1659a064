/** `getopts`. Its place is `OPTIND`, and within a word of several options `shell.getoptsOffset`. */
import { assignVariable } from "../expand/assign.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Builtin } from "../state/builtin.ts";
import { FAILURE, MISUSE, SUCCESS, UsageError } from "../state/flow.ts";
import type { Shell } from "../state/shell.ts";
import { READONLY } from "../state/slot.ts";
import { isName } from "../syntax/names.ts";
import { invalidIdentifier, parseArguments } from "./arguments.ts";

interface Step {
  /** Undefined when the options have run out. */
  found?: { letter: Bytes; value?: Bytes; problem?: "unknown" | "lacks value" };
  index: number;
  offset: number;
}

export const getopts: Builtin = {
  name: "getopts",
  usage: "getopts optstring name [arg ...]",
  run(shell, args) {
    const [spec, name, ...words] = parseArguments(args, "").operands;
    if (spec === undefined || name === undefined) throw new UsageError();
    const { positionals, variables } = shell;
    const wordAt = (index: number): Bytes | undefined => (words.length > 0 ? words[index - 1] : positionals.get(index));
    const start = Math.max(parseInt(variables.get("OPTIND") ?? "", 10) || 1, 1);
    const count = words.length || positionals.length;
    const { found, index, offset } = advance(spec, wordAt, Math.min(start, count + 1), shell.getoptsOffset.value);
    assignVariable(shell, "OPTIND", index);
    shell.getoptsOffset.set(offset);

    let result = found?.letter ?? "?";
    let value = found?.value;
    if (found?.problem !== undefined) {
      const silent = spec.startsWith(":");
      result = silent && found.problem === "lacks value" ? ":" : "?";
      if (silent) value = found.letter;
      else report(shell, found.problem === "unknown" ? "illegal option" : "option requires an argument", found.letter);
    }
    setOptarg(shell, value, found !== undefined && found.problem === undefined);
    if (!isName(name)) return shell.complain(invalidIdentifier(name));
    const assigned = assignVariable(shell, name, result);
    return found === undefined ? FAILURE : assigned ? SUCCESS : MISUSE;
  },
};

function advance(spec: Bytes, wordAt: (index: number) => Bytes | undefined, index: number, resumeAt: number): Step {
  const word = wordAt(index);
  if (word === undefined) return { index, offset: 0 };
  // The words may have changed since the last call.
  const resuming = resumeAt > 0 && resumeAt < word.length;
  if (!resuming && word === "--") return { index: index + 1, offset: 0 };
  if (!resuming && (word.length < 2 || !word.startsWith("-"))) return { index, offset: 0 };

  const offset = resuming ? resumeAt : 1;
  const letter = word.charAt(offset);
  const rest = word.slice(offset + 1);
  const next = rest === "" ? { index: index + 1, offset: 0 } : { index, offset: offset + 1 };
  const position = letter === ":" ? -1 : spec.indexOf(letter);
  if (position < 0) return { found: { letter, problem: "unknown" }, ...next };
  if (spec[position + 1] !== ":") return { found: { letter }, ...next };
  if (rest !== "") return { found: { letter, value: rest }, index: index + 1, offset: 0 };
  const value = wordAt(index + 1);
  if (value === undefined) return { found: { letter, problem: "lacks value" }, ...next };
  return { found: { letter, value }, index: index + 2, offset: 0 };
}

function report(shell: Shell, problem: string, letter: Bytes): void {
  const setting = shell.variables.get("OPTERR");
  if (setting && !parseInt(setting, 10)) return;
  shell.write(2, `${shell.scriptName.value}: ${problem} -- ${letter}\n`);
}

/** After a good option without a value `OPTARG` stays declared; otherwise it is unset, even if read-only. */
function setOptarg(shell: Shell, value: Bytes | undefined, staysDeclared: boolean): void {
  const { variables } = shell;
  const { variable } = variables.slot("OPTARG");
  if (value !== undefined) assignVariable(shell, "OPTARG", value);
  else if (!staysDeclared) variables.clear(variable);
  else if (variable.flags & READONLY) shell.error("OPTARG: readonly variable");
  else variables.store(variable, undefined);
}
