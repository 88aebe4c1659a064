/** The fast form of `local a=$1 b`: plain names, no attribute but `-i`, and nothing special beneath them. */
import { convert } from "../../expand/assign.ts";
import { DECLINED, type Operand, type Specialised } from "../../state/builtin.ts";
import { SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { ABSENT, ARRAY, INTEGER, type Slot } from "../../state/slot.ts";
import type { Scalar } from "../../state/values.ts";

interface PlainLocal {
  slot: Slot;
  /** Absent for a bare name. */
  value: (() => Scalar) | undefined;
}

function plainLocal(shell: Shell, { constant, assigns, peek }: Operand): PlainLocal | undefined {
  if (constant === undefined)
    return assigns === undefined ? undefined : { slot: shell.state.variables.slot(assigns), value: peek };
  const [, name, text] = /^([A-Za-z_]\w*)(?:=(.*))?$/s.exec(constant) ?? [];
  return name === undefined
    ? undefined
    : { slot: shell.state.variables.slot(name), value: text === undefined ? undefined : () => text };
}

export function specialiseLocals(shell: Shell, operands: readonly Operand[]): Specialised | undefined {
  const flags = operands[0]?.constant === "-i" ? INTEGER : 0;
  const named = operands.slice(flags ? 1 : 0);
  const locals = named.flatMap((operand) => plainLocal(shell, operand) ?? []);
  if (locals.length === 0 || new Set(locals.map(({ slot }) => slot)).size !== named.length) return undefined;
  const { variables, options } = shell.state;
  return () => {
    const scope = variables.innermostScope;
    if (scope.kind !== "function" || options.allexport || options.localvar_inherit) return DECLINED;
    for (let i = 0; i < locals.length; i++) {
      const hidden = (locals[i] as PlainLocal).slot.variable;
      const ordinary = hidden.scope === scope ? hidden.flags === flags : !(hidden.flags & ~(ABSENT | INTEGER | ARRAY));
      if (!ordinary || hidden.scope.kind === "temporary") return DECLINED;
    }
    for (let i = 0; i < locals.length; i++) {
      const { slot, value } = locals[i] as PlainLocal;
      const local = variables.bind(slot, scope);
      shell.state.journal.touch(slot);
      local.flags = flags;
      const given = value?.();
      if (given !== undefined) local.value = flags ? convert(shell, flags, given, undefined) : given;
    }
    return SUCCESS;
  };
}
