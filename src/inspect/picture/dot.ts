/** An outline in Graphviz's language. Boxes are sized here, because Graphviz cannot measure text beyond ASCII. */
import { columns } from "../visible.ts";
import type { Box, Role } from "./outline.ts";

const FONT_SIZE = 13;
/** In inches, as Graphviz wants them. */
const COLUMN_WIDTH = (0.602 * FONT_SIZE) / 72;
const LINE_HEIGHT = (1.2 * FONT_SIZE) / 72;
const LINE_COLUMNS = 34;
/** A tree with more columns of leaves than this is too wide for a page, and grows to the right instead. */
const WIDEST_UPRIGHT = 170;

interface Look {
  shape: string;
  fill: string;
  border: string;
  /** How much wider than its text the shape must be: a factor, then inches. */
  room: [number, number];
  rounded?: boolean;
}

const LOOKS: Record<Role, Look> = {
  sequence: { shape: "ellipse", fill: "#e9ecef", border: "#6c757d", room: [1.2, 0.3] },
  operator: { shape: "ellipse", fill: "#ffe8cc", border: "#e8590c", room: [1.2, 0.3] },
  control: { shape: "hexagon", fill: "#e5dbff", border: "#7048e8", room: [1.25, 0.5] },
  function: { shape: "component", fill: "#ffdeeb", border: "#c2255c", room: [1, 0.4] },
  command: { shape: "box", fill: "#d0ebff", border: "#1971c2", room: [1, 0.3], rounded: true },
  word: { shape: "note", fill: "#ffffff", border: "#868e96", room: [1, 0.3] },
  assignment: { shape: "box", fill: "#fff3bf", border: "#b08900", room: [1, 0.3] },
  redirect: { shape: "parallelogram", fill: "#d3f9d8", border: "#2f9e44", room: [1.3, 0.35] },
  substitution: { shape: "octagon", fill: "#c5f6fa", border: "#0c8599", room: [1, 0.35] },
  test: { shape: "box", fill: "#f8f0fc", border: "#9c36b5", room: [1, 0.3] },
};

function wrap(pieces: readonly string[]): string[] {
  const lines: string[] = [];
  for (const piece of pieces) {
    const last = lines.at(-1);
    if (last !== undefined && columns(last) + columns(piece) < LINE_COLUMNS)
      lines[lines.length - 1] = `${last} ${piece}`;
    else lines.push(piece);
  }
  return lines;
}

/** Graphviz reads both backslash escapes and HTML entities in a plain label. */
function quote(lines: readonly string[]): string {
  return `"${lines.map((line) => line.replace(/["\\]/g, "\\$&").replace(/&(?=#?\w*;)/g, "&amp;")).join("\\n")}"`;
}

export interface Graph {
  dot: string;
  boxes: number;
}

/** `respell` has the last word on each piece of text. */
export function toDot(root: Box, respell: (text: string) => string): Graph {
  const statements: string[] = [];
  const queue = [root];
  let leafColumns = 0;
  for (const [id, { role, label, edges }] of queue.entries()) {
    const { shape, fill, border, room, rounded } = LOOKS[role];
    const lines = wrap(label.map(respell));
    const textColumns = Math.max(1, ...lines.map(columns));
    const width = (textColumns * COLUMN_WIDTH * room[0] + room[1]).toFixed(2);
    const height = (Math.max(1, lines.length) * LINE_HEIGHT + 0.2).toFixed(2);
    const look = `shape=${shape}, fillcolor="${fill}", color="${border}"${rounded ? ', style="filled,rounded"' : ""}`;
    statements.push(`n${id} [label=${quote(lines)}, ${look}, width=${width}, height=${height}]`);
    for (const { name, box } of edges) {
      statements.push(`n${id} -> n${queue.push(box) - 1}${name === "" ? "" : ` [label=${quote([` ${name} `])}]`}`);
    }
    if (edges.length === 0) leafColumns += textColumns + 5;
  }
  // Graphviz has the measurements of Courier built in, and they are those of any fixed-width font.
  const font = "fontname=Courier";
  const header = [
    `graph [rankdir=${leafColumns > WIDEST_UPRIGHT ? "LR" : "TB"}, ordering=out, bgcolor=white, pad=0.25, nodesep=0.2, ranksep=0.3]`,
    `node [${font}, fontsize=${FONT_SIZE}, fontcolor="#212529", style=filled, penwidth=1.3, fixedsize=true]`,
    `edge [${font}, fontsize=10, fontcolor="#495057", color="#868e96", arrowsize=0.6]`,
  ];
  return {
    dot: `digraph tree {\n${[...header, ...statements].map((line) => `  ${line};\n`).join("")}}\n`,
    boxes: queue.length,
  };
}
