/** Finds the shell. It lies beside the library, unless a bundler has carried the library off. */
import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { VERSION } from "../state/version.ts";

const VARIABLE = "SH42_EXECUTABLE";
const ASKING_MILLISECONDS = 30_000;

/** A bundle in CommonJS form has no such URL. */
function ownFile(): string | undefined {
  const url: unknown = import.meta.url;
  return typeof url === "string" && url.startsWith("file:") ? fileURLToPath(url) : undefined;
}

/** The library ships as `dist/library/index.js`. */
const shellBeside = (file: string): string => resolve(file, "../../bin/42sh");

function besideLibrary(): string | undefined {
  const file = ownFile();
  const shell = file && shellBeside(file);
  return shell && existsSync(shell) ? shell : undefined;
}

/** Where an import in the bundle would have looked, and then `PATH`. Never the current folder, which may be anyone's. */
function* places(): Generator<string> {
  for (const file of [ownFile(), process.argv[1]]) {
    if (file === undefined || !isAbsolute(file) || !existsSync(file)) continue;
    yield shellBeside(file);
    for (let path = realpathSync(file); path !== "/"; path = dirname(path))
      yield join(dirname(path), "node_modules/42sh/dist/bin/42sh");
  }
  for (const folder of process.env.PATH?.split(":") ?? []) if (isAbsolute(folder)) yield join(folder, "42sh");
}

/** Gives the shell's own file, since a package manager's shim would be a process in between; or else what is wrong. */
function examine(path: string): { file: string } | { fault: string } {
  const { stdout, stderr, error } = spawnSync(path, ["-c", '"$BASH" --version && printf %s "$BASH"'], {
    argv0: "42sh",
    env: { PATH: process.env.PATH },
    stdio: ["ignore", "pipe", "pipe"],
    encoding: "utf8",
    timeout: ASKING_MILLISECONDS,
  });
  if (error) return { fault: `${path} cannot be run (${(error as NodeJS.ErrnoException).code ?? error.message})` };
  const [, version, file] = /^42sh (\S+)\n(\/.*)$/s.exec(stdout) ?? [];
  if (version === undefined || file === undefined)
    return { fault: `${path} does not answer as 42sh${stderr && ` (${stderr.trim()})`}` };
  const isOlder = version.localeCompare(VERSION, "en", { numeric: true }) < 0;
  return isOlder ? { fault: `${path} is 42sh ${version}, older than this library` } : { file };
}

function search(named: string | undefined): string {
  const faults: string[] = [];
  for (const path of named ? [resolve(named)] : [...new Set(places())].filter((place) => existsSync(place))) {
    const found = examine(path);
    if ("file" in found) return found.file;
    faults.push(found.fault);
  }
  const advice = `Install 42sh ${VERSION} or later, or set ${VARIABLE} to the path of its bin/42sh.`;
  const reason = faults.join("; ") || "it is not beside the library, in a node_modules above this program, or on PATH";
  throw new Error(`cannot find the shell: ${named ? `in ${VARIABLE}, ` : ""}${reason}. ${advice}`);
}

let last: { named: string | undefined; file: string } | undefined;

export function executable(): string {
  const named = process.env[VARIABLE] || undefined;
  // An upgrade may have moved it.
  if (last === undefined || last.named !== named || !existsSync(last.file))
    last = { named, file: (named ? undefined : besideLibrary()) ?? search(named) };
  return last.file;
}
