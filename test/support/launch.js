/**
 * Starts the shell under test through relay.c, in a scratch folder and a known environment.
 * With TEST_SHELL=bash that shell is bash, under the same names, which checks the tests' own values.
 */
import { execFileSync, spawn } from "node:child_process";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { constants, tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { compile } from "../../scripts/build/native.js";
import { ROOT, step } from "../../scripts/build/steps.js";

export { ROOT };

const SYSTEM_PATH = "/usr/bin:/bin";
const NAMES = ["42sh", "bash", "sh", "ush", "ish", "shellby"];

/** The path of an installed program, or undefined. */
export function findProgram(name) {
  const folders = `${SYSTEM_PATH}:${process.env.PATH}`.split(":");
  return folders.map((folder) => resolve(folder, name)).find(existsSync);
}

/** The options of a test that is skipped unless all of these programs are installed. */
export function needs(...programs) {
  const missing = programs.filter((name) => !findProgram(name));
  return { skip: missing.length > 0 && `${missing.join(", ")} not installed` };
}

export const AGAINST_BASH = process.env.TEST_SHELL === "bash";

/** The options of a test that bash is not expected to pass. */
export const OURS_ONLY = { skip: AGAINST_BASH && "not bash's behaviour" };

/** The options of a test that compares the shell with the installed bash, whose other versions differ in details. */
export const BESIDE_BASH = {
  get skip() {
    const bash = findProgram("bash");
    const version = bash && execFileSync(bash, ["-c", "echo $BASH_VERSION"], { encoding: "utf8" });
    return OURS_ONLY.skip || (!version?.startsWith("5.2.") && "needs bash 5.2");
  },
};

export const SHELL = AGAINST_BASH ? findProgram("bash") : join(ROOT, "dist/bin/42sh");

/** How long anything may take, in milliseconds. It is far more than is needed, so that a busy machine passes. */
export const TIMEOUT = 30_000;

process.chdir(ROOT);
const RELAY = join(ROOT, "build/relay");
await step({ output: "build/relay", inputs: ["test/support/relay.c"] }, () =>
  compile("build/relay", ["test/support/relay.c"]),
);

const workspace = realpathSync(mkdtempSync(join(tmpdir(), "42sh-test-")));
chmodSync(workspace, 0o755);
process.on("exit", () => rmSync(workspace, { recursive: true, force: true }));

/** A folder with the shell under each of its names. It comes first in the tests' PATH. */
export const BIN = join(workspace, "bin");
mkdirSync(BIN);
for (const name of NAMES) symlinkSync(SHELL, join(BIN, name));

/**
 * A new folder, removed when the test file ends. A name that ends in "/" makes a folder; contents are a string,
 * a Buffer, `{ link }` or `{ content, mode }`. A file that starts with `#!` is executable.
 */
export function scratchFolder(files = {}) {
  const folder = mkdtempSync(join(workspace, "t"));
  chmodSync(folder, 0o755);
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder, files) {
  for (const [name, file] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(name.endsWith("/") ? path : dirname(path), { recursive: true });
    if (name.endsWith("/")) continue;
    const content = file.content ?? file;
    if (typeof file.link === "string") symlinkSync(file.link, path);
    else writeFileSync(path, content, { mode: file.mode ?? (String(content).startsWith("#!") ? 0o755 : 0o644) });
  }
}

/** `status` is as a shell gives it, and `signal` a name such as "SIGTERM", or null. */
function decodeStatus(raw) {
  const number = raw & 0x7f;
  if (number === 0) return { status: raw >> 8, signal: null };
  const signal = Object.keys(constants.signals).find((name) => constants.signals[name] === number);
  return { status: 128 + number, signal: signal ?? `SIG${number}` };
}

/** `connection` is "pipes" or a terminal's "ROWSxCOLUMNS". A variable in `env` that is undefined is left out. */
export function launch(connection, { name = "42sh", program = join(BIN, name), args = [], env, files = {}, cwd }) {
  const folder = cwd ?? scratchFolder();
  writeFiles(folder, files);
  const { SH42_FORK } = process.env;
  const environment = { PATH: `${BIN}:${SYSTEM_PATH}`, HOME: folder, LC_ALL: "C.UTF-8", TZ: "UTC", SH42_FORK, ...env };
  const stdio = ["pipe", "pipe", "pipe", "pipe"];
  const relay = spawn(RELAY, [connection, program, name, ...args], { cwd: folder, env: environment, stdio });
  const control = relay.stdio[3];
  const reports = createInterface({ input: control });
  // Writing to a program that has already ended is no fault of the test.
  for (const stream of [relay.stdin, control, reports]) stream.on("error", () => {});
  const report = (word) =>
    new Promise((done) => reports.on("line", (line) => line.startsWith(word) && done(Number(line.split(" ")[1]))));
  return {
    folder,
    stdin: relay.stdin,
    stdout: relay.stdout,
    stderr: relay.stderr,
    control,
    pid: report("pid"),
    exit: report("status").then(decodeStatus),
    /** The program has ended, its output is over, and nothing is left in its session. */
    closed: new Promise((done) => relay.on("close", done)),
    kill: () => control.end(),
  };
}
