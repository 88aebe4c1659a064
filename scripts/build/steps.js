/** What the build steps share: running tools, and skipping a step whose inputs are as they were. */
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A failure that its message explains fully, so that no stack trace is shown. */
export class BuildError extends Error {}

/** Runs a build in the project's root, with output that everyone can read. */
export async function runBuild(build) {
  process.chdir(ROOT);
  process.umask(0o022);
  try {
    await build();
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    console.error(`42sh: ${error.message}`);
    process.exitCode = 1;
  }
}

/** Runs a tool quietly, and shows its output if it fails. `missing` is the advice to give if it is not installed. */
export function runTool(command, args, { missing = `${command} is not installed.`, env = process.env } = {}) {
  return new Promise((resolve, reject) => {
    const tool = spawn(command, args, { env, stdio: ["ignore", "pipe", "pipe"] });
    let output = "";
    for (const stream of [tool.stdout, tool.stderr]) stream.on("data", (data) => (output += data));
    tool.on("error", (error) => reject(error.code === "ENOENT" ? new BuildError(missing) : error));
    tool.on("close", (status) => {
      if (status === 0) resolve(output);
      else reject(new BuildError(`${basename(command)} failed:\n${output}`));
    });
  });
}

/** Every file at or under a path. */
export function filesUnder(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/**
 * Calls `make` unless `output` was last made from the same `inputs` (files or folders) and `settings`.
 * Inputs are compared by content, because a checkout changes the dates of files that it leaves the same.
 */
export async function step({ output, inputs, settings = [] }, make) {
  const hash = createHash("sha1").update(JSON.stringify(settings));
  for (const file of inputs.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  const digest = hash.digest("hex");
  const stamp = join("build/stamps", output.replaceAll("/", "-"));
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  for (const path of [output, stamp]) mkdirSync(dirname(path), { recursive: true });
  await make();
  writeFileSync(stamp, digest);
}

/** Makes a file under another name first, so that a shell that is running from `output` is not disturbed. */
export async function replace(output, make) {
  const fresh = join("build", `${output.replaceAll("/", "-")}.${process.pid}`);
  await make(fresh);
  renameSync(fresh, output);
}
