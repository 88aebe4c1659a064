import type { Builtin } from "../../state/builtin.ts";

export const jobBuiltins: Builtin[] = [];
