import { evaluateText } from "../../exec/input/script.ts";
import { runningCommand } from "../../exec/jobs/start.ts";
import { awaitSubshell } from "../../exec/subshells/subshell.ts";
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { SUCCESS, UsageError } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { singleQuote } from "../../syntax/quote.ts";
import { invalidNumber } from "../operands.ts";

const DEFAULT_PRIORITY = 4;
const HIGHEST_PRIORITY = -20;
const LOWEST_PRIORITY = 19;

/** The number is the niceness itself, not a step from the present one as it is for the program `nice`. */
export const nice: Builtin = {
  name: "nice",
  usage: "nice [[+|-]number] [command [argument ...]]",
  run(shell, args) {
    const [first = ""] = args;
    const numbered = /^[-+]?\d+$/.test(first);
    if (!numbered && /^[-+]/.test(first)) throw new UsageError(invalidNumber(first));
    const priority = numbered ? Math.min(Math.max(Number(first), HIGHEST_PRIORITY), LOWEST_PRIORITY) : DEFAULT_PRIORITY;
    const words = args.slice(numbered ? 1 : 0);

    return words.length === 0 ? setPriority(shell, priority) : runAtPriority(shell, priority, words);
  },
};

function setPriority(shell: Shell, priority: number): number {
  const result = os.setPriority(priority);
  return result < 0 ? shell.complain(`cannot set the priority to ${priority}: ${os.strerror(-result)}`) : SUCCESS;
}

/** In a subshell, since only root could take a lower priority back. The command runs even at the wrong priority. */
function runAtPriority(shell: Shell, priority: number, words: readonly Bytes[]): number {
  const command = runningCommand(shell);

  const body = (): number => {
    setPriority(shell, priority);
    shell.stack.builtinName = undefined;
    return evaluateText(shell, words.map(singleQuote).join(" "), "nice", true, command.line);
  };
  return awaitSubshell(shell, "other", command, body);
}
