/** What a row must reach. A target gives no verdict if the contender to compare with is not installed. */

const first = (figures) => [...figures.values()][0];

export const round = (number) => String(Number(number.toPrecision(number < 10 ? 2 : 3)));

/** At most `limit` times the `other` contender's time, or its memory if `key` is "kilobytes". */
export function atMost(limit, other = "bash", key = "milliseconds") {
  return (figures) => {
    if (!figures.has(other)) return undefined;
    const ratio = first(figures)[key] / figures.get(other)[key];
    const what = key === "kilobytes" ? "memory" : "time";
    return { text: `${ratio.toFixed(2)} of the ${what} of ${other} (target ${limit})`, met: ratio <= limit };
  };
}

export function atMostMegabytes(limit) {
  return (figures) => {
    const megabytes = first(figures).kilobytes / 1024;
    return { text: `${round(megabytes)} MB (target ${limit})`, met: megabytes <= limit };
  };
}

export function speedUp(figures, other) {
  return figures.get(other).milliseconds / first(figures).milliseconds;
}

export function fastest(figures) {
  const others = [...figures.keys()].slice(1);
  const text = others.map((name) => `${round(speedUp(figures, name))}× ${name}`).join(", ");
  return { text, met: others.every((name) => speedUp(figures, name) > 1) };
}

export function all(...targets) {
  return (figures) => {
    const verdicts = targets.map((target) => target(figures)).filter(Boolean);
    return { text: verdicts.map(({ text }) => text).join("; "), met: verdicts.every(({ met }) => met) };
  };
}
