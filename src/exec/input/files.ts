/** Opens and reads the files that a script names. */

import { os, type Failure } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { EINTR, O_CLOEXEC, O_RDONLY } from "../../os/constants.ts";
import { Shell } from "../../state/shell.ts";
import { drain } from "../redirection/transfer.ts";

/** Opening a FIFO can block, and so be interrupted. Gives a descriptor or minus an errno. */
export function openFile(shell: Shell, path: Bytes, flags: number): number {
  for (;;) {
    const fd = os.open(path, flags, 0o666);
    if (fd !== -EINTR) return fd;
    shell.services.executor.handleSignals();
  }
}

export function readFile(shell: Shell, path: Bytes): Bytes | Failure {
  shell.services.placement.beforeOpen(path, O_RDONLY);
  const opened = openFile(shell, path, O_RDONLY | O_CLOEXEC);
  if (opened < 0) return opened;
  const contents = { text: "" };
  try {
    return drain(shell, opened, contents) || contents.text;
  } finally {
    os.close(opened);
  }
}
