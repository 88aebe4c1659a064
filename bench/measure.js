/**
 * Measures one row. The contenders take turns, so that a change in the machine's load touches all alike.
 *
 * A row has a `name`, and:
 * - `script`, which gets the size as $1, or `args`; `shells` if only some of them can run it.
 *   Or else `contenders({ size, folder })`, a list of `{ name, command, env? }` or of `{ name, measure }`, where
 *   `measure()` resolves to `{ milliseconds, kilobytes?, output? }`. The first contender is the one being judged.
 *   Beside `command`, `everyShell` is a shell to stand in for /bin/sh and /bin/bash.
 * - `size`, a first guess that grows until the fastest contender takes long enough, unless it is `fixed`.
 * - `scaledDown`, shells that run the script at a small size and have their time multiplied up.
 * - `repeat`, to multiply the number of runs.
 * - `prepare({ size, folder })`, to make files; `needs`, programs without which the row is skipped.
 * - `outputsDiffer`, if the outputs are not to be compared.
 * - `target(figures)`, which gives `{ text, goal, met }` from the `{ milliseconds, kilobytes }` of each contender by name.
 */
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../scripts/build/native.js";
import { step } from "../scripts/build/steps.js";
import { findProgram, needs, ROOT, scratchFolder, SHELL } from "../test/support/launch.js";

const TIMEOUT = 300_000;
const TIMER_UNABLE = 77;
const SCALED_SIZE = 1000;
/** One run sets the size, and the median of all runs must still reach the floor. */
const MARGIN = 1.4;
const PATHS = { "42sh": SHELL, bash: findProgram("bash"), dash: findProgram("dash"), ksh93: findProgram("ksh93") };

await step({ output: "build/timer", inputs: ["bench/timer.c"] }, () => compile("build/timer", ["bench/timer.c"]));

/** Those of the named shells that are installed. */
export function shells(names = Object.keys(PATHS)) {
  return names.filter((name) => PATHS[name]).map((name) => ({ name, path: PATHS[name] }));
}

class RowError extends Error {}
class RowSkipped extends Error {}

function timeCommand({ name, command, env, scale = 1, everyShell }, folder) {
  const args = everyShell ? ["--as-every-shell", everyShell, ...command] : command;
  const { output, status: timerStatus } = spawnSync(join(ROOT, "build/timer"), args, {
    cwd: folder,
    env: { PATH: "/usr/bin:/bin", HOME: folder, LC_ALL: "C.UTF-8", SH42_FORK: process.env.SH42_FORK, ...env },
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    encoding: "latin1",
    timeout: TIMEOUT,
  });
  const [, stdout, stderr, report] = output;
  if (timerStatus === TIMER_UNABLE) throw new RowSkipped(stderr.trim());
  const [milliseconds, kilobytes, status] = report.split(" ").map(Number);
  if (status !== 0) throw new RowError(`${name} failed: ${stderr.trim().split("\n").at(-1)}`);
  return { milliseconds: milliseconds * scale, kilobytes, output: stdout };
}

function contendersOf(row, context) {
  if (row.contenders) return row.contenders(context);
  return shells(row.shells).map(({ name, path }) => {
    const size = row.scaledDown?.includes(name) ? SCALED_SIZE : context.size;
    const args = row.args ?? ["-c", row.script, "bench", String(size)];
    return { name, command: [path, ...args], scale: size ? context.size / size : 1 };
  });
}

async function runRound(contenders, folder) {
  const round = [];
  for (const contender of contenders) round.push(await (contender.measure?.() ?? timeCommand(contender, folder)));
  return round;
}

/** Finds the size with the first contender alone where it can, because the slowest may take a long time. */
async function firstRound(row, folder, floor) {
  for (let size = row.size; ;) {
    await row.prepare?.({ size, folder });
    const contenders = contendersOf(row, { size, folder });
    const fastest = (round) => Math.min(...round.map((run) => run.milliseconds));
    const enough = (round) => size === undefined || row.fixed || fastest(round) >= MARGIN * floor;
    const round = await runRound(contenders.slice(0, 1), folder);
    if (enough(round)) round.push(...(await runRound(contenders.slice(1), folder)));
    if (enough(round)) return { size, contenders, round };
    size = Number(((size * 1.25 * MARGIN * floor) / fastest(round)).toPrecision(2));
  }
}

function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

async function measure(row, folder, { runs, floor }) {
  const { size, contenders, round } = await firstRound(row, folder, floor);
  const odd = round.findIndex((run) => run.output !== round[0].output);
  if (odd >= 0 && !row.outputsDiffer) {
    const shown = (index) => `${contenders[index].name} printed ${JSON.stringify(round[index].output.slice(-80))}`;
    throw new RowError(`${shown(0)}, but ${shown(odd)}`);
  }
  const rounds = [round];
  while (rounds.length < runs * (row.repeat ?? 1)) rounds.push(await runRound(contenders, folder));
  const medianOf = (index, key) => median(rounds.map((each) => each[index][key]));
  const figures = new Map(
    contenders.map(({ name }, i) => [
      name,
      { milliseconds: medianOf(i, "milliseconds"), kilobytes: medianOf(i, "kilobytes") },
    ]),
  );
  return { size, figures, verdict: row.target?.(figures) };
}

/** Resolves to the row's `name` with `{ size, figures, verdict }`, `{ skipped }` or `{ error }`. */
export async function measureRow(row, settings) {
  const { skip } = needs(...(row.needs ?? []));
  if (skip) return { name: row.name, skipped: skip };
  const folder = scratchFolder();
  try {
    return { name: row.name, ...(await measure(row, folder, settings)) };
  } catch (error) {
    if (error instanceof RowSkipped) return { name: row.name, skipped: error.message };
    if (!(error instanceof RowError)) throw error;
    return { name: row.name, error: error.message };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
