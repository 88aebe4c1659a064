/** The general way to run a simple command, which knows every rule. `shortcuts.ts` has the faster forms. */
import { assignmentShape } from "../../expand/assignment-word.ts";
import { compileElement, isElement } from "../../expand/element-words.ts";
import { compileText, compileWord, expandAll, type CompiledWord } from "../../expand/words.ts";
import type { Bytes } from "../../os/bytes.ts";
import { isDirectory } from "../../os/files.ts";
import type { Builtin } from "../../state/builtin.ts";
import type { ShellFunction } from "../../state/calls.ts";
import { FAILURE, SUCCESS, ShellExit } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import type { ArrayLiteral, SimpleCommand, Word } from "../../syntax/tree.ts";
import { awaitProgram, becomeProgram } from "../programs/program.ts";
import { locateProgram } from "../programs/search.ts";
import { compileRedirects, redirectsInput, type Redirection } from "../redirection/redirect.ts";
import { awaitSubshell } from "../subshells/subshell.ts";
import {
  bindTemporary,
  closeTemporaries,
  compileAssignment,
  compileTemporaries,
  passOnChanges,
  type TemporaryValue,
} from "./assignments.ts";
import { callBuiltin } from "./builtin-call.ts";
import { isFunction, refuseRestricted, resolveCommand, runMissing, type Target } from "./dispatch.ts";
import { callFunction, compileFunction } from "./functions.ts";
import { traceWords } from "./trace.ts";

const DECLARATION_BUILTINS = ["declare", "typeset", "local", "export", "readonly", "alias"];
/** What any other builtin assigns to a temporary variable also reaches the variable beneath. */
const SCOPED_BUILTINS = [...DECLARATION_BUILTINS, "read", "mapfile", "readarray", "unset", "command", "builtin"];

function isDeclaration(shell: Shell, words: readonly Word[]): boolean {
  const name = shell.state.options.posix ? words.find(({ text }) => text !== "command") : words[0];
  return name !== undefined && DECLARATION_BUILTINS.includes(name.text);
}

/** Under `assoc_expand_once`, `unset` takes a key as it is, so it needs no escaping. */
function compileUnsetOperand(shell: Shell, word: Word): CompiledWord {
  const [escaped, plain] = [compileElement(shell, word.parts), compileText(shell, word)];
  return { constant: undefined, expand: () => (shell.state.options.assoc_expand_once ? plain() : escaped()) };
}

export class Invocation {
  readonly words: readonly CompiledWord[];
  readonly arrayArguments: ReadonlyMap<Bytes, ArrayLiteral> | undefined;
  private readonly declares: boolean;
  private readonly redirect: Redirection | undefined;
  private assignments: (() => void)[] | undefined = undefined;
  private temporaries: ((name: Bytes) => TemporaryValue[]) | undefined = undefined;

  constructor(
    private readonly shell: Shell,
    private readonly node: SimpleCommand,
    private readonly last: boolean,
  ) {
    const declares = (this.declares = isDeclaration(shell, node.words));
    const unsets = node.words[0]?.text === "unset";
    let arrays: Map<Bytes, ArrayLiteral> | undefined;
    this.words = node.words.map((word) => {
      if (unsets && isElement(word.parts)) return compileUnsetOperand(shell, word);
      const literal = word.parts.at(-1);
      if (!declares || literal?.kind !== "ArrayLiteral" || !assignmentShape(word.parts)) {
        return compileWord(shell, word, declares ? "declaration" : "argument");
      }
      // The builtin expands the elements itself, once it knows what kind of array they are for.
      (arrays ??= new Map()).set(word.text, literal);
      return { constant: word.text, expand: () => word.text };
    });
    this.arrayArguments = arrays;
    this.redirect = node.redirects.length > 0 ? compileRedirects(shell, node.redirects) : undefined;
  }

  /** POSIX mode has changed the way in which its words are to be expanded. */
  get isStale(): boolean {
    return this.declares !== isDeclaration(this.shell, this.node.words);
  }

  /** Gives a status or a jump; the caller concludes it. */
  run(): number {
    const { shell, node } = this;
    shell.now.substitutionStatus = -1;
    const fields = expandAll(this.words);
    const [name] = fields;
    if (name === undefined) return this.assignOnly();
    const lastArgument = this.shown(fields[fields.length - 1] as Bytes);
    let values: TemporaryValue[] | undefined;
    if (node.assignments.length > 0) values = (this.temporaries ??= compileTemporaries(shell, node.assignments))(name);
    if (shell.tracing && !this.arrayArguments) traceWords(shell, fields);
    const target = resolveCommand(shell, name) ?? this.implied(fields);
    const status = target ? this.runInShell(target, fields, values) : this.runProgram(fields, values);
    // The builtin has traced its lists by now, which bash shows first.
    if (shell.tracing && this.arrayArguments)
      traceWords(
        shell,
        fields.map((field) => this.shown(field)),
      );
    shell.now.lastArgument = lastArgument;
    return status;
  }

  /** Of `name=(…)`, only the name counts as an argument. */
  private shown(field: Bytes): Bytes {
    return this.arrayArguments?.has(field) ? field.replace(/\+?=.*/s, "") : field;
  }

  /** A folder's name means `cd` under `autocd`, and a job's name means `fg`. */
  private implied(fields: Bytes[]): Target {
    const { shell } = this;
    const name = fields[0] as Bytes;
    if (name.startsWith("%")) {
      fields.unshift("fg");
    } else if (
      shell.state.options.autocd &&
      shell.launch.interactive &&
      isDirectory(name) &&
      (name.includes("/") || !locateProgram(shell, name))
    ) {
      fields.unshift("cd", "--");
      shell.write(2, `${fields.join(" ")}\n`);
    } else {
      return undefined;
    }
    return resolveCommand(shell, fields[0] as Bytes);
  }

  private assignOnly(): number {
    const { shell, redirect } = this;
    this.assignments ??= this.node.assignments.map((assignment) => compileAssignment(shell, assignment));
    for (const assign of this.assignments) assign();
    shell.now.lastArgument = "";
    const mark = shell.descriptors.mark;
    const redirected = redirect?.(false) ?? true;
    shell.descriptors.restore(mark);
    return redirected ? Math.max(shell.now.substitutionStatus, SUCCESS) : FAILURE;
  }

  /** The words of redirections do not see the command's temporary assignments, whose scope has been closed. */
  private redirectThenBind(
    redirect: Redirection,
    values: readonly TemporaryValue[] | undefined,
    final: boolean,
  ): boolean {
    const { shell } = this;
    const done = redirect(final);
    if (values) shell.state.variables.pushScope("temporary");
    for (const value of values ?? []) bindTemporary(shell, value);
    return done;
  }

  private runInShell(target: Builtin | ShellFunction, fields: Bytes[], values: TemporaryValue[] | undefined): number {
    const { shell, redirect, last } = this;
    const { descriptors, stack } = shell;
    const { variables, options } = shell.state;
    const { placement } = shell.services;
    const special = !isFunction(target) && target.special === true && options.posix;
    const own = last && shell.processes.frame?.own === this.node;
    placement.beforeShellCode(isFunction(target) ? undefined : target, last);
    if (own && shell.processes.frame?.kind === "stage") shell.now.subshellLevel++;

    const mark = descriptors.mark;
    const { inputRedirected } = stack;
    if (redirect) stack.inputRedirected ||= redirectsInput(this.node);
    if (redirect && values) variables.popScope();
    let status = FAILURE;
    if (redirect && !this.redirectThenBind(redirect, values, own)) {
      if (special && !shell.forgiving) throw new ShellExit(FAILURE);
    } else if (isFunction(target)) {
      if (values) variables.innermostScope.command = "function";
      const body = compileFunction(shell, target, last && placement.callTakesOver(redirect !== undefined));
      status = callFunction(shell, target, fields.slice(1), body);
    } else {
      if (values && target.runsCode) variables.innermostScope.command = "code";
      stack.redirectionMark = mark;
      stack.arrayArguments = this.arrayArguments;
      status = callBuiltin(shell, target, fields.slice(1), last);
      stack.arrayArguments = undefined;
    }
    if (!own) descriptors.restore(mark);
    stack.inputRedirected = inputRedirected;
    if (values && !special && !isFunction(target) && !target.runsCode && !SCOPED_BUILTINS.includes(target.name))
      passOnChanges(shell, values);
    else if (values) closeTemporaries(shell, special);
    return status;
  }

  private runProgram(fields: Bytes[], values: TemporaryValue[] | undefined): number {
    const { shell, node, redirect } = this;
    const { placement } = shell.services;
    const name = fields[0] as Bytes;
    const refusal = refuseRestricted(shell, name);
    const path = refusal === undefined ? locateProgram(shell, name) : undefined;
    const start = (takesOver: boolean): number => {
      let status = refusal;
      if (redirect && !this.redirectThenBind(redirect, values, true)) status = FAILURE;
      if (path === undefined) status ??= runMissing(shell, node, fields);
      else status ??= takesOver ? becomeProgram(shell, path, fields) : awaitProgram(shell, node, path, fields);
      if (values) closeTemporaries(shell, false);
      return status;
    };
    const takesOver = placement.programTakesOver(node, this.last);
    if (redirect && values) shell.state.variables.popScope();
    const ends = !takesOver && path !== undefined && placement.programEndsCapture(node, this.last);
    if (takesOver || (redirect === undefined && !ends)) return start(takesOver);
    // A program's redirections belong to its own process, with their side effects, errors and waits.
    return awaitSubshell(shell, "program", node, () => start(placement.programTakesOver(node, true)));
  }
}
