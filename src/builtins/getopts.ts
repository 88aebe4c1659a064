/** `getopts`. Its place is `OPTIND`, and within a word of several options `state.getoptsOffset`. */
import { assignSlot, assignVariable } from "../expand/assign.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Builtin } from "../state/builtin.ts";
import { perOwner } from "../state/cache.ts";
import { FAILURE, MISUSE, SUCCESS, UsageError } from "../state/flow.ts";
import type { Shell } from "../state/shell.ts";
import { READONLY } from "../state/slot.ts";
import { isName } from "../syntax/names.ts";
import { invalidIdentifier, parseArguments } from "./arguments.ts";

type Outcome = "option" | "illegal option" | "option requires an argument" | "end";

const slots = perOwner(({ state: { variables } }: Shell) => ({
  index: variables.slot("OPTIND"),
  value: variables.slot("OPTARG"),
}));

export const getopts: Builtin = {
  name: "getopts",
  usage: "getopts optstring name [arg ...]",
  run(shell, args) {
    const { operands } = parseArguments(args, "");
    const spec = operands[0];
    const name = operands[1];
    if (spec === undefined || name === undefined) throw new UsageError();
    const scan = new Scan(shell, operands.length > 2 ? operands.slice(2) : undefined);
    const outcome = scan.next(spec);
    assignSlot(shell, slots(shell).index, scan.index);
    if (scan.offset > 0) shell.state.getoptsOffset.set(scan.offset);

    let result = outcome === "option" ? scan.letter : "?";
    let { value } = scan;
    if (outcome !== "option" && outcome !== "end") {
      if (!spec.startsWith(":")) report(shell, outcome, scan.letter);
      else {
        value = scan.letter;
        if (outcome === "option requires an argument") result = ":";
      }
    }
    setOptarg(shell, value, outcome === "option");
    if (!isName(name)) return shell.complain(invalidIdentifier(name));
    const assigned = assignVariable(shell, name, result);
    return outcome === "end" ? FAILURE : assigned ? SUCCESS : shell.state.variables.lookUp(name) ? MISUSE : FAILURE;
  },
};

/** One step through the words, which are the positional parameters unless others are given. */
class Scan {
  index: number;
  offset = 0;
  letter: Bytes = "";
  value: Bytes | undefined = undefined;

  constructor(
    private readonly shell: Shell,
    private readonly words: readonly Bytes[] | undefined,
  ) {
    const { value } = slots(shell).index.variable;
    const index = typeof value === "number" ? value : parseInt(shell.state.variables.get("OPTIND") ?? "", 10) || 1;
    this.index = Math.min(Math.max(index, 1), (words ?? shell.stack.positionals).length + 1);
  }

  next(spec: Bytes): Outcome {
    const word = this.current();
    if (word === undefined) return "end";
    let offset = this.shell.state.getoptsOffset.value;
    // The words may have changed since the last call.
    if (offset === 0 || offset >= word.length) {
      if (word === "--") this.index++;
      if (word === "--" || word.length < 2 || word[0] !== "-") return "end";
      offset = 1;
    }
    this.letter = word.charAt(offset++);
    const position = this.letter === ":" ? -1 : spec.indexOf(this.letter);
    const takesValue = position >= 0 && spec.charAt(position + 1) === ":";
    if (takesValue || offset === word.length) this.index++;
    else this.offset = offset;
    if (!takesValue) return position < 0 ? "illegal option" : "option";
    if (offset < word.length) this.value = word.slice(offset);
    else if ((this.value = this.current()) !== undefined) this.index++;
    return this.value === undefined ? "option requires an argument" : "option";
  }

  private current(): Bytes | undefined {
    return this.words ? this.words[this.index - 1] : this.shell.stack.positionals.get(this.index);
  }
}

function report(shell: Shell, problem: string, letter: Bytes): void {
  const setting = shell.state.variables.get("OPTERR");
  if (setting && !parseInt(setting, 10)) return;
  shell.write(2, `${shell.state.scriptName.value}: ${problem} -- ${letter}\n`);
}

/** After a good option without a value `OPTARG` stays declared; otherwise it is unset, even if read-only. */
function setOptarg(shell: Shell, value: Bytes | undefined, staysDeclared: boolean): void {
  const slot = slots(shell).value;
  const { variable } = slot;
  if (value !== undefined) assignSlot(shell, slot, value);
  else if (!staysDeclared) shell.state.variables.clear(variable);
  else if (variable.flags & READONLY) shell.error("OPTARG: readonly variable");
  else shell.state.variables.store(variable, undefined);
}
