/**
 * `--serve`: the shell's side of the Node library. Each call gets new pipes, so that what one call leaves running
 * cannot write into the next. Node cannot make pipes, so it opens ours through /proc.
 */
import { Checkpoint } from "../exec/checkpoint.ts";
import { reportFault } from "../exec/faults.ts";
import { TextInput } from "../exec/input/input.ts";
import { runInput, type ReadOptions } from "../exec/input/script.ts";
import { setDisposition, setOwnDisposition, updateDisposition } from "../exec/signals/dispositions.ts";
import { openPipe } from "../exec/subshells/promotion.ts";
import { placeIn } from "../inspect/excerpt.ts";
import {
  CANCEL_SIGNAL,
  CONTROL_DESCRIPTOR,
  LIFELINE_DESCRIPTOR,
  type CommandPlace,
  type Reader,
  type Reply,
  type Request,
} from "../library/protocol.ts";
import { Disposition, os } from "../os/addon.ts";
import {
  EINTR,
  F_DUPFD_CLOEXEC,
  O_CLOEXEC,
  O_DIRECTORY,
  O_PATH,
  SIGPIPE,
  SIGRTMAX,
  SIGRTMIN,
} from "../os/constants.ts";
import { CommandAborted, FatalSignal, MISUSE, ShellExit, SIGNALLED, SUCCESS, type Unwinding } from "../state/flow.ts";
import { setOption } from "../state/option-effects.ts";
import { placeAt } from "../state/position.ts";
import { FIRST_UNNUMBERED, type Held } from "../state/private-descriptors.ts";
import type { Shell } from "../state/shell.ts";
import { EXPORTED, READONLY } from "../state/slot.ts";
import { IndexedArray } from "../state/values.ts";
import type { List, Located } from "../syntax/tree.ts";
import { walk } from "../syntax/walk.ts";
import { BLOCK_BYTES, connect, connectOwn, refuse, spool } from "./serve-streams.ts";

const STRICT_OPTIONS = ["errexit", "nounset", "pipefail"] as const;
const LIFELINE_MILLISECONDS = 1000;

/** `once` is for a blocking call. */
export function serve(shell: Shell, once: boolean): number {
  const control = takeOver(shell, CONTROL_DESCRIPTOR);
  if (once) os.dup2(1, LIFELINE_DESCRIPTOR);
  const lifeline = takeOver(shell, LIFELINE_DESCRIPTOR);
  const processes = os.getpgid(0) === shell.launch.pid ? -shell.launch.pid : shell.launch.pid;
  shell.processes.serving = true;
  os.watchLifeline(lifeline.fd, processes, 1);
  // Node takes a death by a real-time signal for success, unless it is told.
  for (let signal = SIGRTMIN; signal <= SIGRTMAX; signal++) setOwnDisposition(shell, signal, Disposition.Catch);

  let place: CommandPlace | undefined;
  let line: List | undefined;
  const onCommand = (list: List): void => {
    line = list;
  };
  const reply = (pipes: Reply["pipes"], signal = 0): void => {
    const background = [...shell.jobs.children.keys()];
    tell(shell, control, { status: shell.now.status, signal, place, pipes, background });
  };
  for (;;) {
    const pipes = once ? [] : [openPipe(shell), openPipe(shell), openPipe(shell)];
    if (!once) reply(pipes.map(([read]) => read.fd) as Reply["pipes"]);
    const checkpoint = new Checkpoint(shell);
    const { mark } = shell.descriptors;
    const received = receive(shell, once ? 0 : control.fd);
    // Node has gone. Its lifeline closes a moment later, and that ends what the calls have left running.
    if (received === undefined) os.waitReadable(lifeline.fd, LIFELINE_MILLISECONDS);
    if (!received) return SUCCESS;
    const { request, file } = received;
    try {
      if (!request.final) shell.processes.onReader ??= reportReaders(shell, control);
      if (once) connectOwn(shell, request);
      connect(shell, request, pipes, file);
      run(shell, request, { onCommand });
    } catch (error) {
      // Only `exit` and signals end an open shell. What would end a script, such as `set -e`, ends the call.
      const exits = error instanceof ShellExit && (request.final || shell.stack.builtinName === "exit");
      const dies = error instanceof FatalSignal && (request.final || error.signal !== CANCEL_SIGNAL);
      if (exits || dies) throw endWith(error);
      shell.now.status = statusAfter(shell, error);
    }
    if (request.final) throw endWith(new ShellExit(shell.now.status));
    place = shell.now.status === SUCCESS ? undefined : placeOfFailure(shell, line);
    checkpoint.restore();
    shell.descriptors.restore(mark);
    if (!request.keepsValues)
      for (const [name] of request.values) shell.state.variables.clear(shell.state.variables.slot(name).global);
  }

  /** From here on the EXIT trap is left to finish, and what the script leaves behind may be a daemon. */
  function endWith(cause: Unwinding): Unwinding {
    os.watchLifeline(lifeline.fd, processes, 0);
    place = placeOfFailure(shell, line);
    reply(undefined, cause instanceof FatalSignal ? cause.signal : 0);
    return cause;
  }
}

function tell(shell: Shell, control: Held, message: Reply | Reader): void {
  // A write to a Node that has gone would end the shell before its EXIT trap.
  setDisposition(shell, SIGPIPE, Disposition.Ignore);
  os.write(control.fd, JSON.stringify(message) + "\n");
  updateDisposition(shell, SIGPIPE);
}

/** Subshells start readers too, so they keep a way to the library. */
function reportReaders(shell: Shell, control: Held): (pid: number, fd: number) => void {
  const copy = shell.descriptors.adopt(os.fcntl(control.fd, F_DUPFD_CLOEXEC, FIRST_UNNUMBERED), true);
  return (pid, fd) => tell(shell, copy, [pid, String(os.readlink(`/proc/self/fd/${fd}`))]);
}

/** Null if the library closes the shell, undefined if it has gone. `file` holds the input that came with the request. */
function receive(shell: Shell, fd: number): { request: Request; file: number | undefined } | null | undefined {
  for (let text = ""; ;) {
    const block = os.read(fd, BLOCK_BYTES);
    // A call may end just as it is cancelled, and the signal must not hit the next one.
    os.signals[CANCEL_SIGNAL] = 0;
    if (block === -EINTR) {
      shell.services.executor.handleSignals();
      continue;
    }
    if (typeof block === "number" || block === "") return undefined;
    const end = block.indexOf("\n");
    text += end < 0 ? block : block.slice(0, end);
    if (end < 0) continue;
    const request = JSON.parse(text) as Request | null;
    if (request === null) return null;
    const { input } = request;
    return { request, file: typeof input === "number" ? spool(shell, fd, block.slice(end + 1), input) : undefined };
  }
}

function takeOver(shell: Shell, fd: number): Held {
  const held = shell.descriptors.hold(fd);
  if (typeof held === "number") {
    shell.write(2, `${shell.errorPrefix(0)}--serve is for the Node library, which passes descriptors 3 and 4\n`);
    throw new ShellExit(MISUSE);
  }
  os.close(fd);
  return held;
}

/** Runs a script with the folder and variables that are its alone. */
function run(shell: Shell, { script, values, cwd, env, strict, final }: Request, options: ReadOptions): void {
  const { variables, directory } = shell.state;
  for (const [name, value] of values)
    variables.set(name, typeof value === "string" ? value : new IndexedArray(value), READONLY);
  const outerPath = directory.path;
  // A handle leads back even if the folder has been renamed.
  const opened = cwd === undefined ? -1 : os.open(".", O_PATH | O_DIRECTORY | O_CLOEXEC, 0);
  const outerDirectory = opened < 0 ? undefined : shell.descriptors.adopt(opened);
  const outerSlots = [...env.map(([name]) => name), ...(cwd === undefined ? [] : ["PWD", "OLDPWD"])].map((name) => {
    const slot = variables.slot(name);
    return { slot, saved: slot.save() };
  });
  const lenient = strict ? STRICT_OPTIONS.filter((option) => !shell.state.options[option]) : [];
  for (const option of lenient) setOption(shell, option, true);
  try {
    if (cwd !== undefined) {
      const result = directory.enter(cwd);
      if (result < 0) refuse(shell, cwd, result);
      variables.set("PWD", directory.path);
    }
    for (const [name, value] of env) {
      if (value === null) variables.clear(variables.slot(name).global);
      else variables.set(name, value, EXPORTED);
    }
    // `runInput` would put the outer source back, and the place of a failure is looked up in this one.
    shell.stack.source = { name: "", text: script, firstLine: 1, label: undefined };
    shell.now.command = placeAt(0);
    const status = runInput(shell, new TextInput(shell.stack.source), options);
    if (status >= 0) shell.now.status = status;
  } finally {
    if (!final) for (const option of lenient) setOption(shell, option, false);
    for (const { slot, saved } of outerSlots) slot.restore(saved);
    if (cwd !== undefined) {
      const result = outerDirectory ? os.fchdir(outerDirectory.fd) : os.chdir(outerPath ?? ".");
      if (outerDirectory) shell.descriptors.release(outerDirectory);
      if (result === 0) directory.path = outerPath;
    }
  }
}

function statusAfter(shell: Shell, error: unknown): number {
  if (error instanceof FatalSignal) return SIGNALLED + error.signal;
  return error instanceof ShellExit || error instanceof CommandAborted ? error.status : reportFault(shell, error);
}

/** Under `pipefail` the stage that failed need not be the last, which is all that `shell.now.command` shows. */
function failedCommand(shell: Shell, line: List | undefined): Located {
  const { command, pipeStatus, status } = shell.now;
  if (typeof pipeStatus === "number" || pipeStatus.at(-1) === status || line === undefined) return command;
  let failed: Located = command;
  walk(line, (node) => {
    if (node.kind !== "Pipeline" || node.commands.at(-1) !== command) return;
    failed = node.commands[pipeStatus.lastIndexOf(status)] ?? node;
  });
  return failed;
}

function placeOfFailure(shell: Shell, line: List | undefined): CommandPlace | undefined {
  const { source } = shell.stack;
  const { start, end } = failedCommand(shell, line);
  if (end <= start || start >= source.text.length) return undefined;
  const place = placeIn(source, start);
  const before = place.text.slice(0, place.column);
  return { file: source.name, line: place.line, before, command: source.text.slice(start, end) };
}
