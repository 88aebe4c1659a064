/** How the shell is started. */
import type { SpawnOptions } from "node:child_process";
import { statSync } from "node:fs";
import type { Options } from "./types.ts";

export function spawnOptions({ cwd, env, stdio }: Options): SpawnOptions {
  if (cwd !== undefined && statSync(cwd, { throwIfNoEntry: false })?.isDirectory() !== true)
    throw new Error(`cannot start a shell in ${cwd}: no such folder`);
  // A session of its own has no terminal, which programs such as ssh ask for passwords on.
  return { argv0: "42sh", cwd, env: env && { ...process.env, ...env }, detached: stdio !== "inherit" };
}

export function startError(cause: Error | undefined, status = 0): Error {
  const { code } = (cause ?? {}) as NodeJS.ErrnoException;
  const reason = code === "EMFILE" || code === "ENFILE" ? `too many open files (${code})` : cause?.message;
  return new Error(`cannot start the shell: ${reason ?? `it ended with status ${status}`}`, { cause });
}
