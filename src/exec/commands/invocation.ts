/** The general way to run a simple command, which knows every rule. `shortcuts.ts` has the faster forms. */
import { assignmentShape } from "../../expand/assignment-word.ts";
import { isElement } from "../../expand/element-words.ts";
import { compileWord, expandAll, type CompiledWord, type Fields } from "../../expand/words.ts";
import type { Bytes } from "../../os/bytes.ts";
import { isDirectory } from "../../os/files.ts";
import type { Builtin } from "../../state/builtin.ts";
import type { ShellFunction } from "../../state/calls.ts";
import { FAILURE, ShellExit, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { toText } from "../../state/values.ts";
import type { SimpleCommand, Word } from "../../syntax/tree.ts";
import { awaitProgram, becomeProgram } from "../programs/program.ts";
import { locateProgram } from "../programs/search.ts";
import { compileRedirects, redirectsInput, undoRedirects, type Redirection } from "../redirection/redirect.ts";
import { awaitSubshell } from "../subshells/subshell.ts";
import {
  bindTemporary,
  closeTemporaries,
  compileAssignment,
  compileTemporaries,
  openTemporaries,
  type TemporaryValue,
} from "./assignments.ts";
import { callBuiltin } from "./builtin-call.ts";
import { isFunction, refuseRestricted, resolveCommand, runMissing, type Target } from "./dispatch.ts";
import { callFunction, compileFunction } from "./functions.ts";
import { traceWords } from "./trace.ts";

const DECLARATION_BUILTINS = ["declare", "typeset", "local", "export", "readonly", "alias"];
/** What any other builtin assigns to a temporary variable also reaches the variable beneath. */
const SCOPED_BUILTINS = ["read", "mapfile", "readarray", "unset", "fc", "command", "builtin"];

function isDeclaration(shell: Shell, words: readonly Word[]): boolean {
  const name = shell.state.options.posix ? words.find(({ text }) => text !== "command") : words[0];
  return name !== undefined && DECLARATION_BUILTINS.includes(name.text);
}

const ELEMENT_BUILTINS = ["unset", "read", "printf", "wait"];

/** An argument such as `a=(1 2)`. */
function compileListWord(shell: Shell, words: readonly Word[], index: number): CompiledWord | undefined {
  const { parts, text } = words[index] as Word;
  const list = parts[parts.length - 1];
  if (list?.kind !== "ArrayLiteral") return undefined;
  const options = words
    .slice(1, index)
    .map((word) => word.text)
    .filter((word) => /^[-+]/.test(word));
  const head = /^\w+(\[.*?\])?\+?=/s.exec(text)?.[0];
  const expand = head && shell.builtins.get(words[0]?.text ?? "")?.compileList?.(shell, options, head, list);
  return expand ? { constant: undefined, expand } : undefined;
}

export class Invocation {
  readonly words: readonly CompiledWord[];
  /** Some words are written as `name[…]`, which the builtin will want to know. */
  readonly hasElements: boolean;
  private elementWords: Bytes[] | undefined = undefined;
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
    const takesElements = ELEMENT_BUILTINS.includes(node.words[0]?.text ?? "");
    let hasElements = false;
    this.words = node.words.map((word, index) => {
      const list = declares ? compileListWord(shell, node.words, index) : undefined;
      const compiled = list ?? compileWord(shell, word, declares ? "declaration" : "argument");
      if (list || !(declares ? assignmentShape(word.parts)?.subscripted : takesElements && isElement(word.parts)))
        return compiled;
      hasElements = true;
      return { constant: undefined, expand: () => this.noteElement(compiled.expand()) };
    });
    this.hasElements = hasElements;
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
    this.elementWords = undefined;
    const fields = expandAll(this.words);
    const [name] = fields;
    if (name === undefined) return this.assignOnly();
    const lastArgument = fields[fields.length - 1] as Bytes;
    let values: TemporaryValue[] | undefined;
    if (node.assignments.length > 0) values = (this.temporaries ??= compileTemporaries(shell, node.assignments))(name);
    if (shell.tracing) traceWords(shell, fields);
    const target = resolveCommand(shell, name) ?? this.implied(fields);
    const status = target ? this.runInShell(target, fields, values) : this.runProgram(fields, values);
    shell.now.lastArgument = lastArgument;
    return status;
  }

  /** A word that has been split is no longer an element. */
  private noteElement(fields: Fields): Fields {
    const text = typeof fields !== "object" ? toText(fields) : fields.length === 1 ? fields[0] : undefined;
    if (text !== undefined) (this.elementWords ??= []).push(text);
    return fields;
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
    // Whatever there was to say about the values has been said.
    if (values) openTemporaries(shell, true);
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
    const { inputRedirected, redirectedCall } = stack;
    if (redirect && !own)
      stack.redirectedCall = {
        mark,
        scopeDepth: variables.innermostScope.depth,
        calls: stack.calls,
        positionals: stack.positionals,
      };
    if (redirect) stack.inputRedirected ||= redirectsInput(this.node);
    if (redirect && values) variables.popScope();
    let status = FAILURE;
    if (redirect && !this.redirectThenBind(redirect, values, own)) {
      if (!own) descriptors.restore(mark);
      if (special && !shell.forgiving) throw new ShellExit(FAILURE);
    } else if (isFunction(target)) {
      if (values) variables.innermostScope.command = "function";
      const body = compileFunction(shell, target, last && placement.callTakesOver(redirect !== undefined));
      status = callFunction(shell, target, fields.slice(1), body);
    } else {
      if (values)
        variables.innermostScope.command = target.runsCode
          ? "code"
          : SCOPED_BUILTINS.includes(target.name)
            ? "scoped"
            : undefined;
      stack.redirectionMark = mark;
      stack.elementWords = this.elementWords;
      status = callBuiltin(shell, target, fields.slice(1), last);
      stack.elementWords = undefined;
    }
    if (!own) undoRedirects(shell, mark, status);
    stack.inputRedirected = inputRedirected;
    stack.redirectedCall = redirectedCall;
    if (values) closeTemporaries(shell, special);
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
