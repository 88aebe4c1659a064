/** The commands set by `trap`. Running them, and the process's dispositions, are the executor's business. */
import type { Bytes } from "../os/bytes.ts";
import { SIGNAL_COUNT } from "../os/signals.ts";
import type { Located } from "../syntax/tree.ts";
import { createCell, type Cell } from "./cells.ts";
import type { Journal } from "./journal.ts";

/** Conditions are signal numbers, and these. */
export const EXIT_TRAP = 0;
export const DEBUG_TRAP = SIGNAL_COUNT;
export const ERR_TRAP = SIGNAL_COUNT + 1;
export const RETURN_TRAP = SIGNAL_COUNT + 2;

/** By condition; "" ignores it. */
export type TrapCommands = Readonly<Record<number, Bytes | undefined>>;

interface TrapState {
  commands: TrapCommands;
  /** What a subshell's `trap` lists until it sets one, so that `saved=$(trap)` works. */
  inherited: TrapCommands | undefined;
}

const NO_TRAPS: TrapState = { commands: {}, inherited: undefined };

export class Traps {
  /** Copies of the three that are consulted around ordinary commands. */
  debug: Bytes | undefined = undefined;
  error: Bytes | undefined = undefined;
  return: Bytes | undefined = undefined;
  /** Whether anything would have to run later, which rules out replacing the shell by its last command. */
  anyCommand = false;
  /** The conditions whose commands are running now, innermost last. */
  readonly running: number[] = [];
  /** The simple command that this subshell is a stage for. Its DEBUG and ERR traps run where the pipeline does. */
  stage: { command: Located; callDepth: number } | undefined = undefined;
  private readonly state: Cell<TrapState>;

  constructor(journal: Journal, onChange: () => void) {
    this.state = createCell(journal, "traps", NO_TRAPS, ({ commands }) => {
      this.debug = commands[DEBUG_TRAP];
      this.error = commands[ERR_TRAP];
      this.return = commands[RETURN_TRAP];
      this.anyCommand = false;
      for (let condition = 0; condition <= RETURN_TRAP && commands !== NO_TRAPS.commands; condition++)
        if (commands[condition]) this.anyCommand = true;
      onChange();
    });
  }

  get(condition: number): Bytes | undefined {
    return this.state.value.commands[condition];
  }

  get commands(): TrapCommands {
    return this.state.value.commands;
  }

  get listed(): TrapCommands {
    return this.state.value.inherited ?? this.state.value.commands;
  }

  set(condition: number, command: Bytes | undefined): void {
    const { commands, inherited } = this.state.value;
    const listed = condition >= SIGNAL_COUNT && inherited ? { ...inherited, [condition]: command } : undefined;
    this.state.set({ commands: { ...commands, [condition]: command }, inherited: listed });
  }

  /** A subshell keeps ignored signals, and the ERR, DEBUG and RETURN traps only on request. */
  enterSubshell(keepError: boolean, keepDebug: boolean): void {
    if (this.state.value === NO_TRAPS) return;
    let commands = NO_TRAPS.commands;
    for (let condition = 0; condition <= RETURN_TRAP; condition++) {
      const command = this.get(condition);
      const kept = condition === ERR_TRAP ? keepError : condition >= SIGNAL_COUNT && keepDebug;
      if (command === "" || (kept && command)) commands = { ...commands, [condition]: command };
    }
    this.state.set({ commands, inherited: this.listed });
  }
}
