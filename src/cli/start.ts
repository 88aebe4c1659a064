/** From the command line to the last command. */
import { builtinTable } from "../builtins/table.ts";
import { runToEnd } from "../exec/exit.ts";
import { TextInput, type Input } from "../exec/input/input.ts";
import { runInput, runText } from "../exec/input/script.ts";
import { initialiseSignals } from "../exec/signals/dispositions.ts";
import { COVERAGE_VARIABLE, joinCoverage, startCoverage } from "../inspect/coverage.ts";
import { startProfiler } from "../inspect/profiler.ts";
import { os, type Inheritance } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { baseName } from "../os/files.ts";
import { FAILURE, MISUSE, SUCCESS } from "../state/flow.ts";
import type { ShellStart } from "../state/hooks.ts";
import type { Launch } from "../state/launch.ts";
import { restrict, setOption } from "../state/option-effects.ts";
import { Shell } from "../state/shell.ts";
import type { Command } from "../syntax/tree.ts";
import { ArgumentError, parseCommandLine, type Request } from "./arguments.ts";
import { bequeath } from "./bequest.ts";
import { initialiseVariables } from "./environment.ts";
import { prepareInteractive, runSession } from "./interactive.ts";
import { listScript } from "./listings.ts";
import { openScript, standardInput } from "./script-input.ts";
import { serve } from "./serve.ts";
import { createServices } from "./services.ts";
import { runSetup } from "./setup.ts";
import { readStartupFiles } from "./startup-files.ts";
import { helpScreen, usage, versionText } from "./usage.ts";

export function startShell(inherited: Inheritance): never {
  const name = inherited.argv[0] ?? "";
  let request: Request;
  try {
    request = parseCommandLine(inherited.argv);
  } catch (error) {
    if (!(error instanceof ArgumentError)) throw error;
    os.write(2, `${name}: ${error.message}\n${error.usageOf ? usage(name, error.usageOf) : ""}`);
    return os.exit(MISUSE);
  }
  if (request.action === "help" || request.action === "version") {
    const text = request.action === "help" ? helpScreen(baseName(name), request.dialect) : versionText(request.dialect);
    return os.exit(os.write(1, text) < 0 ? FAILURE : SUCCESS);
  }
  return runShell(inherited, request);
}

/** `parent` is the shell that this process was until now, if it has been told to run a script without `#!`. */
function runShell(inherited: Inheritance, request: Request, parent?: Shell): never {
  const builtins = builtinTable(request.dialect);
  const shell = new Shell(describeLaunch(inherited, request), builtins, (own) =>
    createServices(own, {
      restart: (path, args, environment) => restart(own, path, args, environment),
      renew: (start) => renew(own, start),
    }),
  );
  return runToEnd(shell, () => {
    configure(shell, request);
    if (parent) shell.now.subshellLevel = inheritedLevel(parent);
    startObserver(shell, request);
    for (const [name, entry] of parent?.state.hashed.entries() ?? []) shell.state.hashed.set(name, entry);
    for (const listing of request.listings) runText(shell, listing, "-c");
    if (request.action === "setup") return runSetup(shell);
    readStartupFiles(shell, request);
    if (request.restricted) restrict(shell);
    return run(shell, request);
  });
}

function startObserver(shell: Shell, { profile, coverage, restricted }: Request): void {
  const inherited = shell.state.variables.get(COVERAGE_VARIABLE);
  if (profile) startProfiler(shell, profile.file);
  else if (coverage !== undefined) startCoverage(shell, coverage);
  // The environment must not be able to make a privileged shell write to a file.
  else if (inherited && !restricted && !shell.state.options.privileged) joinCoverage(shell, inherited);
}

/** A script without `#!` goes on counting in `BASH_SUBSHELL`. */
function inheritedLevel({ now, processes: { frame } }: Shell): number {
  return now.subshellLevel + Number(frame?.job.kind === "background" && frame.command === now.command);
}

function restart(parent: Shell, path: Bytes, args: readonly Bytes[], environment: Bytes[]): never {
  const argv = [(parent.launch.argv[0] ?? "").replace(/^-/, ""), "--", path, ...args];
  const request = { ...parseCommandLine(argv), dialect: parent.launch.dialect, restricted: false, norc: true };
  return runShell(bequeath(parent, argv, environment), request, parent);
}

function renew(parent: Shell, { name, argv, environment }: ShellStart): never {
  os.renew(name, argv, environment);
  return startShell(bequeath(parent, argv.slice(), environment));
}

function describeLaunch({ argv, environment, executable, ignoredSignals }: Inheritance, request: Request): Launch {
  const { operands, hasCommand, readsStdin, dialect } = request;
  const hasFile = request.action === "serve" || request.action === "setup" || (operands.length > 0 && !readsStdin);
  const inputMode = hasCommand ? "string" : hasFile ? "file" : "stdin";
  return {
    argv,
    environment,
    executable,
    ignoredSignals,
    dialect,
    pid: os.getpid(),
    startTime: os.now(),
    interactive: request.interactive || (inputMode === "stdin" && os.isatty(0) && os.isatty(2)),
    inputMode,
    parameters: operands.slice(inputMode === "stdin" ? 0 : hasCommand ? 2 : 1),
    home: environment.findLast((entry) => entry.startsWith("HOME="))?.slice("HOME=".length),
    foreignEnvironment: [],
  };
}

function configure(shell: Shell, request: Request): void {
  const { operands, hasCommand } = request;
  const { inputMode, argv, parameters } = shell.launch;
  shell.state.scriptName.set(
    (inputMode === "stdin" || request.action === "serve" ? undefined : operands[hasCommand ? 1 : 0]) ?? argv[0] ?? "",
  );
  shell.stack.positionals.replace(parameters);
  shell.state.storeOption("login_shell", request.login);
  shell.state.storeOption("restricted_shell", request.restricted);

  const privileged = request.options.findLast(([option]) => option === "privileged")?.[1] === true;
  const { uid, euid, gid, egid } = os.ids();
  const elevated = uid !== euid || gid !== egid;
  if (elevated && !privileged) os.dropPrivileges();
  initialiseSignals(shell);
  initialiseVariables(shell, shell.launch.environment, !elevated && !privileged && !request.restricted);
  if (elevated)
    for (const variable of ["ENV", "BASH_ENV"])
      shell.state.variables.clear(shell.state.variables.slot(variable).global);
  if (hasCommand) shell.state.variables.set("BASH_EXECUTION_STRING", operands[0]);

  for (const option of shell.launch.dialect.options) setOption(shell, option, true);
  if (shell.launch.dialect.explainsOnTerminal && os.isatty(2)) shell.state.storeOption("explain", true);
  if (shell.launch.interactive) prepareInteractive(shell, request);
  else for (const prompt of ["PS1", "PS2"]) shell.state.variables.clear(shell.state.variables.slot(prompt).global);
  for (const [option, on] of request.options) setOption(shell, option, on);
}

function openInput(shell: Shell, { operands: [first = ""] }: Request): Input {
  if (shell.launch.inputMode === "string") return new TextInput({ name: "", text: first, firstLine: 1, label: "-c" });
  return shell.launch.inputMode === "file" ? openScript(shell, first) : standardInput(shell);
}

function run(shell: Shell, request: Request): number {
  const { action } = request;
  if (action === "serve") return serve(shell, request.operands.length > 0);
  if (shell.launch.interactive && shell.launch.inputMode === "stdin") return runSession(shell);
  const input = openInput(shell, request);
  if (shell.launch.inputMode === "file" && shell.launch.interactive && shell.state.options.history)
    shell.services.interactive().startHistory();
  if (action === "dump-strings" || action === "dump-po-strings" || action === "pretty-print") {
    return listScript(shell, input, action);
  }
  // The EXIT trap runs after the last line, and still belongs to the script.
  shell.stack.source = input.source;
  // One picture shows all the commands that were read while the option was on.
  const drawn: Command[] = [];
  shell.processes.onEnding.push(() => {
    if (drawn.length > 0) shell.services.drawTree(drawn.splice(0));
  });
  return runInput(shell, input, {
    main: true,
    last: shell.launch.inputMode === "string" && !shell.launch.interactive,
    onCommand(list): void {
      if (shell.state.options.ast_print) drawn.push(list);
    },
  });
}
