/** Results as text, for the terminal and as Markdown. */
import { round } from "./targets.js";

function figureText({ milliseconds, kilobytes }) {
  const time = `${milliseconds < 100 ? milliseconds.toFixed(1) : Math.round(milliseconds)} ms`;
  return Number.isNaN(kilobytes) ? time : `${time}, ${round(kilobytes / 1024)} MB`;
}

function verdictText(verdict) {
  return verdict ? `${verdict.text}${verdict.met ? "" : ` (should be ${verdict.goal})`}` : "";
}

function label({ name, size }) {
  return size === undefined ? name : `${name} (${size.toLocaleString("en")})`;
}

export function textLine(result) {
  if (!result.figures)
    return `  ${result.name}: ${result.error ? `ERROR: ${result.error}` : `skipped: ${result.skipped}`}`;
  const figures = [...result.figures].map(([name, figure]) => `${name} ${figureText(figure)}`.padEnd(26));
  return `  ${label(result).padEnd(44)} ${verdictText(result.verdict)}\n      ${figures.join(" ").trimEnd()}`;
}

export function textSummary(summary) {
  return `  ${verdictText(summary)}`;
}

export function markdownGroup({ title, results, summary }, titled) {
  const names = [...new Set(results.flatMap(({ figures }) => [...figures.keys()]))];
  const line = (cells) => `| ${cells.map((cell) => cell.replace(/[|*$_]/g, "\\$&")).join(" | ")} |`;
  const cells = ({ figures }) => names.map((name) => (figures.has(name) ? figureText(figures.get(name)) : ""));
  return [
    titled ? `### ${title}\n` : "",
    line(["Work", ...names, "Result"]),
    line(["---", ...names.map(() => "--:"), "---"]),
    ...results.map((result) => line([label(result), ...cells(result), result.verdict?.text ?? ""])),
    summary ? `\n${summary.text}\n` : "",
  ].join("\n");
}
