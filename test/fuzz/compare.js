/** Runs generated scripts through 42sh and bash, and tells which of them differ. */
import { findProgram, run } from "../support/shell.js";
import { generate } from "./generate.js";

const SEPARATOR = "\n@@@\n";
const DRIVER = `mkdir work; cd work
  for ((number = 0; number < $1; number++)); do
    "$2" -O extglob ../$number </dev/null; printf '[%s]${SEPARATOR}' $?; printf '${SEPARATOR}' >&2
  done`;

async function outputs(scripts, program) {
  const files = Object.fromEntries(scripts.map((lines, number) => [number, `${lines.join("\n")}\n`]));
  const options = {
    files,
    name: "bash",
    args: ["bash", String(scripts.length), program ?? "bash"],
    encoding: "latin1",
    timeout: 120_000,
  };
  const { stdout, stderr } = await run(DRIVER, program ? { ...options, program } : options);
  const errors = stderr.replace(/\.\.\/\d+/g, "script").split(SEPARATOR);
  return stdout.split(SEPARATOR).map((output, index) => `${output}\n${errors[index]}`);
}

async function differences(scripts) {
  const [ours, theirs] = await Promise.all([outputs(scripts), outputs(scripts, findProgram("bash"))]);
  return scripts.flatMap((lines, i) =>
    ours[i] === theirs[i] ? [] : [{ index: i, lines, ours: ours[i], theirs: theirs[i] }],
  );
}

/** Drops lines for as long as the script still differs. */
export async function shrink(difference) {
  const { lines } = difference;
  const [smaller] = await differences(lines.slice(2).map((_, i) => lines.toSpliced(i + 2, 1)));
  return smaller ? shrink({ ...smaller, seed: difference.seed }) : difference;
}

export async function compareSeeds(first, count) {
  const found = await differences(Array.from({ length: count }, (_, i) => generate(first + i)));
  return found.map((difference) => ({ ...difference, seed: first + difference.index }));
}
