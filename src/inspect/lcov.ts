/** The text of an lcov tracefile. */
import type { Bytes } from "../os/bytes.ts";

export interface FileCoverage {
  /** How often each line that holds a command has run. */
  readonly lines: Map<number, number>;
  readonly functions: Map<Bytes, { line: number; calls: number }>;
}

/** By absolute path. */
export type Coverage = Map<Bytes, FileCoverage>;

export function fileIn(coverage: Coverage, path: Bytes): FileCoverage {
  if (!coverage.has(path)) coverage.set(path, { lines: new Map(), functions: new Map() });
  return coverage.get(path) as FileCoverage;
}

export function countLine({ lines }: FileCoverage, line: number, count: number): void {
  lines.set(line, (lines.get(line) ?? 0) + count);
}

export function countCalls({ functions }: FileCoverage, name: Bytes, line: number, count: number): void {
  const known = functions.get(name) ?? { line, calls: 0 };
  functions.set(name, { line: known.line, calls: known.calls + count });
}

export function parseLcov(text: Bytes): Coverage {
  const coverage: Coverage = new Map();
  for (const [, path = "", body = ""] of text.matchAll(/^SF:([^\n]*)\n([^]*?)^end_of_record$/gm)) {
    const file = fileIn(coverage, path);
    for (const [, kind, first, second = ""] of body.matchAll(/^(FN|FNDA|DA):(\d+),([^\n]*)/gm)) {
      if (kind === "DA") countLine(file, Number(first), Number(second));
      else countCalls(file, second, Number(first), kind === "FN" ? 0 : Number(first));
    }
  }
  return coverage;
}

export function formatLcov(coverage: Coverage): Bytes {
  const records = [...coverage].map(([path, file]) => {
    const lines = [...file.lines].sort(([a], [b]) => a - b);
    const functions = [...file.functions].sort(([, a], [, b]) => a.line - b.line);
    return [
      "TN:",
      `SF:${path}`,
      ...functions.map(([name, { line }]) => `FN:${line},${name}`),
      ...functions.map(([name, { calls }]) => `FNDA:${calls},${name}`),
      `FNF:${functions.length}`,
      `FNH:${functions.filter(([, { calls }]) => calls > 0).length}`,
      ...lines.map(([line, count]) => `DA:${line},${count}`),
      `LF:${lines.length}`,
      `LH:${lines.filter(([, count]) => count > 0).length}`,
      "end_of_record\n",
    ].join("\n");
  });
  return records.join("");
}
