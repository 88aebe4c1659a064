/** A list that reaches a declaration as text, as in `declare -a a='(1 2)'`. */
import { assignEntries, compileArrayLiteral, elementText } from "../../expand/array-literal.ts";
import { refuseExpansions } from "../../expand/guarded-values.ts";
import type { Bytes } from "../../os/bytes.ts";
import { CommandAborted } from "../../state/flow.ts";
import { Shell } from "../../state/shell.ts";
import { ASSOCIATIVE, Variable } from "../../state/slot.ts";
import { ParseError } from "../../syntax/errors.ts";
import { parseArrayLiteral } from "../../syntax/fragments.ts";
import type { ArrayElement, ArrayLiteral } from "../../syntax/tree.ts";

function parseList(shell: Shell, text: Bytes): ArrayLiteral {
  try {
    return parseArrayLiteral(text, shell.parserSettings);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    for (const message of error.messages) shell.write(2, `${shell.errorPrefix(1, "array assign")}${message}\n`);
    if (error.incomplete && error.expected !== ")")
      shell.write(2, `${shell.errorPrefix(2, "array assign")}syntax error: unexpected end of file\n`);
    throw new CommandAborted();
  }
}

export function assignQuotedList(shell: Shell, variable: Variable, text: Bytes, append: boolean): void {
  refuseExpansions(shell, text, "a list");
  const list = parseList(shell, text);
  const { builtinName } = shell.stack;
  shell.stack.builtinName = undefined;
  const entries = compileArrayLiteral(shell, list)((variable.flags & ASSOCIATIVE) !== 0);
  assignEntries(shell, variable, entries, append, (index) => elementText(list.elements[index] as ArrayElement));
  shell.stack.builtinName = builtinName;
}
