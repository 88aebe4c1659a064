/**
 * Compiles a simple command. A lone assignment gets a closure of its own at once; a command with a
 * literal name gets one from `shortcuts.ts` when it runs a second time.
 */
import { assignSlot } from "../../expand/assign.ts";
import { assignmentShape } from "../../expand/assignment-word.ts";
import { compileText } from "../../expand/words.ts";
import { SUCCESS, type Run } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import type { Assignment, Literal, SimpleCommand, WordPart } from "../../syntax/tree.ts";
import { compileAssignment, failAssignment } from "./assignments.ts";
import { conclude, concludeCall } from "./conclude.ts";
import { Invocation } from "./invocation.ts";
import { compileShortcut } from "./shortcuts.ts";
import { beforeCommand } from "./trace.ts";

const NEVER_RUN = -2;
const RUN_ONCE = -1;

export function compileSimple(shell: Shell, node: SimpleCommand, last: boolean): Run {
  const { assignments, words, redirects } = node;
  if (assignments.length > 0 && words.length === 0 && redirects.length === 0) return compileAssignments(shell, node);
  return compileGeneral(shell, node, last);
}

function compileGeneral(shell: Shell, node: SimpleCommand, last: boolean): Run {
  const { state } = shell;
  let invocation = new Invocation(shell, node, last);
  let withKeywords: Invocation | undefined;
  let version = NEVER_RUN;
  let shortcut: Run | undefined;
  return () => {
    shell.now.command = node;
    if (version !== state.commandsVersion) {
      if (invocation.isStale) invocation = new Invocation(shell, node, last);
      shortcut = version === NEVER_RUN ? undefined : compileShortcut(shell, node, invocation, last);
      version = version === NEVER_RUN ? RUN_ONCE : state.commandsVersion;
    }
    // The DEBUG trap may change what the name means, and even take itself away.
    const { tracing } = shell;
    const skipped = tracing ? beforeCommand(shell) : undefined;
    if (skipped !== undefined) return skipped;
    const trapped = state.traps.error !== undefined;
    let status: number;
    const general = tracing && (state.options.xtrace || state.options.keyword || version !== state.commandsVersion);
    if (shortcut && !general && !(last && shell.processes.frame?.own === node)) status = shortcut();
    else if (!state.options.keyword) status = invocation.run();
    else status = (withKeywords ??= new Invocation(shell, moveAssignments(node), last)).run();
    return concludeCall(shell, status, trapped);
  };
}

/** `set -k`: every word that looks like an assignment is one. */
function moveAssignments(node: SimpleCommand): SimpleCommand {
  const assignments = [...node.assignments];
  const words = node.words.filter((word) => {
    const shape = assignmentShape(word.parts);
    if (shape === undefined || shape.subscripted) return true;
    const [first, ...rest] = word.parts as [Literal, ...WordPart[]];
    const parts = [{ ...first, value: first.value.slice(first.value.indexOf("=") + 1) }, ...rest];
    assignments.push({ ...word, ...shape, kind: "Assignment", subscript: undefined, value: { ...word, parts } });
    return false;
  });
  return { ...node, assignments, words };
}

function compileAssignments(shell: Shell, node: SimpleCommand): Run {
  const { value, subscript, append, name } = node.assignments[0] as Assignment;
  let traced: Run | undefined;
  const general = (): number => (traced ??= compileGeneral(shell, node, false))();
  if (node.assignments.length > 1 || value.kind === "ArrayLiteral" || subscript || append) {
    const assignments = node.assignments.map((assignment) => compileAssignment(shell, assignment));
    return () => {
      if (shell.tracing) return general();
      shell.now.command = node;
      shell.now.substitutionStatus = SUCCESS;
      for (let i = 0; i < assignments.length; i++) (assignments[i] as () => void)();
      shell.now.lastArgument = "";
      return conclude(shell, shell.now.substitutionStatus);
    };
  }
  const slot = shell.state.variables.slot(name);
  const text = compileText(shell, value, "value");
  return () => {
    if (shell.tracing) return general();
    shell.now.command = node;
    shell.now.substitutionStatus = SUCCESS;
    if (!assignSlot(shell, slot, text())) failAssignment(shell, slot);
    shell.now.lastArgument = "";
    return conclude(shell, shell.now.substitutionStatus);
  };
}
