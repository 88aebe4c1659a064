import type { Builtin } from "../../state/builtin.ts";
import { bind } from "./bind.ts";
import { fc } from "./fc.ts";
import { history } from "./history.ts";

export const editingBuiltins: readonly Builtin[] = [bind, fc, history];
