/**
 * The text of an lcov tracefile. A line has run as often as its busiest command. That is no sum, so the commands of a
 * line that has several are kept too, as its branches, for the next process to add to.
 */
import type { Bytes } from "../os/bytes.ts";

export interface FileCoverage {
  /** How often each command of each line has run. */
  readonly lines: Map<number, number[]>;
  readonly functions: Map<Bytes, { line: number; calls: number }>;
}

/** By absolute path. */
export type Coverage = Map<Bytes, FileCoverage>;

export function fileIn(coverage: Coverage, path: Bytes): FileCoverage {
  if (!coverage.has(path)) coverage.set(path, { lines: new Map(), functions: new Map() });
  return coverage.get(path) as FileCoverage;
}

export function countCommand({ lines }: FileCoverage, line: number, index: number, count: number): void {
  const counts = lines.get(line) ?? [];
  while (counts.length <= index) counts.push(0);
  counts[index] = (counts[index] ?? 0) + count;
  lines.set(line, counts);
}

export function countCalls({ functions }: FileCoverage, name: Bytes, line: number, count: number): void {
  const known = functions.get(name) ?? { line, calls: 0 };
  functions.set(name, { line: known.line, calls: known.calls + count });
}

export function parseLcov(text: Bytes): Coverage {
  const coverage: Coverage = new Map();
  for (const [, path = "", body = ""] of text.matchAll(/^SF:([^\n]*)\n([^]*?)^end_of_record$/gm)) {
    const file = fileIn(coverage, path);
    for (const [, kind, first, name = ""] of body.matchAll(/^(FN|FNDA):(\d+),([^\n]*)/gm))
      countCalls(file, name, Number(first), kind === "FN" ? 0 : Number(first));
    for (const [, line, index, count] of body.matchAll(/^BRDA:(\d+),0,(\d{1,6}),(\d+)/gm))
      countCommand(file, Number(line), Number(index), Number(count));
    for (const [, line, count] of body.matchAll(/^DA:(\d+),(\d+)/gm))
      if (!file.lines.has(Number(line))) countCommand(file, Number(line), 0, Number(count));
  }
  return coverage;
}

export function formatLcov(coverage: Coverage): Bytes {
  const records = [...coverage].map(([path, file]) => {
    const sorted = [...file.lines].sort(([a], [b]) => a - b);
    const lines = sorted.map(([line, counts]) => [line, counts.reduce((a, b) => Math.max(a, b))] as const);
    const branches = sorted.flatMap(([line, counts]) =>
      counts.length > 1 ? counts.map((count, index) => ({ line, index, count })) : [],
    );
    const functions = [...file.functions].sort(([, a], [, b]) => a.line - b.line);
    return [
      "TN:",
      `SF:${path}`,
      ...functions.map(([name, { line }]) => `FN:${line},${name}`),
      ...functions.map(([name, { calls }]) => `FNDA:${calls},${name}`),
      `FNF:${functions.length}`,
      `FNH:${functions.filter(([, { calls }]) => calls > 0).length}`,
      ...branches.map(({ line, index, count }) => `BRDA:${line},0,${index},${count}`),
      `BRF:${branches.length}`,
      `BRH:${branches.filter(({ count }) => count > 0).length}`,
      ...lines.map(([line, count]) => `DA:${line},${count}`),
      `LF:${lines.length}`,
      `LH:${lines.filter(([, count]) => count > 0).length}`,
      "end_of_record\n",
    ].join("\n");
  });
  return records.join("");
}
