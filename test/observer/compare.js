/** Runs one generated script under bash, under 42sh and under `SH42_FORK=always`, and compares what was seen. */
import { isDeepStrictEqual } from "node:util";
import { findProgram, SHELL } from "../support/launch.js";
import { generate } from "./generate.js";
import { observe, openStage } from "./observe.js";

function firstDifference(expected, actual, path) {
  if (typeof expected !== "object" || typeof actual !== "object" || !expected || !actual) {
    return `${path}\n  bash: ${JSON.stringify(expected)?.slice(-300)}\n  42sh: ${JSON.stringify(actual)?.slice(-300)}`;
  }
  const key = Object.keys({ ...expected, ...actual }).find((name) => !isDeepStrictEqual(expected[name], actual[name]));
  return firstDifference(expected[key], actual[key], `${path} ${expected[key]?.question ?? key}`);
}

/** Gives a function from a seed to a report of what differed, or undefined. It must not be called concurrently. */
export function comparer() {
  const stage = openStage();
  return async (seed) => {
    const script = generate(seed);
    const expected = await observe(stage, findProgram("bash"), {}, script);
    if (expected.some(({ hung }) => hung)) return `seed ${seed} hangs under bash`;
    // While standard error is closed, bash's own end of a pipe takes its number.
    for (const { links } of expected) if (links["fd/2"] === "pipe:") delete links["fd/2"];
    for (const SH42_FORK of ["", "always"]) {
      const actual = await observe(stage, SHELL, { SH42_FORK }, script);
      if (!isDeepStrictEqual(actual, expected)) {
        return firstDifference(expected, actual, `seed ${seed}, SH42_FORK=${SH42_FORK}:`);
      }
    }
    return undefined;
  };
}
