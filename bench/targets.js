/**
 * What a row should reach. A verdict has the `text` of what was measured, and the `goal` that it has or has not `met`.
 * There is none if the contender to compare with is not installed.
 */

const first = (figures) => [...figures.values()][0];

export const round = (number) => String(Number(number.toPrecision(number < 10 ? 2 : 3)));

/** At most `limit` times the `other` contender's time, or its memory if `key` is "kilobytes". */
export function atMost(limit, other = "bash", key = "milliseconds") {
  return (figures) => {
    if (!figures.has(other)) return undefined;
    const ratio = first(figures)[key] / figures.get(other)[key];
    const what = key === "kilobytes" ? "memory" : "time";
    return { text: `${ratio.toFixed(2)} of the ${what} of ${other}`, goal: `at most ${limit}`, met: ratio <= limit };
  };
}

export function atMostMegabytes(limit) {
  return (figures) => {
    const megabytes = first(figures).kilobytes / 1024;
    return { text: `${round(megabytes)} MB`, goal: `at most ${limit}`, met: megabytes <= limit };
  };
}

function speedUp(figures, other) {
  return figures.get(other).milliseconds / first(figures).milliseconds;
}

export function fastest(figures, excused = []) {
  const others = [...figures.keys()].slice(1);
  const text = others.map((name) => `${round(speedUp(figures, name))}× ${name}`).join(", ");
  const met = others.every((name) => excused.includes(name) || speedUp(figures, name) >= 1);
  return { text, goal: "at least 1", met };
}

/** A group's summary. */
export function meanSpeed(least) {
  return (results) => {
    if (!results[0].figures.has("bash")) return undefined;
    const logs = results.map(({ figures }) => Math.log(speedUp(figures, "bash")));
    const mean = Math.exp(logs.reduce((sum, log) => sum + log) / logs.length);
    const text = `Geometric mean: ${round(mean)} times the speed of bash`;
    return { text, goal: `at least ${least}`, met: mean >= least };
  };
}

export function all(...targets) {
  return (figures) => {
    const verdicts = targets.map((target) => target(figures)).filter(Boolean);
    const joined = (key) => verdicts.map((verdict) => verdict[key]).join("; ");
    return { text: joined("text"), goal: joined("goal"), met: verdicts.every(({ met }) => met) };
  };
}
