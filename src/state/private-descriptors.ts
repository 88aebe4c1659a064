/** The descriptors that the shell holds for itself. They are close-on-exec, and lie out of a script's way. */

import { os } from "../os/addon.ts";
import { EBADF, F_DUPFD_CLOEXEC } from "../os/constants.ts";

/** Above the numbers that scripts pick, `exec 200>lock` included. */
export const PRIVATE_BASE = 256;
/** 0 to 9 are the script's, unless the limit on open files leaves nothing else. */
export const FIRST_UNNUMBERED = 10;
export const FIRST_NON_STANDARD = 3;

export interface Held {
  /** It changes if a script asks for the number, and is -1 once released. */
  fd: number;
  /** When it was taken, or `INHERITED`. */
  readonly serial: number;
}

const INHERITED = Infinity;

export class PrivateDescriptors {
  /** The number that the next one will get. */
  serial = 0;
  /** One of them has found no room from `PRIVATE_BASE` up. */
  cramped = false;
  private held: Held[] = [];

  /** A private copy of `fd`, or minus an errno. */
  hold(fd: number): Held | number {
    const copy = this.copyOutOfTheWay(fd, true);
    return copy < 0 ? copy : this.register(copy, false);
  }

  /** Takes over a close-on-exec `fd`, moving it if there is room. Forked subshells close it, unless `inherited`. */
  adopt(fd: number, inherited = false): Held {
    const held = this.register(fd, inherited);
    this.move(held, fd < FIRST_NON_STANDARD);
    return held;
  }

  release(held: Held): void {
    const index = this.held.lastIndexOf(held);
    if (index < 0) return;
    if (index === this.held.length - 1) this.held.pop();
    else this.held.splice(index, 1);
    os.close(held.fd);
    held.fd = -1;
  }

  /** In a subshell's new process: closes what was taken before the subshell began, lest it hold a pipe open. */
  releaseBefore(serial: number): void {
    for (const held of this.held.filter((candidate) => candidate.serial < serial)) this.release(held);
  }

  releaseAll(): void {
    for (const held of this.held.slice()) this.release(held);
  }

  isPrivate(fd: number): boolean {
    return this.holder(fd) !== undefined;
  }

  /** The changes that close them all in a child. */
  protected closings(): number[] {
    return this.held.flatMap(({ fd }) => [fd, -1]);
  }

  /** Frees the number for a script. Gives 0, or minus an errno. */
  protected vacate(fd: number): number {
    const holder = this.holder(fd);
    return holder ? this.move(holder, true) : 0;
  }

  private register(fd: number, inherited: boolean): Held {
    const held = { fd, serial: inherited ? INHERITED : this.serial++ };
    this.held.push(held);
    return held;
  }

  private holder(fd: number): Held | undefined {
    for (const held of this.held) if (held.fd === fd) return held;
    return undefined;
  }

  private move(held: Held, anywhere: boolean): number {
    const copy = this.copyOutOfTheWay(held.fd, anywhere);
    if (copy < 0) return copy;
    os.close(held.fd);
    held.fd = copy;
    return 0;
  }

  private copyOutOfTheWay(fd: number, anywhere: boolean): number {
    let copy = os.fcntl(fd, F_DUPFD_CLOEXEC, PRIVATE_BASE);
    if (copy >= 0 || copy === -EBADF) return copy;
    this.cramped = true;
    copy = os.fcntl(fd, F_DUPFD_CLOEXEC, FIRST_UNNUMBERED);
    return copy >= 0 || !anywhere ? copy : os.fcntl(fd, F_DUPFD_CLOEXEC, FIRST_NON_STANDARD);
  }
}
