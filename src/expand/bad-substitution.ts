/** The error of a `${…}` that means nothing. Its message shows the whole word or string in which it stands. */
import type { Bytes } from "../os/bytes.ts";
import { CommandAborted, FAILURE } from "../state/flow.ts";
import { Shell } from "../state/shell.ts";
import { printParts } from "../syntax/printer.ts";
import type { BadSubstitution, WordPart } from "../syntax/tree.ts";
import { walk } from "../syntax/walk.ts";

/** Undefined if `part` is not written in the running command, as in a prompt. */
export function enclosingText(shell: Shell, part: WordPart): Bytes | undefined {
  const { command } = shell.now;
  let text: Bytes | undefined;
  if (command.kind === "Place") return undefined;
  walk(command, (node, parent) => {
    if (node === part && parent?.kind === "Word")
      text = /\$['(]/.test(parent.text) ? printParts(parent.parts) : parent.text;
    if (node === part && parent?.kind === "DoubleQuoted") text = printParts(parent.parts);
    return node.kind !== "List";
  });
  return text;
}

export function failSubstitution(shell: Shell, part: BadSubstitution): never {
  const { posix } = shell.state.options;
  if (part.line === undefined)
    return shell.abort(part.message ?? `${enclosingText(shell, part) ?? part.text}: bad substitution`, posix);
  const prefix = shell.errorPrefix(part.line, "command substitution");
  shell.write(2, `${prefix}${part.message ?? ""}\n`);
  shell.explain("expansion", FAILURE);
  throw posix ? shell.fatality() : new CommandAborted();
}
