/** The one table of builtins. */
import type { Builtin, BuiltinTable } from "../state/builtin.ts";
import { perOwner } from "../state/cache.ts";
import type { Dialect } from "../state/dialects.ts";
import { dialectBuiltins } from "./dialects/index.ts";
import { commandBuiltins } from "./flow/command.ts";
import { evaluationBuiltins } from "./flow/evaluate.ts";
import { exec } from "./flow/exec.ts";
import { exitBuiltins } from "./flow/exit.ts";
import { jumpBuiltins } from "./flow/jumps.ts";
import { trap } from "./flow/trap.ts";
import { jobBuiltins } from "./jobs/index.ts";
import { promptBuiltins } from "./prompt.ts";
import { standardBuiltins } from "./standard.ts";
import { declareBuiltins } from "./variables/declare.ts";
import { exportBuiltins } from "./variables/export.ts";
import { letBuiltin } from "./variables/let.ts";
import { unset } from "./variables/unset.ts";

/** A shell that starts another without `exec` leaves it this. */
export const builtinTable = perOwner(createTable);

function createTable(dialect: Dialect): BuiltinTable {
  const all: Builtin[] = [
    ...standardBuiltins,
    ...commandBuiltins,
    ...evaluationBuiltins,
    ...exitBuiltins,
    ...jumpBuiltins,
    ...declareBuiltins,
    ...exportBuiltins,
    ...jobBuiltins,
    ...promptBuiltins,
    exec,
    trap,
    letBuiltin,
    unset,
    // Last, because a dialect may replace a standard builtin.
    ...dialectBuiltins(dialect),
  ];
  const fitted = (builtin: Builtin): Builtin =>
    dialect.newer && builtin.newerUsage ? { ...builtin, usage: builtin.newerUsage } : builtin;
  return new Map(all.map((builtin) => [builtin.name, fitted(builtin)]));
}
