/** `local a=$1 b` with its operands taken apart in advance: plain names, and no option. */

import { assignSlot } from "../../expand/assign.ts";
import { DECLINED, type Operand, type Specialised } from "../../state/builtin.ts";
import { SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { ABSENT, ARRAY, INTEGER, type Slot } from "../../state/slot.ts";
import { toText, type Scalar } from "../../state/values.ts";
import { parseOperand } from "./declaration.ts";
import { createLocal } from "./target.ts";

function nameOf({ constant, assigns }: Operand): string | undefined {
  if (constant === undefined) return assigns;
  const operand = parseOperand(constant);
  return operand?.subscript === undefined && operand?.append === false ? operand.name : undefined;
}

export function specialiseLocals(shell: Shell, operands: readonly Operand[]): Specialised | undefined {
  const { variables, options } = shell.state;
  const slots = [...new Set(operands.map(nameOf))].flatMap((name) => (name === undefined ? [] : variables.slot(name)));
  if (slots.length === 0 || slots.length !== operands.length) return undefined;
  return (values) => {
    const scope = variables.innermostScope;
    if (scope.kind !== "function" || options.localvar_inherit) return DECLINED;
    // A new local that hides nothing special can neither fail nor take anything over.
    for (let i = 0; i < slots.length; i++) {
      const hidden = (slots[i] as Slot).variable;
      const ordinary = !(hidden.flags & ~(ABSENT | INTEGER | ARRAY)) && hidden.scope.kind !== "temporary";
      if (!ordinary || hidden.scope === scope) return DECLINED;
    }
    for (let i = 0; i < slots.length; i++) {
      const slot = slots[i] as Slot;
      const text = toText(values[i] as Scalar);
      createLocal(shell, slot, scope, false);
      if (text.length > slot.name.length) assignSlot(shell, slot, text.slice(slot.name.length + 1));
    }
    return SUCCESS;
  };
}
