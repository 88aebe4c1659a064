/** Tells whether a subshell has anything left to do after the running command. */
import type { Frame, Sequel } from "../../state/frame.ts";
import type { Shell } from "../../state/shell.ts";
import type { AndOr, Command, Located } from "../../syntax/tree.ts";

interface Search {
  readonly shell: Shell;
  readonly command: Located;
  /** The function that the command must name, since a builtin that calls one goes on afterwards. */
  readonly callee: string | undefined;
}

/** `|| true` or `|| :`, where that is the builtin and nobody watches it run. */
function endsInTrue(shell: Shell, { commands, operators }: AndOr): boolean {
  const last = commands.at(-1);
  if (operators.at(-1) !== "||" || last?.kind !== "SimpleCommand" || shell.tracing) return false;
  const name = last.words[0]?.text;
  if ((name !== "true" && name !== ":") || last.words.length + last.assignments.length + last.redirects.length > 1)
    return false;
  return !shell.state.functions.has(name) && shell.findBuiltin(name) !== undefined;
}

function firstFound(bodies: readonly (Command | undefined)[], search: Search): Sequel {
  for (const body of bodies) {
    const sequel = sequelIn(body, search);
    if (sequel !== "more") return sequel;
  }
  return "more";
}

function sequelIn(node: Command | undefined, search: Search): Sequel {
  switch (node?.kind) {
    case "SimpleCommand":
      return node === search.command && (search.callee === undefined || node.words[0]?.text === search.callee)
        ? "none"
        : "more";
    case "List":
      return sequelIn(node.commands.at(-1), search);
    case "AndOr":
      if (!endsInTrue(search.shell, node)) return sequelIn(node.commands.at(-1), search);
      return sequelIn(node.commands.at(-2), search) === "more" ? "more" : "success";
    case "Group":
      return sequelIn(node.body, search);
    case "If":
      return firstFound([...node.branches.map(({ body }) => body), node.otherwise], search);
    case "Case":
      return firstFound(
        node.items.map(({ body, terminator }) => (terminator === ";;" ? body : undefined)),
        search,
      );
    default:
      return "more";
  }
}

/** What is left of `frame` after `command`, which is running. */
export function sequelOf(shell: Shell, frame: Frame, command: Command): Sequel {
  let search: Search = { shell, command, callee: undefined };
  let succeeds = false;
  for (let call = shell.stack.calls; call && call !== frame.calls; call = call.outer) {
    const sequel = sequelIn(call.callee?.body, search);
    if (sequel === "more") return sequel;
    succeeds ||= sequel === "success";
    search = { shell, command: call.caller, callee: call.callee?.name };
  }
  const sequel = sequelIn(frame.command, search);
  return succeeds && sequel === "none" ? "success" : sequel;
}
