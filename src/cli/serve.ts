/**
 * `--serve`: the shell's side of the Node library. Each call gets new pipes, so that what one call leaves running
 * cannot write into the next. Node cannot make pipes, so it opens ours through /proc.
 */
import { Checkpoint } from "../exec/checkpoint.ts";
import { reportFault } from "../exec/faults.ts";
import { TextInput } from "../exec/input/input.ts";
import { runInput, type ReadOptions } from "../exec/input/script.ts";
import { anonymousFile } from "../exec/redirection/here-document.ts";
import { setOwnDisposition } from "../exec/signals/dispositions.ts";
import { openPipe } from "../exec/subshells/promotion.ts";
import { placeIn } from "../inspect/excerpt.ts";
import {
  CANCEL_SIGNAL,
  CONTROL_DESCRIPTOR,
  LIFELINE_DESCRIPTOR,
  type CommandPlace,
  type Reply,
  type Request,
} from "../library/protocol.ts";
import { Disposition, os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import {
  EINTR,
  F_SETFL,
  O_CLOEXEC,
  O_DIRECTORY,
  O_PATH,
  O_RDONLY,
  SEEK_SET,
  SIGKILL,
  SIGTERM,
} from "../os/constants.ts";
import {
  CommandAborted,
  FAILURE,
  FatalSignal,
  MISUSE,
  SIGNALLED,
  SUCCESS,
  ShellExit,
  type Unwinding,
} from "../state/flow.ts";
import { placeAt } from "../state/position.ts";
import type { Held } from "../state/private-descriptors.ts";
import type { Shell } from "../state/shell.ts";
import { EXPORTED, READONLY } from "../state/slot.ts";
import { IndexedArray } from "../state/values.ts";
import type { List, Located } from "../syntax/tree.ts";
import { walk } from "../syntax/walk.ts";

const F_SETOWN = 8;
const F_SETSIG = 10;
const O_ASYNC = 0o20000;
const BLOCK_BYTES = 1 << 16;

type Pipe = [read: Held, write: Held];

export function serve(shell: Shell): number {
  const control = takeOver(shell, CONTROL_DESCRIPTOR);
  const lifeline = takeOver(shell, LIFELINE_DESCRIPTOR);
  const processes = os.getpgid(0) === shell.launch.pid ? -shell.launch.pid : shell.launch.pid;
  os.fcntl(lifeline.fd, F_SETOWN, processes);
  os.fcntl(lifeline.fd, F_SETSIG, SIGKILL);
  os.fcntl(lifeline.fd, F_SETFL, O_ASYNC);
  setOwnDisposition(shell, CANCEL_SIGNAL, Disposition.Catch);

  let place: CommandPlace | undefined;
  let line: List | undefined;
  const onCommand = (list: List): void => {
    line = list;
  };
  const reply = (pipes: Reply["pipes"]): void => {
    const background = [...shell.jobs.children.keys()];
    os.write(control.fd, JSON.stringify({ status: shell.now.status, place, pipes, background } satisfies Reply) + "\n");
  };
  for (;;) {
    const pipes: [Pipe, Pipe] = [openPipe(shell), openPipe(shell)];
    reply([pipes[0][0].fd, pipes[1][0].fd]);
    const request = receive(shell, control);
    // Node has gone, and this came before the lifeline's signal.
    if (request === undefined) os.kill(processes, SIGKILL);
    if (!request) return SUCCESS;
    const checkpoint = new Checkpoint(shell);
    const { mark } = shell.descriptors;
    try {
      connect(shell, request, pipes);
      run(shell, request, { onCommand });
    } catch (error) {
      // Only `exit` and signals end an open shell. What would end a script, such as `set -e`, ends the call.
      const exits = error instanceof ShellExit && (request.final || shell.stack.builtinName === "exit");
      if (exits || (error instanceof FatalSignal && error.signal !== CANCEL_SIGNAL)) throw endWith(error);
      shell.now.status = statusAfter(shell, error);
    }
    if (request.final) throw endWith(new ShellExit(shell.now.status));
    place = shell.now.status === SUCCESS ? undefined : placeOfFailure(shell, line);
    checkpoint.restore();
    shell.descriptors.restore(mark);
    if (!request.keepsValues)
      for (const [name] of request.values) shell.state.variables.clear(shell.state.variables.slot(name).global);
  }

  /** A script that ends by itself may leave a daemon behind, so the lifeline is cut. */
  function endWith(cause: Unwinding): Unwinding {
    place = placeOfFailure(shell, line);
    reply(undefined);
    shell.processes.onEnding.push(() => os.fcntl(lifeline.fd, F_SETFL, 0));
    return cause;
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

/** Null if the library closes the shell; undefined at the end of the input. */
function receive(shell: Shell, control: Held): Request | null | undefined {
  let text = "";
  for (;;) {
    const block = os.read(control.fd, BLOCK_BYTES);
    // A call may end just as it is cancelled, and the signal must not hit the next one.
    os.signals[CANCEL_SIGNAL] = 0;
    if (block === -EINTR) shell.services.executor.handleSignals();
    else if (typeof block === "number" || block === "") return undefined;
    else if (block.endsWith("\n")) return JSON.parse(text + block) as Request | null;
    else text += block;
  }
}

function connect(shell: Shell, { input, inherits }: Request, pipes: readonly Pipe[]): void {
  const { descriptors } = shell;
  pipes.forEach(([read, write], index) => {
    if (!inherits) descriptors.copy(index + 1, write.fd, false);
    descriptors.release(read);
    descriptors.release(write);
  });
  if (inherits && input === undefined) return;
  const fd = input === undefined ? os.open("/dev/null", O_RDONLY | O_CLOEXEC, 0) : anonymousFile(shell);
  const failure = fd < 0 || input === undefined ? fd : Math.min(os.write(fd, input), os.seek(fd, 0, SEEK_SET));
  if (failure >= 0) descriptors.copy(0, fd, false);
  os.close(fd);
  if (failure < 0) refuse(shell, "standard input", failure);
}

function refuse(shell: Shell, subject: Bytes, failure: number): never {
  shell.write(2, `${shell.errorPrefix(0)}${subject}: ${os.strerror(-failure)}\n`);
  throw new CommandAborted(FAILURE);
}

/** Runs a script with the folder and variables that are its alone. */
function run(shell: Shell, { script, values, cwd, env }: Request, options: ReadOptions): void {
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
    for (const { slot, saved } of outerSlots) slot.restore(saved);
    if (cwd !== undefined) {
      const result = outerDirectory ? os.fchdir(outerDirectory.fd) : os.chdir(outerPath ?? ".");
      if (outerDirectory) shell.descriptors.release(outerDirectory);
      if (result === 0) directory.path = outerPath;
    }
  }
}

function statusAfter(shell: Shell, error: unknown): number {
  if (error instanceof FatalSignal) return SIGNALLED + SIGTERM;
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
