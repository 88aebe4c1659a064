/** The one table of builtins. */
import type { Builtin, BuiltinTable } from "../state/builtin.ts";
import type { Dialect } from "../state/dialects.ts";
import { dialectBuiltins } from "./dialects/index.ts";
import { jobBuiltins } from "./jobs/index.ts";
import { commandBuiltins } from "./flow/command.ts";
import { evaluationBuiltins } from "./flow/evaluate.ts";
import { exec } from "./flow/exec.ts";
import { exitBuiltins } from "./flow/exit.ts";
import { jumpBuiltins } from "./flow/jumps.ts";
import { trap } from "./flow/trap.ts";
import { standardBuiltins } from "./standard.ts";
import { declareBuiltins } from "./variables/declare.ts";
import { exportBuiltins } from "./variables/export.ts";
import { letBuiltin } from "./variables/let.ts";
import { unset } from "./variables/unset.ts";

const PROMPT_BUILTINS = ["bind", "compgen", "complete", "compopt", "fc", "help", "history"];

export function createBuiltinTable(dialect: Dialect, promptBuiltins: () => readonly Builtin[]): BuiltinTable {
  const all: Builtin[] = [
    ...standardBuiltins,
    ...commandBuiltins,
    ...evaluationBuiltins,
    ...exitBuiltins,
    ...jumpBuiltins,
    ...declareBuiltins,
    ...exportBuiltins,
    ...jobBuiltins,
    exec,
    trap,
    letBuiltin,
    unset,
    // Last, because a dialect may replace a standard builtin.
    ...dialectBuiltins(dialect),
  ];
  const table = new Map(all.map((builtin) => [builtin.name, builtin]));
  const load = (name: string): Builtin | undefined =>
    PROMPT_BUILTINS.includes(name) ? promptBuiltins().find((builtin) => builtin.name === name) : undefined;
  return { get: (name) => table.get(name) ?? load(name), names: () => [...table.keys(), ...PROMPT_BUILTINS].sort() };
}
