/** Runs one line typed at the prompt. If it is stopped and goes on in a continuation, that process ends here. */
import { os } from "../../os/addon.ts";
import { SIGTSTP } from "../../os/constants.ts";
import { ShellExit } from "../../state/flow.ts";
import type { Continuation } from "../../state/processes.ts";
import type { Shell } from "../../state/shell.ts";
import { EXIT_TRAP } from "../../state/traps.ts";
import type { List } from "../../syntax/tree.ts";
import { Checkpoint } from "../checkpoint.ts";
import { endProcess } from "../exit.ts";
import { runTopLevel } from "../input/script.ts";
import { leaveChanges } from "./hand-back.ts";
import { keepModes, makeBlocking, takeTerminal } from "./terminal.ts";

export function runCommandLine(shell: Shell, list: List): void {
  const { processes } = shell;
  const checkpoint = new Checkpoint(shell);
  keepModes(shell);
  makeBlocking(shell);
  if (shell.launch.dialect.stopsWholeCommands && processes.terminal) {
    const [first = list, second] = list.commands;
    const { modes } = processes.terminal;
    processes.stoppableLine = { command: second ? list : first, text: shell.stack.source.text.trim(), modes };
    // Ctrl-Z at the prompt was not meant for this line.
    if (!shell.state.traps.get(SIGTSTP)) os.signals[SIGTSTP] = 0;
  }
  try {
    runTopLevel(shell, list);
  } catch (error) {
    if (processes.continuation) finish(shell, processes.continuation, checkpoint, error);
    throw error;
  } finally {
    processes.stoppableLine = undefined;
  }
  if (processes.continuation) finish(shell, processes.continuation, checkpoint, new ShellExit(shell.now.status));
  // An `exec` that failed had already given it back.
  takeTerminal(shell);
}

function finish(shell: Shell, continuation: Continuation, checkpoint: Checkpoint, cause: unknown): never {
  checkpoint.restore();
  leaveChanges(shell, continuation);
  // The shell itself is not exiting.
  shell.state.traps.set(EXIT_TRAP, undefined);
  return endProcess(shell, cause);
}
