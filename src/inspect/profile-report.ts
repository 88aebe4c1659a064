/** A profile as two tables for people, or as a file for speedscope. */
import { encode, type Bytes } from "../os/bytes.ts";
import { siteKey, type Context, type Site } from "./profile-tree.ts";
import { shorten, visible } from "./visible.ts";

const MOST_ROWS = 20;
const LONGEST_COMMAND = 60;

interface Row {
  site: Site;
  calls: number;
  /** On the site's own lines, programs included. */
  own: number;
  programs: number;
  /** With all that it called. */
  total: number;
  /** How many times the site is on the stack being summed: a recursive call is inside a total already. */
  active: number;
}

/** Adds a context to its site's row, and gives its total time. */
function gather(context: Context, rows: Map<string, Row>, caller: Row | undefined): number {
  const { site, cost } = context;
  const programs = cost.waiting;
  const key = siteKey(site);
  const row = rows.get(key) ?? { site, calls: 0, own: 0, programs: 0, total: 0, active: 0 };
  rows.set(key, row);
  row.calls += cost.calls;
  for (const owner of site.kind === "line" && caller ? [row, caller] : [row]) {
    owner.own += cost.shell + programs;
    owner.programs += programs;
  }
  row.active++;
  let total = cost.shell + programs;
  for (const child of context.children.values()) total += gather(child, rows, row);
  if (--row.active === 0) row.total += total;
  return total;
}

function milliseconds(microseconds: number): string {
  return (microseconds / 1000).toFixed(1);
}

function describe({ kind, name, file, line }: Site): string {
  const place = `${visible(file)}:${line}`;
  if (kind === "line") return `${place}  ${shorten(visible(name), LONGEST_COMMAND)}`;
  return line === 0 ? visible(name) : `${visible(name)}  ${place}`;
}

function table(rows: readonly Row[], kind: Site["kind"]): string {
  const chosen = rows.filter(({ site }) => site.kind === kind).sort((a, b) => b.own - a.own);
  const line = (cells: string[], text: string): string =>
    `${cells.map((cell) => cell.padStart(11)).join("")}  ${text}\n`;
  let text = "\n" + line(["calls", "own ms", "total ms", "programs"], kind);
  for (const { site, calls, own, total, programs } of chosen.slice(0, MOST_ROWS)) {
    text += line([String(calls), ...[own, total, programs].map(milliseconds)], describe(site));
  }
  return chosen.length > MOST_ROWS ? text + line(["", "", "", ""], `and ${chosen.length - MOST_ROWS} more`) : text;
}

export function summary(root: Context, elapsed: number): Bytes {
  const found = new Map<string, Row>();
  const total = gather(root, found, undefined);
  const rows = [...found.values()];
  const programs = rows.reduce((sum, row) => sum + (row.site.kind === "function" ? row.programs : 0), 0);
  const split = `${milliseconds(total - programs)} ms in the shell, ${milliseconds(programs)} ms in programs`;
  const heading = `Profile of ${visible(root.site.name)}: ${milliseconds(elapsed)} ms elapsed; ${split}\n`;
  return encode(heading + table(rows, "function") + table(rows, "line"));
}

/** Speedscope's "sampled" form, with one weighted sample for each stack. */
export function speedscope(root: Context): Bytes {
  const frames: { name: string; file?: string; line?: number }[] = [{ name: "(programs)" }];
  const indexes = new Map<string, number>();
  const samples: number[][] = [];
  const weights: number[] = [];
  const sample = (stack: number[], weight: number): void => {
    if (weight <= 0) return;
    samples.push(stack);
    weights.push(weight);
  };
  const visit = (context: Context, callers: number[]): void => {
    const { site } = context;
    const name = site.kind === "line" ? describe(site) : visible(site.name);
    const index =
      indexes.get(siteKey(site)) ?? frames.push({ name, file: visible(site.file), line: site.line || 1 }) - 1;
    indexes.set(siteKey(site), index);
    const stack = [...callers, index];
    sample(stack, context.cost.shell);
    sample([...stack, 0], context.cost.waiting);
    for (const child of context.children.values()) visit(child, stack);
  };
  visit(root, []);
  const name = visible(root.site.name);
  const endValue = weights.reduce((sum, weight) => sum + weight, 0);
  const profiles = [{ type: "sampled", name, unit: "microseconds", startValue: 0, endValue, samples, weights }];
  const $schema = "https://www.speedscope.app/file-format-schema.json";
  return encode(JSON.stringify({ $schema, name, exporter: "42sh", shared: { frames }, profiles }) + "\n");
}
