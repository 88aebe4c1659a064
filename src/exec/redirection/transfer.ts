/** Writes and whole reads that go on through signals. What has been written is the kernel's when they return. */

import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { EAGAIN, EINTR, SIGCHLD } from "../../os/constants.ts";
import { Shell } from "../../state/shell.ts";
import { attendWhileWaiting, recallSignals } from "../signals/signals.ts";

const BLOCK_BYTES = 65536;

/** Writes to one of the script's descriptors. Gives 0, or minus an errno. */
export function writeOutput(shell: Shell, fd: number, text: Bytes): number {
  const frame = shell.processes.inPlace;
  let rest = frame ? shell.services.placement.write(frame, fd, text) : text;
  let result = 0;
  let interrupted = false;
  while (rest !== "") {
    const count = os.writeSome(fd, rest);
    if (count === rest.length) break;
    attendWhileWaiting(shell);
    if (count < 0) result = count;
    rest = count < 0 ? "" : rest.slice(count);
    interrupted = true;
  }
  if (interrupted) recallSignals(shell);
  return result;
}

/** Reads one of the kernel's descriptors to its end, into `sink`. Gives 0, or minus an errno. */
export function drain(shell: Shell, fd: number, sink: { text: Bytes }, except = 0): number {
  // Otherwise a child could end just before the read, and lie unreaped for as long as that waits.
  const watches = shell.processes.ownDispositions.has(SIGCHLD);
  try {
    for (let waits = watches; ;) {
      const block = waits && os.waitReadable(fd, -1) === -EINTR ? -EINTR : os.read(fd, BLOCK_BYTES);
      if (block === "") return 0;
      if (typeof block === "string") {
        shell.checkLength(sink.text.length + block.length);
        sink.text += block;
      } else if (block === -EAGAIN) waits = true;
      else if (block !== -EINTR) return block;
      if (os.signals[0] !== 0) attendWhileWaiting(shell, except);
    }
  } finally {
    recallSignals(shell);
  }
}
