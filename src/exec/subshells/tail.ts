/** Tells whether a subshell has anything left to do after the running command. */
import type { CallFrame } from "../../state/calls.ts";
import type { Frame } from "../../state/frame.ts";
import type { Command, Located } from "../../syntax/tree.ts";

/** Whether `node` ends as soon as `wanted` does, and with its status. The name is that of the function it must call. */
function endsWith(node: Command | undefined, wanted: Located, name: string | undefined): boolean {
  if (node === undefined) return false;
  switch (node.kind) {
    case "SimpleCommand":
      return node === wanted && (name === undefined || node.words[0]?.text === name);
    case "List":
    case "AndOr":
      return endsWith(node.commands.at(-1), wanted, name);
    case "Group":
      return endsWith(node.body, wanted, name);
    case "If":
      return node.branches.some(({ body }) => endsWith(body, wanted, name)) || endsWith(node.otherwise, wanted, name);
    case "Case":
      return node.items.some(({ body, terminator }) => terminator === ";;" && endsWith(body, wanted, name));
    default:
      return false;
  }
}

/** `calls` are those that `command` lies within. */
export function endsSubshell(frame: Frame, command: Command, calls: CallFrame | undefined): boolean {
  let wanted: Located = command;
  let name: string | undefined;
  for (let call = calls; call && call !== frame.calls; call = call.outer) {
    if (!endsWith(call.callee?.body, wanted, name)) return false;
    wanted = call.caller;
    name = call.callee?.name;
  }
  return endsWith(frame.command, wanted, name);
}
