/**
 * Compiles commands to closures. Branches are compiled when they first run. One fact is passed down:
 * whether a command is the `last` of its subshell. It goes only as far as in bash, where it lets a program take the
 * subshell's place.
 */
import { patternCompiler } from "../../expand/patterns.ts";
import { compilePatternText, compileText } from "../../expand/words.ts";
import type { Bytes } from "../../os/bytes.ts";
import { FAILURE, SUCCESS, type Run } from "../../state/flow.ts";
import { Frame } from "../../state/frame.ts";
import type { Shell } from "../../state/shell.ts";
import { toText } from "../../state/values.ts";
import { printHeading } from "../../syntax/printer.ts";
import type { AndOr, Case, Command, Compound, If, List, Node, Subshell, Word } from "../../syntax/tree.ts";
import { children } from "../../syntax/walk.ts";
import { closeSubstitutions } from "../checkpoint.ts";
import { compileRedirects, redirectsInput, undoRedirects } from "../redirection/redirect.ts";
import { compileCoproc } from "../subshells/connected.ts";
import { awaitSubshell, enterSubshell } from "../subshells/subshell.ts";
import { conclude, concludePipeline } from "./conclude.ts";
import { compileArithmeticCommand, compileConditional } from "./conditional.ts";
import { defineFunction } from "./functions.ts";
import { compileArithmeticFor, compileFor, compileSelect, compileWhile } from "./loops.ts";
import { compileBackground, compilePipeline } from "./pipeline.ts";
import { compileSimple } from "./simple.ts";
import { beforeCommand, trace } from "./trace.ts";

export function compile(shell: Shell, node: Command, last: boolean): Run {
  const run = compileUnobserved(shell, node, last);
  if (shell.observer === undefined || node.kind === "List") return run;
  return () => {
    shell.observer?.reach(node);
    return run();
  };
}

function compileUnobserved(shell: Shell, node: Command, last: boolean): Run {
  switch (node.kind) {
    case "SimpleCommand":
      return closingSubstitutions(shell, node, compileSimple(shell, node, last));
    case "List":
      return compileList(shell, node, last);
    case "AndOr":
      return compileAndOr(shell, node, last);
    case "Pipeline":
      return compilePipeline(shell, node, last);
    case "Background":
      return compileBackground(shell, node);
    case "Coproc":
      return compileCoproc(shell, node);
    case "FunctionDefinition":
      return () => {
        shell.now.command = node;
        return shell.state.options.noexec ? SUCCESS : concludePipeline(shell, defineFunction(shell, node));
      };
    case "Subshell":
      return compileSubshell(shell, node, last);
    default:
      return closingSubstitutions(shell, node, redirected(shell, node, last, compileCompound(shell, node)));
  }
}

function compileCompound(shell: Shell, node: Exclude<Compound, Subshell>): Run {
  switch (node.kind) {
    case "Group":
      return compileList(shell, node.body, false);
    case "If":
      return compileIf(shell, node);
    case "Case":
      return compileCase(shell, node);
    case "While":
      return compileWhile(shell, node);
    case "For":
      return compileFor(shell, node);
    case "ArithmeticFor":
      return compileArithmeticFor(shell, node);
    case "Select":
      return compileSelect(shell, node);
    case "ArithmeticCommand":
      return compileArithmeticCommand(shell, node);
    case "ConditionalCommand":
      return compileConditional(shell, node);
  }
}

function redirected(shell: Shell, node: Compound, last: boolean, run: Run): Run {
  if (node.redirects.length === 0) return run;
  const { descriptors } = shell;
  const redirect = compileRedirects(shell, node.redirects);
  const feedsInput = redirectsInput(node);
  return () => {
    const { mark } = descriptors;
    const { inputRedirected } = shell.stack;
    const before = shell.now.command;
    shell.now.command = node;
    if (shell.state.options.noexec) return SUCCESS;
    const own = last && shell.processes.frame?.own === node;
    if (!redirect(own)) {
      if (!own) descriptors.restore(mark);
      // The ERR trap is told of the last command that did start.
      if (shell.state.traps.error && node.kind !== "Subshell" && node !== shell.stack.negated)
        shell.now.command = before;
      return conclude(shell, FAILURE);
    }
    shell.stack.inputRedirected ||= feedsInput;
    const status = run();
    shell.stack.inputRedirected = inputRedirected;
    if (!own) undoRedirects(shell, mark, status);
    return status;
  };
}

function mayOpenSubstitution({ text, parts }: Word): boolean {
  if (parts.length === 1 && parts[0]?.kind === "Literal") return false;
  return text.includes("(") && (text.includes("<(") || text.includes(">("));
}

/** The descriptor behind `<(…)` lasts as long as the command in whose words it stands. */
function closingSubstitutions(shell: Shell, node: Extract<Command, { redirects: unknown }>, run: Run): Run {
  const opens =
    node.redirects.some(({ target }) => mayOpenSubstitution(target)) ||
    ("words" in node && node.words?.some(mayOpenSubstitution)) ||
    (node.kind === "SimpleCommand" && node.assignments.some(({ value }) => containsSubstitution(value))) ||
    (node.kind === "Case" && mayOpenSubstitution(node.subject)) ||
    (node.kind === "ConditionalCommand" && containsSubstitution(node.test));
  if (!opens) return run;
  return () => {
    const count = shell.processes.substitutionFds.length;
    const status = run();
    closeSubstitutions(shell, count);
    return status;
  };
}

function containsSubstitution(node: Node): boolean {
  return node.kind === "Word" ? mayOpenSubstitution(node) : children(node).some(containsSubstitution);
}

/** Whether a command that others come before can still be `last`. */
function canEnd(command: Command | undefined): boolean {
  return command?.kind === "SimpleCommand" || command?.kind === "Pipeline";
}

function compileList(shell: Shell, { commands }: List, last: boolean): Run {
  const count = commands.length;
  if (count === 1) return compile(shell, commands[0] as Command, last);
  const runs = new Array<Run | undefined>(count).fill(undefined);
  const ends = last && canEnd(commands[count - 1]) && commands[count - 2]?.kind !== "Background";
  return () => {
    let status = SUCCESS;
    for (let i = 0; i < count && status >= 0; i++) {
      status = (runs[i] ??= compile(shell, commands[i] as Command, ends && i === count - 1))();
    }
    return status;
  };
}

function compileAndOr(shell: Shell, { commands, operators }: AndOr, last: boolean): Run {
  const final = commands.length - 1;
  const runs = new Array<Run | undefined>(commands.length).fill(undefined);
  const needsSuccess = [true, ...operators.map((operator) => operator === "&&")];
  return () => {
    let status = SUCCESS;
    for (let i = 0; i <= final && status >= 0; i++) {
      if ((status === SUCCESS) !== needsSuccess[i]) continue;
      const run = (runs[i] ??= compile(shell, commands[i] as Command, last && i === final && canEnd(commands[i])));
      if (i === final) return run();
      shell.stack.testDepth++;
      status = run();
      shell.stack.testDepth--;
    }
    return status;
  };
}

function compileIf(shell: Shell, { branches, otherwise }: If): Run {
  const conditions = new Array<Run | undefined>(branches.length).fill(undefined);
  const bodies = conditions.slice();
  let fallback: Run | undefined;
  return () => {
    for (let i = 0; i < branches.length; i++) {
      const branch = branches[i] as If["branches"][number];
      shell.stack.testDepth++;
      const status = (conditions[i] ??= compileList(shell, branch.condition, false))();
      shell.stack.testDepth--;
      if (status < 0) return status;
      if (status === SUCCESS) return (bodies[i] ??= compileList(shell, branch.body, false))();
    }
    return otherwise ? (fallback ??= compileList(shell, otherwise, false))() : (shell.now.status = SUCCESS);
  };
}

function compileCase(shell: Shell, node: Case): Run {
  const subject = compileText(shell, node.subject);
  const arms = node.items.map((item) => ({
    item,
    tests: undefined as ((text: Bytes) => boolean)[] | undefined,
    body: undefined as Run | undefined,
  }));
  const compileTest = (word: Word): ((text: Bytes) => boolean) => {
    if (word.text === "*") return () => true;
    const pattern = compilePatternText(shell, word);
    const compilePattern = patternCompiler(shell, "match");
    if (word.parts.every(({ kind }) => kind === "Literal") && !word.text.includes("~")) {
      const constant = pattern();
      return (text) => compilePattern(constant).matches(text);
    }
    return (text) => compilePattern(pattern()).matches(text);
  };
  return () => {
    shell.now.command = node;
    if (shell.tracing) {
      if (shell.state.options.xtrace) trace(shell, printHeading(node).trimEnd());
      const skipped = beforeCommand(shell);
      if (skipped !== undefined) return skipped;
    }
    const text = toText(subject());
    let status = SUCCESS;
    let fallsThrough = false;
    for (let i = 0; i < arms.length; i++) {
      const arm = arms[i] as (typeof arms)[number];
      const { patterns, body, terminator } = arm.item;
      const tests = (arm.tests ??= patterns.map(compileTest));
      let matched: boolean = fallsThrough;
      for (let k = 0; !matched && k < tests.length; k++) matched = (tests[k] as (typeof tests)[number])(text);
      if (!matched) continue;
      status = (arm.body ??= compileList(shell, body, false))();
      if (status < 0) return status;
      if (terminator === ";;") break;
      fallsThrough = terminator === ";&";
    }
    return (shell.now.status = status);
  };
}

function compileSubshell(shell: Shell, node: Subshell, last: boolean): Run {
  const { processes } = shell;
  let compiled: Run | undefined;
  const body = (): number => {
    const frame = processes.frame as Frame;
    const { commands } = node.body;
    frame.own = node;
    frame.sole = commands.length === 1 ? commands[0] : undefined;
    if (shell.state.compatibility.value > 44) shell.stack.loopDepth = 0;
    return (compiled ??= redirected(shell, node, true, compileList(shell, node.body, true)))();
  };
  return () => {
    if (shell.state.options.noexec) return SUCCESS;
    // As all there is to another subshell, it shares that one's process.
    if (last && processes.frame?.sole === node && !shell.state.traps.anyCommand) {
      enterSubshell(shell, true);
      return body();
    }
    const status = awaitSubshell(shell, "parentheses", node, body);
    shell.now.command = node;
    return conclude(shell, status);
  };
}
