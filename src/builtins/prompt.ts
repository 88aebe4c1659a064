/** The builtins that serve the prompt. */
import type { Builtin } from "../state/builtin.ts";
import { compgen } from "./completion/compgen.ts";
import { complete, compopt } from "./completion/complete.ts";
import { bind } from "./editing/bind.ts";
import { fc } from "./editing/fc.ts";
import { history } from "./editing/history.ts";
import { help } from "./help/help.ts";

export const promptBuiltins: readonly Builtin[] = [bind, compgen, complete, compopt, fc, help, history];
