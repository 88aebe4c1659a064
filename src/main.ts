import { startShell } from "./cli/start.ts";
import { DRAW } from "./inspect/picture/protocol.ts";
import { os } from "./os/addon.ts";
import { NOT_EXECUTABLE } from "./state/flow.ts";

// Exceptions only ever steer the shell, and a stack trace is most of what one costs.
Error.stackTraceLimit = 0;

const inherited = os.start();
if (inherited) startShell(inherited);
else if (process.argv[2] === DRAW) void import("./inspect/picture/main.ts").then(({ draw }) => draw(process.argv[3]));
else {
  os.write(2, "42sh: this file is the shell's engine; run bin/42sh instead\n");
  os.exit(NOT_EXECUTABLE);
}
