/** `read`: its options, the terminal, and the assignments. A loop's arguments are parsed only once. */
import { catchingFatalSignals } from "../../exec/signals/terminal-guard.ts";
import { assignArray, assignReference, assignSlot, resolveReference } from "../../expand/assign.ts";
import { currentIfs } from "../../expand/ifs.ts";
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { byCharacter, getModes, setModes, withoutEcho } from "../../os/terminal.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, FAILURE, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import type { Slot } from "../../state/slot.ts";
import { isName } from "../../syntax/names.ts";
import { invalidIdentifier, parseArguments } from "../arguments.ts";
import { invalidNumber, parseCount, parseDelimiter, parseDescriptor, requireOpen } from "../operands.ts";
import { DescriptorSource, readLine, TextSource, TIMED_OUT, type Line, type LineRequest } from "./line-reader.ts";
import { LineSplitter } from "./line-splitter.ts";

interface Request extends LineRequest {
  /** A plain name is already a slot; anything else is checked when its turn comes. */
  readonly targets: readonly (Slot | Bytes)[];
  readonly array: Bytes | undefined;
  readonly splits: boolean;
  readonly checksDescriptor: boolean;
  readonly seconds: number | undefined;
  readonly defaultTimeout: Slot;
  /** Undefined if it makes no difference whether the input is a terminal. */
  readonly terminal: TerminalRequest | undefined;
}

interface TerminalRequest {
  readonly prompt: Bytes;
  readonly silent: boolean;
  readonly edits: boolean;
  readonly completesCommands: boolean;
  readonly initial: Bytes;
}

export const read: Builtin = {
  name: "read",
  usage:
    "read [-ers] [-a array] [-d delim] [-i text] [-n nchars] [-N nchars] [-p prompt] [-t timeout] [-u fd] [name ...]",
  newerUsage:
    "read [-Eers] [-a array] [-d delim] [-i text] [-n nchars] [-N nchars] [-p prompt] [-t timeout] [-u fd] [name ...]",
  run: (shell, args) => perform(shell, parseRequest(shell, args)),
  specialise(shell, operands) {
    const args = operands.flatMap(({ constant }) => constant ?? []);
    const request = args.length === operands.length ? parseQuietly(shell, args) : undefined;
    return request && (() => perform(shell, request));
  },
};

/** The general form reports what is wrong. */
function parseQuietly(shell: Shell, args: Bytes[]): Request | undefined {
  try {
    return parseRequest(shell, args);
  } catch (error) {
    if (error instanceof BuiltinError) return undefined;
    throw error;
  }
}

function parseRequest(shell: Shell, args: Bytes[]): Request {
  const given = parseArguments(args, `${shell.launch.dialect.newer ? "E" : ""}ersa:d:i:n:N:p:t:u:`);
  const timeout = given.value("t");
  const seconds = timeout === undefined ? undefined : parseSeconds(timeout);
  if (timeout !== undefined && seconds === undefined)
    throw new BuiltinError(`${timeout}: invalid timeout specification`);
  const count = given.value(given.last("nN") ?? "n");
  const exact = given.has("N");
  const array = given.value("a");
  const names = given.operands.length > 0 ? given.operands : ["REPLY"];
  return {
    fd: parseDescriptor(given.value("u")),
    delimiter: exact ? "" : parseDelimiter(given.value("d")),
    raw: given.has("r"),
    limit: count === undefined ? Infinity : parseCount(count, invalidNumber(count)),
    targets: names.map((name) => (isName(name) ? shell.state.variables.slot(name) : name)),
    array,
    splits: !exact && (given.operands.length > 0 || array !== undefined),
    checksDescriptor: given.has("u"),
    seconds,
    defaultTimeout: shell.state.variables.slot("TMOUT"),
    terminal:
      given.last("pseEdnN") === undefined
        ? undefined
        : {
            prompt: given.value("p") ?? "",
            silent: given.has("s"),
            edits: given.has("e") || given.has("E"),
            completesCommands: given.has("E"),
            initial: given.value("i") ?? "",
          },
  };
}

function parseSeconds(text: Bytes): number | undefined {
  return /^(\+?\d*\.?\d*|-0*\.?0*)$/.test(text) ? Math.abs(Number(text)) || 0 : undefined;
}

function perform(shell: Shell, request: Request): number {
  const { fd } = request;
  if (request.checksDescriptor) requireOpen(shell, fd);
  if (request.seconds === 0) {
    const ready = shell.descriptors.isOpen(fd) && os.waitReadable(shell.services.placement.beforeRead(fd), 0) > 0;
    return ready ? SUCCESS : FAILURE;
  }
  const first = request.targets[0];
  if (typeof first === "string" && !resolveReference(shell, first)) throw new BuiltinError(invalidIdentifier(first));

  const line = readOwnDocument(shell, request) ?? readDescriptor(shell, request);
  return assign(shell, request, line) ? line.status : FAILURE;
}

/** Nobody else has had the pipe of `read <<<text`, so where its line ends is known, and it can be taken in one go. */
function readOwnDocument(shell: Shell, request: Request): Line | undefined {
  const {
    descriptors,
    now: { command },
  } = shell;
  const document = descriptors.lastDocument;
  if (document === undefined) return undefined;
  descriptors.lastDocument = undefined;
  if (request.fd !== 0 || command.kind !== "SimpleCommand" || command.redirects.at(-1) !== document.node)
    return undefined;
  const source = new TextSource(document.text, FAILURE);
  const line = readLine(shell, source, request);
  os.read(descriptors.resolve(0), document.text.length - source.text.length);
  return line;
}

function readDescriptor(shell: Shell, request: Request): Line {
  const { fd, terminal } = request;
  const seconds = request.seconds ?? defaultSeconds(shell, request.defaultTimeout);
  const deadline = seconds ? os.now() + seconds * 1e6 : undefined;
  return terminal !== undefined && os.isatty(shell.services.placement.beforeRead(fd))
    ? catchingFatalSignals(shell, () => readTerminal(shell, request, terminal, deadline))
    : readLine(shell, new DescriptorSource(shell, fd, deadline), request);
}

function defaultSeconds(shell: Shell, timeout: Slot): number | undefined {
  return timeout.variable.value === undefined ? undefined : parseSeconds(shell.state.variables.get(timeout.name) ?? "");
}

function readTerminal(shell: Shell, request: Request, terminal: TerminalRequest, deadline: number | undefined): Line {
  const { fd, delimiter, limit } = request;
  const saved = getModes(fd);
  if (saved !== undefined) {
    const immediate = !terminal.edits && (limit !== Infinity || delimiter !== "\n");
    const modes = immediate ? byCharacter(saved) : saved;
    setModes(fd, terminal.silent ? withoutEcho(modes) : modes);
  }
  try {
    if (terminal.edits) {
      const { prompt, initial, completesCommands } = terminal;
      const edited = shell.services
        .interactive()
        .editLine({ fd, prompt, initial, delimiter, limit, deadline, completesCommands });
      const text = edited === undefined ? "" : edited.timedOut ? edited.text : edited.text + delimiter;
      return readLine(shell, new TextSource(text, edited?.timedOut ? TIMED_OUT : FAILURE), request);
    }
    shell.write(2, terminal.prompt);
    return readLine(shell, new DescriptorSource(shell, fd, deadline), request);
  } finally {
    if (saved !== undefined) setModes(fd, saved);
  }
}

function assign(shell: Shell, { targets, array, splits }: Request, line: Line): boolean {
  const ifs = currentIfs(shell);
  const splitter = splits && ifs.text !== "" ? new LineSplitter(line, ifs) : undefined;
  if (array !== undefined) {
    if (!isName(array)) throw new BuiltinError(invalidIdentifier(array));
    return assignArray(shell, array, splitter?.fields() ?? (line.text === "" ? [] : [line.text]));
  }
  for (let index = 0; index < targets.length; index++) {
    const target = targets[index] ?? "";
    let value = index === 0 ? line.text : "";
    if (splitter !== undefined) value = index === targets.length - 1 ? splitter.rest() : splitter.field();
    if (!(typeof target === "string" ? assignReference(shell, target, value) : assignSlot(shell, target, value))) {
      return false;
    }
  }
  return true;
}
