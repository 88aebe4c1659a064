/**
 * An argument such as `a=(1 2)` of `declare` and its kin. It is assigned while the words are expanded, before any
 * prefix assignment or redirection is in force, and the builtin then gets only the name.
 */
import { trace } from "../../exec/commands/trace.ts";
import type { Entry } from "../../expand/array-literal.ts";
import { assignEntries, compileArrayLiteral } from "../../expand/array-literal.ts";
import { assignableArray } from "../../expand/assign.ts";
import { elementTarget } from "../../expand/reference.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, CommandAborted } from "../../state/flow.ts";
import { Shell } from "../../state/shell.ts";
import { ASSOCIATIVE, attributeFlag, CASE_CHANGING, INDEXED, INTEGER, READONLY, Variable } from "../../state/slot.ts";
import { toText, type Scalar } from "../../state/values.ts";
import { singleQuote } from "../../syntax/quote.ts";
import { invalidIdentifier } from "../arguments.ts";
import { declareOperand } from "./declaration.ts";
import type { Request } from "./target.ts";
import { makeLocalArray } from "./target.ts";

function quoteEntry(entry: Entry): Bytes {
  const quote = (value: Scalar): Bytes => singleQuote(toText(value));
  return typeof entry === "object"
    ? `[${quote(entry.key)}]${entry.append ? "+" : ""}=${quote(entry.value)}`
    : quote(entry);
}

/** Until a function or `eval` has run a command, bash still has its name at hand for messages. */
function callerName({ stack: { calls, source }, now: { command } }: Shell): Bytes | undefined {
  if (source.label === "eval") return source.text.slice(0, command.start).trim() === "" ? "eval" : undefined;
  const body = calls?.callee?.body;
  return body?.kind === "Group" && body.body.commands[0] === command ? calls?.callee?.name : undefined;
}

/** Only the options that are written out count. `local` says that the builtin makes locals. */
export function listCompiler(local: boolean): NonNullable<Builtin["compileList"]> {
  return (shell, options, head, list) => {
    const { variables } = shell.state;
    const given = options.filter((word) => word.startsWith("-")).join("");
    const flagsOf = (letters: string): number => letters.split("").reduce((all, l) => all | attributeFlag(l), 0);
    const kind = given.includes("A") ? ASSOCIATIVE : given.includes("a") ? INDEXED : 0;
    const added = kind | (flagsOf(given) & (INTEGER | CASE_CHANGING));
    const removed = flagsOf(options.filter((word) => word.startsWith("+")).join("")) & (INTEGER | CASE_CHANGING);
    const name = head.replace(/\+?=$/, "");
    const expand = compileArrayLiteral(shell, list);
    return () => {
      const entries = expand(kind === ASSOCIATIVE);
      if (shell.state.options.xtrace) trace(shell, `${head}(${entries.map(quoteEntry).join(" ")})`);
      const scope = !local ? undefined : given.includes("g") ? variables.globalScope : variables.functionScope;
      const inherit = given.includes("I") || shell.state.options.localvar_inherit;
      const variable = prepare(shell, { added, removed, scope, inherit }, name);
      if (variable)
        assignEntries(shell, variable, entries, head.endsWith("+="), (i) => quoteEntry(entries[i] as Entry));
      return name;
    };
  };
}

/** The variable, ready to be assigned. In a function a refusal gives undefined, and the builtin fails in its turn. */
function prepare(shell: Shell, request: Request, name: Bytes): Variable | undefined {
  const { variables } = shell.state;
  let variable: Variable;
  try {
    variable = declareOperand(shell, request, name);
  } catch (error) {
    if (!(error instanceof BuiltinError)) throw error;
    const caller = callerName(shell);
    shell.error(caller === undefined ? error.message : `${caller}: ${error.message}`);
    if (request.scope && variables.functionScope) return undefined;
    throw new CommandAborted();
  }
  if (name.endsWith("]")) shell.abort(`${name}: cannot assign list to array member`);
  const element = elementTarget(variables.lastNameref(variables.slot(name).variable) ?? variable);
  if (element?.endsWith("]")) shell.abort(invalidIdentifier(element));
  if (variable.flags & READONLY) shell.abort(`${name}: readonly variable`);
  if (request.scope?.kind === "function" && !request.inherit) makeLocalArray(shell, variable, INDEXED);
  return assignableArray(shell, variable);
}
