/** `export` and `readonly`, which mark the visible variable and never make a local. */
import { quoteForTrace, trace } from "../../exec/commands/trace.ts";
import { assignTo } from "../../expand/assign.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, SevereError, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { ABSENT, ASSOCIATIVE, EXPORTED, INDEXED, LASTING, NAMEREF, READONLY, Variable } from "../../state/slot.ts";
import { toText, type Scalar } from "../../state/values.ts";
import { invalidIdentifier, parseArguments } from "../arguments.ts";
import { declareOperand, parseOperand, type Operand } from "./declaration.ts";
import { forEachOperand } from "./declare.ts";
import { changeFunctionFlags, listDeclarations, listForPosix, listFunctions, variablesWith } from "./listing.ts";
import { listCompiler } from "./lists.ts";
import type { Request } from "./target.ts";

function markFunction(shell: Shell, name: Bytes, { added, removed }: Request): void {
  const definition = shell.state.functions.get(name);
  if (definition === undefined) throw new BuiltinError(`${name}: not a function`);
  if (added & EXPORTED && /[=/]/.test(name)) throw new BuiltinError(`${name}: cannot export`);
  changeFunctionFlags(shell, definition, added, removed);
}

/** `x=1 export x` and `x=1 readonly x` keep the value that was meant for the one command. */
function outlastCommand(shell: Shell, variable: Variable): void {
  const { variables } = shell.state;
  const { scope } = variable;
  if (scope.kind !== "temporary") return;
  if (scope.command !== "code" || variables.functionScope) variables.changeFlags(variable, LASTING);
}

/** False after a message. */
function assignOperand(shell: Shell, text: Bytes, { name, value = "", append }: Operand, request: Request): boolean {
  const { variables } = shell.state;
  if (request.added & (INDEXED | ASSOCIATIVE)) {
    // bash hands this to `declare -g`.
    const global = { ...request, scope: variables.globalScope };
    return forEachOperand(shell, [text], () => declareOperand(shell, global, text)) === SUCCESS;
  }
  if (shell.tracing) trace(shell, `${name}${append ? "+" : ""}=${value && quoteForTrace(shell, value)}`);
  return assignTo(shell, variables.slot(name).variable, value, append);
}

function markVariable(shell: Shell, text: Bytes, request: Request): void {
  const { variables } = shell.state;
  const operand = parseOperand(text);
  if (operand === undefined || operand.subscript !== undefined) {
    throw new BuiltinError(invalidIdentifier(operand ? `${operand.name}[${operand.subscript ?? ""}]` : text));
  }
  const assigned = operand.value === undefined || assignOperand(shell, text, operand, request);
  const variable = variables.resolve(variables.slot(operand.name).variable);
  if (variable && variable.flags & NAMEREF) {
    shell.complain(invalidIdentifier(toText((variable.value as Scalar | undefined) ?? "")));
  } else if (variable && (request.added !== 0 || !(variable.flags & ABSENT))) {
    variables.changeFlags(variable, request.added & (EXPORTED | READONLY), request.removed);
    if (request.added !== 0) outlastCommand(shell, variable);
  }
  if (!assigned) throw new SevereError("");
}

function markingBuiltin(name: string, flag: number, usage: string): Builtin {
  return {
    name,
    usage,
    special: true,
    compileList: listCompiler(false),
    run(shell, args) {
      const parsed = parseArguments(args, "aAfnp");
      const { operands } = parsed;
      const kind = parsed.has("A") ? ASSOCIATIVE : parsed.has("a") ? INDEXED : 0;
      const undo = parsed.has("n");
      const request: Request = {
        added: (undo ? 0 : flag) | kind,
        removed: undo ? flag & EXPORTED : 0,
        scope: undefined,
        inherit: false,
      };
      if (operands.length === 0) {
        if (parsed.has("f")) listFunctions(shell, flag, true, shell.state.options.posix ? name : undefined);
        else if (shell.state.options.posix) listForPosix(shell, name, variablesWith(shell, flag | kind));
        else listDeclarations(shell, variablesWith(shell, flag | kind));
        return SUCCESS;
      }
      const mark = parsed.has("f") ? markFunction : markVariable;
      return forEachOperand(shell, operands, (operand) => mark(shell, operand, request));
    },
  };
}

export const exportBuiltins = [
  markingBuiltin("export", EXPORTED, "export [-fn] [name[=value] ...] or export -p"),
  markingBuiltin("readonly", READONLY, "readonly [-aAf] [name[=value] ...] or readonly -p"),
];
