/** Tests of the built shell on pipes: one run, or a table of scripts and their results. */
import assert from "node:assert/strict";
import { buffer } from "node:stream/consumers";
import { describe, it } from "node:test";
import { AGAINST_BASH, launch, needs, TIMEOUT } from "./launch.js";

export { AGAINST_BASH, BIN, findProgram, needs, OURS_ONLY, ROOT, scratchFolder, SHELL } from "./launch.js";

const OWN_DIALECTS = ["ush", "ish", "shellby"];

function scriptOptions(script, { via = "-c", flags = [], args = [], files }) {
  if (script === undefined) return { args: [...flags, ...args] };
  if (via === "stdin") return { args: [...flags, ...(args.length > 0 ? ["-s", ...args] : [])], stdin: script };
  if (via === "file") return { args: [...flags, "script", ...args], files: { ...files, script } };
  return { args: [...flags, "-c", script, ...args] };
}

/**
 * Runs the shell to its end: `run("echo hi", options)`, or `run({ args: ["--version"] })` with no script.
 *
 * @param {string | Buffer | object} script
 * @param {object} [options]
 * @param {string} [options.name] What the shell is invoked as; "42sh" by default.
 * @param {string} [options.program] The path of something else to run.
 * @param {"-c" | "file" | "stdin"} [options.via] How the script is given. The file is called "script".
 * @param {string[]} [options.flags] Arguments before the script.
 * @param {string[]} [options.args] Arguments after it. With -c, the first is $0.
 * @param {string | Buffer} [options.stdin]
 * @param {object} [options.env] Changes to PATH, HOME, LC_ALL=C.UTF-8 and TZ=UTC.
 * @param {object} [options.files] As for `scratchFolder`.
 * @param {string} [options.cwd] A folder to use in place of a new one.
 * @param {string} [options.encoding] Of the output: "utf8", or "latin1" to see bytes.
 * @param {number} [options.timeout]
 * @returns {Promise<{ stdout: string, stderr: string, status: number, signal: ?string, folder: string }>}
 */
export async function run(script, options = {}) {
  if (typeof script === "object" && !Buffer.isBuffer(script)) return run(undefined, script);
  const { stdin, encoding = "utf8", timeout = TIMEOUT, ...rest } = { ...options, ...scriptOptions(script, options) };
  const shell = launch("pipes", rest);
  let timedOut = false;
  const timer = setTimeout(() => {
    timedOut = true;
    shell.kill();
  }, timeout);
  shell.stdin.end(stdin);
  const outputs = await Promise.all([buffer(shell.stdout), buffer(shell.stderr)]);
  const [stdout, stderr] = outputs.map((output) => output.toString(encoding));
  await shell.closed;
  clearTimeout(timer);
  if (timedOut) assert.fail(`still running after ${timeout} ms\nstdout: ${stdout}\nstderr: ${stderr}`);
  return { stdout, stderr, ...(await shell.exit), folder: shell.folder };
}

async function check(script, stdout, { status = 0, stderr, signal, ...options }) {
  const result = await run(script, options);
  const expected = { stdout, status, ...(stderr !== undefined && { stderr }), ...(signal !== undefined && { signal }) };
  const actual = {};
  for (const [key, wanted] of Object.entries(expected)) {
    const got = typeof result[key] === "string" ? result[key].replaceAll(result.folder, "<dir>") : result[key];
    actual[key] = wanted instanceof RegExp && wanted.test(got) ? wanted : got;
  }
  try {
    assert.deepEqual(actual, expected);
  } catch (error) {
    assert.fail(`${error.message}\nscript: ${script}\nstderr: ${result.stderr}`);
  }
}

/** bash races with its jobs and signals. It only vouches for a row's value, so once is enough; ours gets one try. */
async function withTries(attempt, tries = AGAINST_BASH ? 3 : 1) {
  return tries === 1 ? attempt() : attempt().catch(() => withTries(attempt, tries - 1));
}

function reasonToSkip({ bash = true, name, needs: programs = [] }) {
  if (AGAINST_BASH && (!bash || OWN_DIALECTS.includes(name))) return "not bash's behaviour";
  return needs(...programs).skip;
}

/**
 * A table of `[name, script, stdout, options?]`. Output is a string or a RegExp, with the scratch folder shown as
 * `<dir>`. The options, which `shared` gives to every row, are those of `run`, and:
 * `status` (0 by default); `stderr` and `signal` (checked if given); `needs` (programs without which the row is
 * skipped); `bash: false` (the row differs from bash on purpose).
 */
export function cases(title, rows, shared = {}) {
  describe(title, { concurrency: 3 }, () => {
    for (const [name, script, stdout, own] of rows) {
      const options = { ...shared, ...own };
      it(name, { skip: reasonToSkip(options) }, () => withTries(() => check(script, stdout, options)));
    }
  });
}
