/** `${ commands; }` and `${| commands; }`, which run in the shell itself, much as a function without a name. */
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { SEEK_SET } from "../../os/constants.ts";
import { BREAK, CONTINUE } from "../../state/flow.ts";
import type { Held } from "../../state/private-descriptors.ts";
import { Shell } from "../../state/shell.ts";
import type { Scope } from "../../state/slot.ts";
import type { InlineSubstitution } from "../../syntax/tree.ts";
import { descend, runAbortable } from "../input/script.ts";
import { anonymousFile } from "../redirection/here-document.ts";
import { drain } from "../redirection/transfer.ts";
import { deferJump } from "../signals/signals.ts";
import { compileBody, finishOutput } from "../subshells/substitution.ts";

export function compileInlineSubstitution(shell: Shell, { body, reply }: InlineSubstitution): () => Bytes {
  const compiled = compileBody(shell, body, false);
  const { variables } = shell.state;
  const slot = variables.slot("REPLY");
  return () => {
    let text = "";
    const status = withOwnScope(shell, (scope) => {
      if (reply) variables.bind(slot, scope);
      const file = reply ? undefined : divertOutput(shell);
      const { mark } = shell.descriptors;
      try {
        const result = runAbortable(shell, compiled(), false);
        text = file ? readBack(shell, file) : (variables.get("REPLY") ?? "");
        return result;
      } finally {
        // Also on the way out of the shell, or the EXIT trap would write where nobody reads.
        if (file) shell.descriptors.restore(mark - 1);
        if (file) shell.descriptors.release(file);
      }
    });
    if (!reply) return finishOutput(shell, status, text);
    shell.now.substitutionStatus = shell.now.status = status;
    return text;
  };
}

/** Gives the status. A `break` or `continue` takes effect after the command in whose word this stands. */
function withOwnScope(shell: Shell, run: (scope: Scope) => number): number {
  const { stack, state, now } = shell;
  const { builtinName, returnable, redirectionMark } = stack;
  const { command } = now;
  const lenient = state.options.errexit && !state.options.inherit_errexit;
  descend(shell, "command substitution");
  stack.builtinName = undefined;
  stack.returnable = true;
  stack.traceDepth++;
  const scope = state.variables.pushScope("function");
  if (lenient) {
    state.storeOption("errexit", false);
    scope.onLeave = () => state.storeOption("errexit", true);
  }
  const result = run(scope);
  state.variables.popScope();
  stack.traceDepth--;
  stack.callDepth--;
  stack.returnable = returnable;
  stack.redirectionMark = redirectionMark;
  stack.builtinName = builtinName;
  now.command = command;
  if (result === BREAK || result === CONTINUE) deferJump(shell, result);
  return result < 0 ? now.status : result;
}

/** A file, unlike a pipe, takes any amount with nobody to read it. This adds one entry to the descriptor stack. */
function divertOutput(shell: Shell): Held {
  const { descriptors } = shell;
  const fail = (failure: number): never => shell.abort(`command substitution: ${os.strerror(-failure)}`);
  const fd = anonymousFile(shell);
  if (fd < 0) fail(fd);
  const file = descriptors.adopt(fd);
  if (descriptors.layered) descriptors.lend(1, file, "sealed", false);
  else {
    const result = descriptors.copy(1, file.fd, false);
    if (result < 0) descriptors.release(file);
    if (result < 0) fail(result);
  }
  return file;
}

function readBack(shell: Shell, file: Held): Bytes {
  const contents = { text: "" };
  os.seek(file.fd, 0, SEEK_SET);
  drain(shell, file.fd, contents);
  return contents.text;
}
