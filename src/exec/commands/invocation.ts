/** The general way to run a simple command, which knows every rule. `simple.ts` has the shortcuts. */
import { assignmentShape } from "../../expand/assignment-word.ts";
import { compileElement, isElement } from "../../expand/element-words.ts";
import { compileText, compileWord, expandAll, type CompiledWord } from "../../expand/words.ts";
import type { Bytes } from "../../os/bytes.ts";
import { isDirectory } from "../../os/files.ts";
import type { Builtin } from "../../state/builtin.ts";
import type { ShellFunction } from "../../state/calls.ts";
import { CommandAborted, FAILURE, Interrupted, SUCCESS, ShellExit } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import type { ArrayLiteral, SimpleCommand, Word } from "../../syntax/tree.ts";
import { reportNotFound } from "../programs/launch-errors.ts";
import { ProgramStart } from "../programs/program.ts";
import { locateProgram } from "../programs/search.ts";
import { fitsPipe } from "../redirection/here-document.ts";
import { compileRedirects, redirectsInput, type Redirection } from "../redirection/redirect.ts";
import { requireProcess } from "../subshells/subshell.ts";
import {
  bindTemporary,
  closeTemporaries,
  compileAssignment,
  compileTemporaries,
  passOnChanges,
  type TemporaryValue,
} from "./assignments.ts";
import { callBuiltin } from "./builtin-call.ts";
import {
  NOT_FOUND_HANDLER,
  isFunction,
  isPrinter,
  refuseRestricted,
  resolveCommand,
  runMissing,
  type Target,
} from "./dispatch.ts";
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
  private readonly redirect: Redirection | undefined;
  private assignments: (() => void)[] | undefined = undefined;
  private temporaries: ((name: Bytes) => TemporaryValue[]) | undefined = undefined;

  constructor(
    private readonly shell: Shell,
    private readonly node: SimpleCommand,
    private readonly last: boolean,
  ) {
    const declares = isDeclaration(shell, node.words);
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

  /** Gives a status or a jump; the caller concludes it. */
  run(): number {
    this.shell.now.substitutionStatus = -1;
    return this.runExpanded(expandAll(this.words));
  }

  runExpanded(fields: Bytes[]): number {
    const { shell, node } = this;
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

  /** The words of redirections do not see the command's temporary assignments. */
  private redirectWithout(values: readonly TemporaryValue[] | undefined, apply: () => boolean): boolean {
    if (values === undefined) return apply();
    const { shell } = this;
    shell.state.variables.popScope();
    const done = apply();
    shell.state.variables.pushScope("temporary");
    for (const value of values) bindTemporary(shell, value);
    return done;
  }

  private runInShell(target: Builtin | ShellFunction, fields: Bytes[], values: TemporaryValue[] | undefined): number {
    const { shell, redirect, last } = this;
    const { descriptors } = shell;
    const special = !isFunction(target) && target.special === true && shell.state.options.posix;
    const staged = last && shell.processes.frame?.hurried === true;
    const buffered = staged && this.mayRunAhead(target);
    if (staged && !buffered) this.leaveStage();
    if (last && shell.processes.frame?.command === this.node) shell.now.subshellLevel++;
    const mark = descriptors.mark;
    const { inputRedirected } = shell.stack;
    if (redirect) shell.stack.inputRedirected ||= redirectsInput(this.node);
    let status = FAILURE;
    if (redirect && !this.redirectWithout(values, () => redirect(false))) {
      if (special && !shell.forgiving) throw new ShellExit(FAILURE);
    } else if (isFunction(target)) {
      if (values) shell.state.variables.innermostScope.command = "function";
      status = callFunction(shell, target, fields.slice(1), compileFunction(shell, target, last));
    } else {
      if (values && target.runsCode) shell.state.variables.innermostScope.command = "code";
      shell.stack.redirectionMark = mark;
      shell.stack.arrayArguments = this.arrayArguments;
      status = buffered ? this.runAhead(target, fields) : callBuiltin(shell, target, fields.slice(1), last);
      shell.stack.arrayArguments = undefined;
    }
    descriptors.restore(mark);
    shell.stack.inputRedirected = inputRedirected;
    if (values && !special && !isFunction(target) && !target.runsCode && !SCOPED_BUILTINS.includes(target.name))
      passOnChanges(shell, values);
    else if (values) closeTemporaries(shell, special);
    return status;
  }

  private mayRunAhead(target: Builtin | ShellFunction): boolean {
    const job = this.shell.processes.frame?.job;
    const quick = isPrinter(target) && this.redirect === undefined;
    return (
      quick &&
      job !== undefined &&
      job.kind !== "background" &&
      !job.controlled &&
      this.shell.processes.frame?.nextInput !== undefined
    );
  }

  /** Shell code may block, so it needs a process unless every other stage has been started. */
  private leaveStage(): void {
    const { frame } = this.shell.processes;
    if (frame?.nextInput === undefined && frame?.job.kind === "foreground" && !frame.job.controlled)
      frame.hurried = false;
    else requireProcess(this.shell);
  }

  private runAhead(builtin: Builtin, fields: Bytes[]): number {
    const { shell } = this;
    const capture = { text: "", piped: false };
    shell.descriptors.capture = capture;
    const status = callBuiltin(shell, builtin, fields.slice(1));
    shell.descriptors.capture = undefined;
    if (!fitsPipe(1, capture.text.length)) requireProcess(shell);
    return shell.write(1, capture.text) < 0 ? FAILURE : status;
  }

  private runProgram(fields: Bytes[], values: TemporaryValue[] | undefined): number {
    const { shell, node, redirect } = this;
    const name = fields[0] as Bytes;
    const refusal = refuseRestricted(shell, name);
    const path = refusal === undefined ? locateProgram(shell, name) : undefined;
    const handled = path === undefined && refusal === undefined && shell.state.functions.has(NOT_FOUND_HANDLER);
    if (handled) requireProcess(shell);
    const mark = shell.descriptors.mark;
    const launch = new ProgramStart(shell, node, this.last);
    if (refusal !== undefined) launch.fail(refusal);
    else if (redirect && !this.redirectWithout(values, () => this.redirectAsChild(redirect))) launch.fail(FAILURE);
    else if (path === undefined) launch.fail(handled ? runMissing(shell, node, fields) : reportNotFound(shell, name));
    else launch.start(path, fields);
    shell.descriptors.restore(mark);
    if (values) closeTemporaries(shell, false);
    return launch.finish();
  }

  /** bash expands a program's redirections in the child, so their side effects and errors stay there. */
  private redirectAsChild(redirect: Redirection): boolean {
    const { shell } = this;
    const mark = shell.state.journal.open();
    try {
      return redirect(true);
    } catch (error) {
      if (error instanceof ShellExit || (error instanceof CommandAborted && !(error instanceof Interrupted)))
        return false;
      throw error;
    } finally {
      shell.state.journal.rollBack(mark);
    }
  }
}
