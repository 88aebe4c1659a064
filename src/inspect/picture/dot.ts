/** A figure in Graphviz's language. Its sizes are fixed, because Graphviz cannot measure text beyond ASCII. */
import { COLOURS, EDGE_FONT_SIZE, FONT_SIZE, type Figure } from "./figure.ts";

const inches = (points: number): string => (points / 72).toFixed(2);

/** Graphviz reads both backslash escapes and HTML entities in a plain label. */
function quote(lines: readonly string[]): string {
  return `"${lines.map((line) => line.replace(/["\\]/g, "\\$&").replace(/&(?=#?\w*;)/g, "&amp;")).join("\\n")}"`;
}

export function toDot({ parts, upright }: Figure): string {
  // Graphviz has the measurements of Courier built in, and they are those of any fixed-width font.
  const font = "fontname=Courier";
  const statements = [
    `graph [rankdir=${upright ? "TB" : "LR"}, ordering=out, bgcolor=white, pad=0.25, nodesep=0.2, ranksep=0.3]`,
    `node [${font}, fontsize=${FONT_SIZE}, fontcolor="${COLOURS.text}", style=filled, penwidth=1.3, fixedsize=true]`,
    `edge [${font}, fontsize=${EDGE_FONT_SIZE}, fontcolor="${COLOURS.edgeText}", color="${COLOURS.edge}", arrowsize=0.6]`,
  ];
  let lastChild = 0;
  for (const [id, { look, lines, caption, width, height, children }] of parts.entries()) {
    const colours = `fillcolor="${look.fill}", color="${look.border}"`;
    const style =
      look.shape === "rounded" ? `shape=box, ${colours}, style="filled,rounded"` : `shape=${look.shape}, ${colours}`;
    const size = `width=${inches(width)}, height=${inches(height)}`;
    statements.push(`n${id} [label=${quote(lines)}, ${style}, ${size}${caption && `, xlabel=${quote([caption])}`}]`);
    for (const { edge } of children) {
      statements.push(`n${id} -> n${++lastChild}${edge === "" ? "" : ` [label=${quote([` ${edge} `])}]`}`);
    }
  }
  return `digraph tree {\n${statements.map((line) => `  ${line};\n`).join("")}}\n`;
}
