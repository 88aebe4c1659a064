/**
 * Keeps a value of the Node library from being evaluated because of what its variable happens to be: an integer, an
 * array or a nameref. Only the running command can tell, so this cannot be settled when the template is read.
 */
import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "../state/shell.ts";
import { toText } from "../state/values.ts";
import { VALUE_PREFIX } from "../syntax/names.ts";
import { walk } from "../syntax/walk.ts";

/** These store a part of their input, or a form of their arguments, in which the value cannot be recognised. */
const RESHAPING = ["read", "mapfile", "readarray", "printf", "getopts"];

/** Those that stand in the running command itself, and have gone into `text`. */
function valuesIn(shell: Shell, text: Bytes): Bytes[] {
  const { command } = shell.now;
  const values: Bytes[] = [];
  if (!shell.processes.serving || command.kind === "Place") return values;
  walk(command, (node) => {
    const named = node.kind === "Parameter" && node.name.startsWith(VALUE_PREFIX);
    const value = named ? shell.state.variables.lookUp(node.name)?.value : undefined;
    if (typeof value === "object") for (const element of value.values()) values.push(element);
    else if (value !== undefined) values.push(toText(value));
    return node.kind !== "List";
  });
  if (values.length > 0 && RESHAPING.includes(shell.stack.builtinName ?? "")) return [text];
  return values.filter((value) => value !== "" && text.includes(value));
}

export function holdsValue(shell: Shell, text: Bytes): boolean {
  return valuesIn(shell, text).length > 0;
}

/** Before `text` is evaluated as arithmetic. Numbers and operators can reach nothing else, and pass. */
export function refuseNames(shell: Shell, text: Bytes): void {
  if (valuesIn(shell, text).some((value) => /[A-Za-z_$`[\]]/.test(value.replace(/\b\d[\w#@]*/g, "0"))))
    shell.abort("a value must be a number here, because the variable is an integer");
}

/** Before `text` becomes a list or a nameref's target, in which the shell expands words. */
export function refuseExpansions(shell: Shell, text: Bytes, what: string): void {
  if (/[$`]|[<>]\(/.test(text) && holdsValue(shell, text))
    shell.abort(`a value cannot be ${what} if that would be expanded`);
}
