/** The standard descriptors of a script that the Node library runs. */
import { anonymousFile } from "../exec/redirection/here-document.ts";
import { openPipe } from "../exec/subshells/promotion.ts";
import { OWN_DESCRIPTORS, type Request } from "../library/protocol.ts";
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { EINTR, O_CLOEXEC, O_RDONLY, SEEK_SET, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP } from "../os/constants.ts";
import { namesIn } from "../os/files.ts";
import * as tty from "../os/terminal.ts";
import { CommandAborted, FAILURE } from "../state/flow.ts";
import type { Held } from "../state/private-descriptors.ts";
import type { Shell } from "../state/shell.ts";

export const BLOCK_BYTES = 1 << 16;
const [ROWS, COLUMNS] = [24, 80];
const END_OF_INPUT_MILLISECONDS = 20;
/** A relay outlives the script, to pass on the last that it wrote. */
const SURVIVED = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP];

export type Pipe = [read: Held, write: Held];

export function refuse(shell: Shell, subject: Bytes, failure: number): never {
  shell.write(2, `${shell.errorPrefix(0)}${subject}: ${os.strerror(-failure)}\n`);
  throw new CommandAborted(FAILURE);
}

/** Copies `count` bytes, which start with `first`, into a file. They are all taken from `source` even if that fails. */
export function spool(shell: Shell, source: number, first: Bytes, count: number): number {
  const file = anonymousFile(shell);
  let result = file < 0 ? file : os.write(file, first);
  for (let left = count - first.length; left > 0;) {
    const block = os.read(source, Math.min(left, BLOCK_BYTES));
    if (block === -EINTR) continue;
    if (typeof block === "number" || block === "") break;
    result ||= os.write(file, block);
    left -= block.length;
  }
  result ||= os.seek(file, 0, SEEK_SET);
  if (result < 0 && file >= 0) os.close(file);
  return result || file;
}

/** Runs `work` in a process that keeps only the descriptors in `kept`, and that the script knows nothing of. */
function startRelay(shell: Shell, kept: readonly number[], ignoredSignals: number[], work: () => void): void {
  const pid = os.fork({ group: -1, terminal: -1, defaultSignals: [], ignoredSignals });
  if (pid < 0) refuse(shell, "fork", pid);
  if (pid > 0) return;
  for (const fd of namesIn("/proc/self/fd").map(Number)) if (!kept.includes(fd)) os.close(fd);
  work();
  os.exit(0);
}

function copyAll(source: number, targets: readonly number[]): void {
  for (let block; typeof (block = os.read(source, BLOCK_BYTES)) === "string" && block !== "";) {
    const [main = 0] = targets.map((target) => os.write(target, block));
    if (main < 0) return;
  }
}

/** An end of input lasts for one read on a terminal, so it is typed again whenever a line could be read. */
function typeInput(master: number, slave: number): void {
  copyAll(0, [master]);
  for (let modes; (modes = tty.getModes(slave)) !== undefined; os.waitReadable(-1, END_OF_INPUT_MILLISECONDS))
    if (tty.readsLines(modes) && os.waitReadable(slave, 0) === 0)
      os.write(master, tty.specialCharacter(modes, "endOfFile") ?? "");
}

/** Puts a terminal between the script and its standard input and output. */
function interposeTerminal(shell: Shell): void {
  const ends = os.openTerminal(ROWS, COLUMNS);
  if (typeof ends === "number") refuse(shell, "cannot open a terminal", ends);
  const [master, slave] = ends;
  const modes = tty.getModes(slave);
  if (modes) tty.setModes(slave, tty.captureModes(modes));
  startRelay(shell, [master, 1], SURVIVED, () => copyAll(master, [1]));
  // The hang-up at the script's end is what ends this one.
  startRelay(shell, [master, slave, 0], [SIGINT, SIGQUIT, SIGTSTP], () => typeInput(master, slave));
  for (const fd of [0, 1, 2]) shell.descriptors.copy(fd, slave, true);
  os.close(master);
  os.close(slave);
}

/** A blocking call gives sockets, which no program could open as `/dev/stdout`; so pipes go between. */
export function connectOwn(shell: Shell, { stdio }: Request): void {
  const { descriptors } = shell;
  for (const fd of [0, 1, 2]) {
    if (stdio === "inherit") descriptors.copy(fd, OWN_DESCRIPTORS + fd, true);
    else if (fd > 0) {
      const [read, write] = openPipe(shell);
      const targets = stdio === "tee" ? [fd, OWN_DESCRIPTORS + fd] : [fd];
      startRelay(shell, [read.fd, ...targets], SURVIVED, () => copyAll(read.fd, targets));
      descriptors.copy(fd, write.fd, true);
      descriptors.release(read);
      descriptors.release(write);
    }
  }
  for (const fd of [0, 1, 2]) descriptors.close(OWN_DESCRIPTORS + fd, true);
}

/** `pipes` are those for output, errors and input, if there are any. `file` holds the input, or is minus an errno. */
export function connect(shell: Shell, request: Request, pipes: readonly Pipe[], file: number | undefined): void {
  const { descriptors } = shell;
  const { input, stdio, final } = request;
  pipes.forEach(([read, write], index) => {
    if (index < 2 && stdio !== "inherit") descriptors.copy(index + 1, write.fd, final);
    if (index === 2 && input === "stream") descriptors.copy(0, read.fd, final);
    descriptors.release(read);
    descriptors.release(write);
  });
  const fd =
    file ?? (input === undefined && stdio !== "inherit" ? os.open("/dev/null", O_RDONLY | O_CLOEXEC, 0) : undefined);
  if (fd !== undefined) {
    if (fd < 0) refuse(shell, "standard input", fd);
    descriptors.copy(0, fd, final);
    os.close(fd);
  }
  if (request.tty) interposeTerminal(shell);
}
