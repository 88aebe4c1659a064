/** What is fixed once the shell has been launched. */

import type { Inheritance } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { folderOf } from "../os/files.ts";
import type { Dialect } from "./dialects.ts";

export type InputMode = "string" | "stdin" | "file";

export interface Launch extends Readonly<Inheritance> {
  readonly dialect: Dialect;
  /** `$$`. */
  readonly pid: number;
  /** As `os.now` gives it. */
  readonly startTime: number;
  /** Stays set in subshells, like the `i` in `$-`. */
  readonly interactive: boolean;
  readonly inputMode: InputMode;
  /** `$1` and on, as the shell was given them. */
  readonly parameters: readonly Bytes[];
  /** `HOME` as inherited. */
  readonly home: Bytes | undefined;
  /** Inherited entries whose names no variable can have, such as `a-b`. They are passed on. */
  readonly foreignEnvironment: Bytes[];
}

/** The engine that the launcher would start now. After an upgrade it is not the one that is running. */
export function installedEngine({ executable }: Launch): Bytes {
  return `${folderOf(folderOf(executable))}/lib/42sh`;
}
