/** The array and the pid through which a script knows a coprocess. */
import { assignableVariable, assignElement, assignVariable } from "../../expand/assign.ts";
import type { Bytes } from "../../os/bytes.ts";
import { Shell } from "../../state/shell.ts";
import { NAMEREF, READONLY } from "../../state/slot.ts";
import { IndexedArray } from "../../state/values.ts";

export function publishCoproc(shell: Shell, given: Bytes, pid: number, fds: readonly number[]): Bytes {
  const { variables } = shell.state;
  const start = variables.slot(given).variable;
  const name = start.flags & NAMEREF && start.value ? (variables.resolve(start)?.name ?? given) : given;
  const variable = assignableVariable(shell, name);
  if (variable === undefined) return name;
  variables.set(name, new IndexedArray(fds.slice()));
  assignVariable(shell, `${name}_PID`, pid);
  return name;
}

/** A descriptor that the script closes or moves shows as -1. */
export function noteClosedEnd(shell: Shell, fd: number): void {
  const { variables } = shell.state;
  const name = shell.processes.coprocNames.get(fd);
  const variable = name === undefined ? undefined : variables.lookUp(name);
  if (!(variable?.value instanceof IndexedArray) || variable.flags & READONLY) return;
  const index = variable.value.values().indexOf(String(fd));
  if (index >= 0) assignElement(shell, variable, index, -1);
}

export function forgetCoproc(shell: Shell, name: Bytes, pid: number): void {
  const { variables } = shell.state;
  const [array, pidVariable] = [variables.lookUp(name), variables.lookUp(`${name}_PID`)];
  // A newer coprocess may have taken the name.
  if (pidVariable && !(pidVariable.flags & READONLY) && pidVariable.value !== pid) return;
  if (pidVariable) variables.clear(pidVariable);
  if (array && array.flags & READONLY) shell.error(`${name}: cannot unset: readonly variable`);
  else if (array) variables.clear(array);
}
