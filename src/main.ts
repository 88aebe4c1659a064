import { startShell } from "./cli/start.ts";
import { os } from "./os/addon.ts";

// Exceptions only ever steer the shell, and a stack trace is most of what one costs.
Error.stackTraceLimit = 0;
startShell(os.start());
