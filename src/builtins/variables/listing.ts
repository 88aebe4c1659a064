/** What `declare`, `local`, `export` and `readonly` print. */
import { describeDeclaration, describeValue } from "../../expand/declaration.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { ShellFunction } from "../../state/calls.ts";
import type { Shell } from "../../state/shell.ts";
import { ARRAY, attributeLetters, EXPORTED, READONLY, TRACED, type Variable } from "../../state/slot.ts";
import { printFunction } from "../../syntax/printer.ts";

/** The variables that are of the kind of array in `flags`, if any, and have one of its other attributes. */
export function variablesWith(shell: Shell, flags: number): Variable[] {
  const others = flags & ~ARRAY;
  // `PIPESTATUS` comes into being with the first command.
  const unborn = typeof shell.now.pipeStatus !== "number" && shell.now.pipeStatus.length === 0 ? "PIPESTATUS" : "";
  return shell.state.variables
    .all()
    .filter(({ name }) => name !== unborn)
    .filter((v) => (v.flags & flags & ARRAY) === (flags & ARRAY) && (others === 0 || v.flags & others));
}

export function listDeclarations(shell: Shell, variables: readonly Variable[]): void {
  shell.print(variables.map((variable) => `${describeDeclaration(shell, variable)}\n`).join(""));
}

/** POSIX wants `export name=value`, without the attributes that it does not know. */
export function listForPosix(shell: Shell, builtin: Bytes, variables: readonly Variable[]): void {
  for (const variable of variables) {
    const kind = attributeLetters(variable.flags & ARRAY);
    shell.print(`${builtin} ${kind && `-${kind} `}${variable.name}${describeValue(shell, variable)}\n`);
  }
}

export function functionFlags({ exported, readonly, traced }: ShellFunction): number {
  return (exported ? EXPORTED : 0) | (readonly ? READONLY : 0) | (traced ? TRACED : 0);
}

export function describeFunction(shell: Shell, definition: ShellFunction, withBody: boolean): Bytes {
  const letters = attributeLetters(functionFlags(definition));
  const declaration = `declare -f${letters} ${definition.name}\n`;
  return withBody
    ? `${printFunction(definition.name, definition.body, shell.state.options.posix)}\n${letters && declaration}`
    : declaration;
}

/** Those that have one of the attributes in `flags`, or all. POSIX wants only the `builtin` that gave the attribute. */
export function listFunctions(shell: Shell, flags: number, withBodies: boolean, builtin?: Bytes): void {
  for (const [name, definition] of shell.state.functions.sortedEntries()) {
    if (flags === 0 || functionFlags(definition) & flags)
      shell.print(builtin ? `${builtin} -f ${name}\n` : describeFunction(shell, definition, withBodies));
  }
}

export function changeFunctionFlags(shell: Shell, definition: ShellFunction, added: number, removed: number): void {
  const flags = (functionFlags(definition) | added) & ~removed;
  const exported = (flags & EXPORTED) !== 0;
  shell.state.exportsFunctions ||= exported;
  shell.state.functions.set(definition.name, {
    ...definition,
    exported,
    readonly: (flags & READONLY) !== 0,
    traced: (flags & TRACED) !== 0,
  });
}
