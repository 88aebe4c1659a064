/** Runs generated scripts through 42sh and bash, and tells which of them differ. */
import { findProgram, run } from "../support/shell.js";
import { generate } from "./generate.js";

const SEPARATOR = "\n@@@\n";
const DRIVER = `mkdir work; cd work
  for ((number = 0; number < $1; number++)); do
    "$BASH" -O extglob ../$number </dev/null 2>&1; printf '[%s]${SEPARATOR}' $?
  done`;

async function outputs(scripts, program) {
  const files = Object.fromEntries(scripts.map((lines, number) => [number, `${lines.join("\n")}\n`]));
  const options = { files, name: "bash", args: ["bash", String(scripts.length)], encoding: "latin1", timeout: 120_000 };
  const { stdout } = await run(DRIVER, program ? { ...options, program } : options);
  return stdout.replace(/^\.\.\/\d+|(?<=\s|<)\.\.\/\d+/gm, "script").split(SEPARATOR);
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
