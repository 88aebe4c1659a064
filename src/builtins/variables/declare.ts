/** `declare`, `typeset` and `local`. */
import { describeVariables } from "../../expand/declaration.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, FAILURE, SevereError, SUCCESS } from "../../state/flow.ts";
import { setOption } from "../../state/option-effects.ts";
import { setOptionNames } from "../../state/options.ts";
import type { Shell } from "../../state/shell.ts";
import { attributeFlag, READONLY, type Scope } from "../../state/slot.ts";
import { isName } from "../../syntax/names.ts";
import { printFunction } from "../../syntax/printer.ts";
import { invalidIdentifier, parseArguments } from "../arguments.ts";
import { declareOperand } from "./declaration.ts";
import { changeFunctionFlags, describeFunction, listDeclarations, listFunctions, variablesWith } from "./listing.ts";
import { listCompiler } from "./lists.ts";
import { specialiseLocals } from "./plain-locals.ts";
import type { Request } from "./target.ts";

/** Does `act` for each operand, going on after one that fails. */
export function forEachOperand(shell: Shell, operands: readonly Bytes[], act: (operand: Bytes) => void): number {
  let status = SUCCESS;
  let severe = false;
  for (const operand of operands) {
    try {
      act(operand);
    } catch (error) {
      if (!(error instanceof BuiltinError)) throw error;
      if (error.message !== "") shell.complain(error.message);
      status = FAILURE;
      severe ||= error instanceof SevereError;
    }
  }
  if (severe) throw new SevereError("");
  return status;
}

function run(shell: Shell, args: Bytes[], isLocal: boolean): number {
  const { variables } = shell.state;
  const { functionScope } = variables;
  if (isLocal && functionScope === undefined) return shell.complain("can only be used in a function");
  const parsed = parseArguments(args, "+acfgilnprtuxAFGI");
  const { operands } = parsed;
  let added = 0;
  let removed = 0;
  for (const { letter, on } of parsed.options) {
    if (on) added |= attributeFlag(letter);
    else removed |= attributeFlag(letter);
  }
  const prints = parsed.last("p") !== undefined;
  if ((parsed.has("f") || parsed.has("F")) && !(isLocal && operands.length === 0)) {
    const misplaced =
      prints || operands.length === 0 ? undefined : ["n", "i", "A", "a"].find((letter) => parsed.has(letter));
    if (misplaced) return shell.complain(`-${misplaced}: invalid option`);
    if (operands.length === 0) listFunctions(shell, added, !parsed.has("F"));
    return forEachOperand(shell, operands, (name) => {
      declareFunction(shell, name, added, removed, !parsed.has("F"), prints);
    });
  }
  if (operands.length === 0) {
    if (isLocal && functionScope?.savesOptions) shell.print("local -\n");
    if (isLocal)
      listDeclarations(
        shell,
        variablesWith(shell, 0).filter((variable) => variables.isLocal(variable)),
      );
    else if (prints || added !== 0) listDeclarations(shell, variablesWith(shell, added));
    else shell.print(describeVariables(shell));
    return SUCCESS;
  }
  if (prints) {
    return forEachOperand(shell, operands, (name) => {
      const variable = variables.find(name);
      if (variable === undefined || (isLocal && !variables.isLocal(variable)))
        throw new BuiltinError(`${name}: not found`);
      listDeclarations(shell, [variable]);
    });
  }
  const scope = parsed.has("G") ? undefined : parsed.has("g") ? variables.globalScope : functionScope;
  const request: Request = { added, removed, scope, inherit: parsed.has("I") || shell.state.options.localvar_inherit };
  return forEachOperand(shell, operands, (operand) => {
    if (operand === "-" && scope?.kind === "function") saveOptions(shell, scope);
    else declareOperand(shell, request, operand);
  });
}

function declareFunction(
  shell: Shell,
  name: Bytes,
  added: number,
  removed: number,
  withBody: boolean,
  prints: boolean,
): void {
  const definition = shell.state.functions.get(name);
  if (shell.state.options.posix && !shell.launch.dialect.newer && !prints && !isName(name))
    throw new BuiltinError(invalidIdentifier(name));
  if (definition === undefined) {
    throw new BuiltinError(
      /^\w+=/.test(name) ? "cannot use `-f' to make functions" : prints ? `${name}: not found` : "",
    );
  }
  if (prints) {
    shell.print(describeFunction(shell, definition, withBody));
  } else if (added | removed) {
    if (definition.readonly && removed & READONLY) throw new BuiltinError(`${name}: readonly function`);
    changeFunctionFlags(shell, definition, added, removed);
  } else if (withBody) {
    shell.print(`${printFunction(name, definition.body, shell.state.options.posix)}\n`);
  } else {
    shell.print(
      shell.state.options.extdebug
        ? `${name} ${definition.line} ${shell.sourceName(definition.source)}\n`
        : `${name}\n`,
    );
  }
}

/** `local -`: the options of `set` come back when the function returns. */
function saveOptions(shell: Shell, scope: Scope): void {
  // The function's scope outlives a subshell inside it, and `onLeave` is in no journal.
  shell.requireProcess();
  const saved = [...setOptionNames().values()].map((name) => [name, shell.state.options[name]] as const);
  const earlier = scope.onLeave;
  scope.savesOptions = true;
  scope.onLeave = () => {
    for (const [name, on] of saved) if (shell.state.options[name] !== on) setOption(shell, name, on);
    earlier?.();
  };
}

function declareBuiltin(name: string, usage: string): Builtin {
  return {
    name,
    usage,
    run: (shell, args) => run(shell, args, name === "local"),
    specialise: specialiseLocals,
    compileList: listCompiler(true),
  };
}

export const declareBuiltins = [
  declareBuiltin("declare", "declare [-aAfFgiIlnrtux] [name[=value] ...] or declare -p [-aAfFilnrtux] [name ...]"),
  declareBuiltin("typeset", "typeset [-aAfFgiIlnrtux] name[=value] ... or typeset -p [-aAfFilnrtux] [name ...]"),
  declareBuiltin("local", "local [option] name[=value] ..."),
];
