/** `while`, `until`, `for`, `for (( ))` and `select`. */
import { assignSlot, checkWritable, isReference } from "../../expand/assign.ts";
import { refuseExpansions } from "../../expand/guarded-values.ts";
import { compileWord, expandAll } from "../../expand/words.ts";
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { BREAK, CONTINUE, FAILURE, MISUSE, SUCCESS, type Run } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { NAMEREF, type Slot } from "../../state/slot.ts";
import type { Integer } from "../../state/values.ts";
import { isName } from "../../syntax/names.ts";
import { printHeading } from "../../syntax/printer.ts";
import type { ArithmeticCommand, ArithmeticFor, For, Select, While, Word } from "../../syntax/tree.ts";
import { attendToSignals } from "../signals/signals.ts";
import { compileArithmeticStep } from "./conditional.ts";
import { complainAround } from "./lines.ts";
import { askChoice } from "./select-menu.ts";
import { beforeCommand, trace } from "./trace.ts";

const { signals } = os;

/** A jump has reached a loop. Gives true if the loop goes on with its next round. */
function absorbs(shell: Shell, jump: number): boolean {
  return jump === CONTINUE && shell.now.loopsToLeave === 1;
}

/** Ends a loop with its last status, or with a jump, of which it uses up one level. */
function leave(shell: Shell, result: number): number {
  shell.stack.loopDepth--;
  if (result >= 0) return (shell.now.status = result);
  if (result !== BREAK && result !== CONTINUE) return result;
  return --shell.now.loopsToLeave > 0 ? result : shell.now.status;
}

/** Runs one round. Gives its status, or a jump that ends the loop. */
function round(shell: Shell, body: Run): number {
  if (shell.processes.inPlace) shell.services.placement.step();
  let status = body();
  if (status < 0 && absorbs(shell, status)) status = shell.now.status;
  if (status >= 0 && signals[0] !== 0) status = attendToSignals(shell) || status;
  return status < 0 && absorbs(shell, status) ? shell.now.status : status;
}

export function compileWhile(shell: Shell, node: While): Run {
  const { executor } = shell.services;
  const condition = executor.compile(node.condition, false);
  const body = executor.compile(node.body, false);
  const { until } = node;
  return () => {
    let status = SUCCESS;
    shell.stack.loopDepth++;
    while (status >= 0) {
      shell.stack.testDepth++;
      const tested = condition();
      shell.stack.testDepth--;
      if (tested < 0) {
        if (!absorbs(shell, tested)) status = tested;
        else if (until) break;
        else status = round(shell, () => status);
      } else if ((tested === SUCCESS) === until) break;
      else status = round(shell, body);
    }
    return leave(shell, status);
  };
}

function compileItems(shell: Shell, node: For | Select): () => Bytes[] {
  const words = node.words?.map((word) => compileWord(shell, word));
  return () => (words ? expandAll(words) : shell.stack.positionals.toArray());
}

function badVariable(shell: Shell, node: For | Select): Run {
  return () => {
    shell.now.command = node;
    const message = `\`${node.variable.text}': not a valid identifier`;
    complainAround(shell, node, message);
    shell.noteFailure(message);
    shell.explain("builtin", FAILURE);
    if (shell.state.options.posix && !shell.launch.interactive) throw shell.fatality(MISUSE);
    return (shell.now.status = FAILURE);
  };
}

/** A nameref as the variable of a loop is pointed at each word in turn. */
function assignItem(shell: Shell, slot: Slot, item: Bytes): boolean {
  const { variable } = slot;
  if (!(variable.flags & NAMEREF)) return assignSlot(shell, slot, item);
  if (!isReference(item)) return !shell.complain(`\`${item}': not a valid identifier`);
  if (!checkWritable(shell, variable)) return false;
  refuseExpansions(shell, item, "a nameref's target");
  shell.state.variables.store(variable, item);
  return true;
}

export function compileFor(shell: Shell, node: For): Run {
  if (!isName(node.variable.text)) return badVariable(shell, node);
  const slot = shell.state.variables.slot(node.variable.text);
  const expand = compileItems(shell, node);
  const body = shell.services.executor.compile(node.body, false);
  return () => {
    shell.now.command = node;
    const items = expand();
    let status = SUCCESS;
    shell.stack.loopDepth++;
    for (let i = 0; i < items.length && status >= 0; i++) {
      shell.now.command = node;
      if (shell.tracing) {
        if (shell.state.options.xtrace) trace(shell, printHeading(node));
        if (beforeCommand(shell) !== undefined) continue;
      }
      if (!assignItem(shell, slot, items[i] as Bytes)) {
        if (shell.state.options.posix && !shell.launch.interactive) throw shell.fatality();
        return leave(shell, FAILURE);
      }
      status = round(shell, body);
    }
    return leave(shell, status);
  };
}

export function compileArithmeticFor(shell: Shell, node: ArithmeticFor): Run {
  const compileStep = (word: Word): (() => Integer | undefined) => {
    const expression: Word =
      word.text.trim() === "" ? { ...word, text: "1", parts: [{ ...word, kind: "Literal", value: "1" }] } : word;
    const evaluate = compileArithmeticStep(shell, expression, true);
    const { start, end, line } = node;
    const command: ArithmeticCommand = { kind: "ArithmeticCommand", expression, redirects: [], start, end, line };
    return () => {
      shell.now.command = command;
      return shell.tracing && beforeCommand(shell) !== undefined ? 0 : evaluate();
    };
  };
  const initial = compileStep(node.initial);
  const condition = compileStep(node.condition);
  const step = compileStep(node.step);
  const body = shell.services.executor.compile(node.body, false);
  return () => {
    if (initial() === undefined) return (shell.now.status = FAILURE);
    let status = SUCCESS;
    shell.stack.loopDepth++;
    for (;;) {
      const tested = condition();
      if (tested === 0) break;
      if (tested !== undefined) status = round(shell, body);
      if (status < 0) break;
      if (tested === undefined || step() === undefined) return leave(shell, FAILURE);
    }
    return leave(shell, status);
  };
}

export function compileSelect(shell: Shell, node: Select): Run {
  if (!isName(node.variable.text)) return badVariable(shell, node);
  const slot = shell.state.variables.slot(node.variable.text);
  const expand = compileItems(shell, node);
  const body = shell.services.executor.compile(node.body, false);
  return () => {
    shell.now.command = node;
    if (shell.tracing) {
      if (shell.state.options.xtrace) trace(shell, printHeading(node));
      const skipped = beforeCommand(shell);
      if (skipped !== undefined) return skipped;
    }
    const items = expand();
    let status = SUCCESS;
    shell.stack.loopDepth++;
    for (let showMenu = true; items.length > 0 && status >= 0; showMenu = !shell.state.variables.get("REPLY")) {
      const choice = askChoice(shell, items, showMenu);
      if (choice === undefined || !assignSlot(shell, slot, choice)) return leave(shell, FAILURE);
      status = round(shell, body);
    }
    return leave(shell, status);
  };
}
