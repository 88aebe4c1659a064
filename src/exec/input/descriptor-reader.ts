/** Reads lines from a descriptor that others may share, for `read`, `select` and scripts on standard input. */

import { os, type Failure } from "../../os/addon.ts";
import { append } from "../../os/building.ts";
import type { Bytes } from "../../os/bytes.ts";
import { EAGAIN, EINTR, SIGCHLD } from "../../os/constants.ts";
import { Shell } from "../../state/shell.ts";

/** Between portions, an endless line such as that of /dev/zero can be interrupted or found too long. */
const PORTION = 65536;

/**
 * Takes input up to and including `delimiter` ("" for none), but at most `limit` bytes, and leaves the rest for
 * whoever reads next.
 */
export class DescriptorReader {
  constructor(
    protected readonly shell: Shell,
    /** Gives the kernel's descriptor. */
    private readonly locate: () => number,
  ) {}

  take(delimiter: Bytes, limit: number): Bytes {
    const code = delimiter === "" ? -1 : delimiter.charCodeAt(0);
    let text = "";
    while (text.length < limit) {
      // A child that has ended must not lie unreaped while the read waits.
      const signalled = os.signals[text === "" ? SIGCHLD : 0] !== 0;
      if (signalled && !this.survives(-EINTR)) break;
      const fd = this.locate();
      const ready = this.awaitInput(fd);
      if (ready === 0) break;
      const wanted = Math.min(ready, limit - text.length);
      const piece = ready < 0 ? "" : os.readUntil(fd, code, wanted);
      const failure = ready < 0 ? ready : -(os.readError[0] as number);
      text = append(text, piece);
      this.shell.checkLength(text.length);
      if (failure === 0 && (piece.length < wanted || piece.charCodeAt(wanted - 1) === code)) break;
      if (failure === -EAGAIN) os.waitReadable(fd, -1);
      if (failure < 0 && !this.survives(failure === -EAGAIN ? -EINTR : failure)) break;
    }
    return text;
  }

  /** How many bytes may be asked for; 0 if it is too late, or minus an errno. */
  protected awaitInput(_fd: number): number {
    return PORTION;
  }

  /** A signal runs its trap, and an error counts as the end of the input. */
  protected survives(failure: Failure): boolean {
    if (failure === -EINTR) this.shell.services.executor.handleSignals();
    return failure === -EINTR;
  }
}
