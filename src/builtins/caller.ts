/** `caller`, which reads the same call stack that scripts see in `FUNCNAME`, `BASH_SOURCE` and `BASH_LINENO`. */
import type { Bytes } from "../os/bytes.ts";
import type { Builtin } from "../state/builtin.ts";
import { FAILURE, SUCCESS, UsageError } from "../state/flow.ts";
import type { Shell } from "../state/shell.ts";
import { IndexedArray } from "../state/values.ts";
import { parseArguments, parseInteger } from "./arguments.ts";

export const caller: Builtin = {
  name: "caller",
  usage: "caller [expr]",
  run(shell, args) {
    const lines = elements(shell, "BASH_LINENO");
    const files = elements(shell, "BASH_SOURCE");
    if (lines.length === 0 || files.length === 0) return FAILURE;
    const [text] = parseArguments(args, "").operands;
    const depth = parseInteger(text ?? "0");
    if (depth === undefined) throw new UsageError(`${text ?? ""}: invalid number`);
    const frame = Number(depth);
    // `FUNCNAME` is hidden while only sourced files are running.
    const isMain = shell.launch.inputMode === "file" && frame + 2 === files.length;
    const name = elements(shell, "FUNCNAME")[frame + 1] ?? (isMain ? "main" : "source");
    const fields = text === undefined ? [lines[0], files[1] ?? "NULL"] : [lines[frame], name, files[frame + 1]];
    if (fields.includes(undefined)) return FAILURE;
    shell.print(`${fields.join(" ")}\n`);
    return SUCCESS;
  },
};

function elements(shell: Shell, name: Bytes): Bytes[] {
  const value = shell.state.variables.lookUp(name)?.value;
  return value instanceof IndexedArray ? value.values() : [];
}
