/**
 * The shell's view of its descriptors: those that it holds for itself, out of a script's way, and the
 * stack from which redirections are undone.
 */
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { EBADF, FD_CLOEXEC, F_DUPFD_CLOEXEC, F_GETFD, F_SETFD } from "../os/constants.ts";
import { ReadAhead } from "./read-ahead.ts";

/** Above the numbers that scripts pick, `exec 200>lock` included. */
const PRIVATE_BASE = 256;
/** 0 to 9 are the script's whatever the limit on open files. */
export const FIRST_UNNUMBERED = 10;

const STEPS_BETWEEN_FLUSHES = 4096;

/** A descriptor of the shell's own. Its number changes if a script asks for it. */
export interface Held {
  fd: number;
}

/** Standard output gathered in memory, by a command substitution that runs in place. */
export interface Capture {
  text: Bytes;
  /** In a child: a real pipe has taken its place. */
  piped: boolean;
}

interface Saved {
  fd: number;
  /** Undefined if `fd` was closed. */
  copy: Held | undefined;
  closeOnExec: boolean;
  capture: Capture | undefined;
}

export class Descriptors {
  readonly input = new ReadAhead();
  /** Where descriptor 1 leads in place of the real one. */
  capture: Capture | undefined = undefined;
  /** Where the running builtin prints. */
  output = 1;
  /** The text of a here-document that the running `read` takes in place of its standard input. */
  hereText: Bytes | undefined = undefined;
  private readonly held: Held[] = [];
  private readonly saved: Saved[] = [];
  private base = PRIVATE_BASE;
  private stepsToFlush = STEPS_BETWEEN_FLUSHES;

  /** Call for each round and each call, so that gathered output never waits for long on a computation. */
  step(): void {
    if (--this.stepsToFlush > 0) return;
    this.stepsToFlush = STEPS_BETWEEN_FLUSHES;
    os.flush();
  }

  /** A private copy of `fd`, or minus an errno. */
  hold(fd: number): Held | number {
    const copy = this.copyOutOfTheWay(fd);
    if (copy < 0) return copy;
    const held = { fd: copy };
    this.held.push(held);
    return held;
  }

  /** Takes over a close-on-exec `fd`, moving it out of the way if there is room. */
  adopt(fd: number): Held {
    const held = { fd };
    this.held.push(held);
    this.move(held);
    return held;
  }

  release(held: Held): void {
    const index = this.held.lastIndexOf(held);
    if (index < 0) return;
    if (index === this.held.length - 1) this.held.pop();
    else this.held.splice(index, 1);
    this.close(held.fd);
  }

  releaseAll(): void {
    for (const { fd } of this.held.splice(0)) this.close(fd);
  }

  isPrivate(fd: number): boolean {
    return this.holder(fd) !== undefined;
  }

  close(fd: number): void {
    this.input.release(fd);
    os.close(fd);
  }

  /** The height of the undo stack, for `restore`. */
  get mark(): number {
    return this.saved.length;
  }

  /** Call before `fd` is replaced or closed. Gives 0, or minus an errno. */
  prepare(fd: number, undoable: boolean): number {
    this.input.release(fd);
    const holder = fd > 2 ? this.holder(fd) : undefined;
    const moved = holder ? this.move(holder) : 0;
    if (moved < 0) return moved;
    if (undoable) {
      const copy = this.hold(fd);
      if (typeof copy === "number" && copy !== -EBADF) return copy;
      const open = typeof copy !== "number";
      const closeOnExec = open && fd > 2 && os.fcntl(fd, F_GETFD, 0) === FD_CLOEXEC;
      this.saved.push({ fd, copy: open ? copy : undefined, closeOnExec, capture: this.capture });
    }
    if (fd === 1) this.capture = undefined;
    return 0;
  }

  /** Makes `fd` a copy of `source` until `restore`. */
  redirect(fd: number, source: number): number {
    const prepared = this.prepare(fd, true);
    return prepared < 0 ? prepared : os.dup2(source, fd);
  }

  closeOnRestore(fd: number): void {
    this.saved.push({ fd, copy: undefined, closeOnExec: false, capture: undefined });
  }

  restore(mark: number): void {
    while (this.saved.length > mark) {
      const { fd, copy, closeOnExec, capture } = this.saved.pop() as Saved;
      this.prepare(fd, false);
      if (fd === 1) this.capture = capture;
      if (copy === undefined) {
        os.close(fd);
        continue;
      }
      os.dup2(copy.fd, fd);
      if (closeOnExec) os.fcntl(fd, F_SETFD, FD_CLOEXEC);
      this.release(copy);
    }
  }

  /** Makes the redirections since `mark` permanent. */
  keep(mark: number): void {
    for (const { copy } of this.saved.splice(mark)) if (copy) this.release(copy);
  }

  /** In a new process: closes the copies that would undo redirections below `mark`, lest they hold a pipe open. */
  forget(mark: number): void {
    for (const entry of this.saved.slice(0, mark)) {
      if (entry.copy) this.release(entry.copy);
      entry.copy = undefined;
    }
  }

  /** Makes `fd` the standard output that `capture` has stood for since `mark`, beneath any later redirection. */
  materialise(capture: Capture, fd: number, mark: number): void {
    capture.piped = true;
    const entry = this.saved.slice(mark).find((saved) => saved.fd === 1);
    if (entry === undefined) {
      if (this.capture === capture) this.capture = undefined;
      os.dup2(fd, 1);
      return;
    }
    if (entry.copy) this.release(entry.copy);
    const copy = this.hold(fd);
    entry.copy = typeof copy === "number" ? undefined : copy;
    if (entry.capture === capture) entry.capture = undefined;
  }

  private holder(fd: number): Held | undefined {
    return this.held.find((held) => held.fd === fd);
  }

  private move(held: Held): number {
    const copy = this.copyOutOfTheWay(held.fd);
    if (copy < 0) return copy;
    this.close(held.fd);
    held.fd = copy;
    return 0;
  }

  private copyOutOfTheWay(fd: number): number {
    const copy = os.fcntl(fd, F_DUPFD_CLOEXEC, this.base);
    if (copy >= 0 || copy === -EBADF || this.base === FIRST_UNNUMBERED) return copy;
    this.base = FIRST_UNNUMBERED;
    return this.copyOutOfTheWay(fd);
  }
}
