/** A redirection that is only noted, because its subshell has no process whose descriptors it could change. */

import type { Bytes } from "../os/bytes.ts";
import type { Held } from "./private-descriptors.ts";

/** The output of a command substitution. */
export interface Capture {
  text: Bytes;
  /** The writing end of a pipe, once a process needs one. Until then the output goes straight into `text`. */
  pipe: Held | undefined;
}

/**
 * Who else can tell that a file is used. Nobody can for a `sealed` one, which also never keeps its user waiting. A
 * `fresh` one is a pipe whose reader has yet to start.
 */
export type Exposure = "shared" | "sealed" | "fresh";

/** With no `source`, `file` or `capture`, it closes `fd`. */
export class Layer {
  /** The descriptor that it copies, as the layers beneath have it; or -1. */
  source = -1;
  file: Held | undefined = undefined;
  /** The file is released with the layer. */
  ownsFile = false;
  exposure: Exposure = "shared";
  /** How much has gone into a `fresh` pipe. */
  written = 0;
  capture: Capture | undefined = undefined;

  constructor(
    readonly fd: number,
    /** It lasts to the end of its subshell, so a process need keep no way back. */
    readonly final: boolean,
  ) {}

  /** The kernel's descriptor for the file or the capture, or -1. */
  get target(): number {
    return (this.file ?? this.capture?.pipe)?.fd ?? -1;
  }
}
