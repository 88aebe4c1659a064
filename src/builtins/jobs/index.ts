import type { Builtin } from "../../state/builtin.ts";
import { disown, jobs } from "./jobs.ts";
import { kill } from "./kill.ts";
import { bg, fg, suspend } from "./resume.ts";
import { wait } from "./wait.ts";

export const jobBuiltins: Builtin[] = [jobs, disown, fg, bg, suspend, kill, wait];
