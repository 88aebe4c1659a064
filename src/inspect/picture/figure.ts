/** An outline with the look and the size of each box, for any format. Lengths are in points. */
import { columns } from "../visible.ts";
import type { Box, Role } from "./outline.ts";

export const FONT_SIZE = 13;
export const EDGE_FONT_SIZE = 10;
export const CAPTION_FONT_SIZE = 9;
export const LINE_HEIGHT = 1.2 * FONT_SIZE;
export const COLOURS = { text: "#212529", edge: "#868e96", edgeText: "#495057" };
/** Of a fixed-width font's column, for each point of its size. */
const COLUMN_WIDTH = 0.602;
const PADDING = 14;
const LINE_COLUMNS = 34;
/** A tree with more columns of leaves than this is too wide for a page, and grows to the right instead. */
const WIDEST_UPRIGHT = 170;

/** But for the first, these are Graphviz's names. */
export type Shape = "rounded" | "box" | "ellipse" | "hexagon" | "octagon" | "parallelogram" | "note" | "component";

interface Look {
  shape: Shape;
  fill: string;
  border: string;
  /** How much wider than its text the shape must be: a factor, then points. */
  room: [number, number];
}

const LOOKS: Record<Role, Look> = {
  sequence: { shape: "ellipse", fill: "#e9ecef", border: "#6c757d", room: [1.2, 22] },
  operator: { shape: "ellipse", fill: "#ffe8cc", border: "#e8590c", room: [1.2, 22] },
  control: { shape: "hexagon", fill: "#e5dbff", border: "#7048e8", room: [1.25, 36] },
  function: { shape: "component", fill: "#ffdeeb", border: "#c2255c", room: [1, 29] },
  command: { shape: "rounded", fill: "#d0ebff", border: "#1971c2", room: [1, 22] },
  word: { shape: "note", fill: "#ffffff", border: "#868e96", room: [1, 22] },
  assignment: { shape: "box", fill: "#fff3bf", border: "#b08900", room: [1, 22] },
  redirect: { shape: "parallelogram", fill: "#d3f9d8", border: "#2f9e44", room: [1.3, 25] },
  substitution: { shape: "octagon", fill: "#c5f6fa", border: "#0c8599", room: [1, 25] },
  test: { shape: "box", fill: "#f8f0fc", border: "#9c36b5", room: [1, 22] },
};

export interface Part {
  readonly look: Look;
  readonly lines: readonly string[];
  /** In small type under the lines, or "". */
  readonly caption: string;
  readonly width: number;
  readonly height: number;
  /** The name of the edge that leads to it. */
  readonly edge: string;
  readonly children: Part[];
}

export interface Figure {
  readonly root: Part;
  /** Level by level. */
  readonly parts: readonly Part[];
  /** It grows downwards, and otherwise to the right. */
  readonly upright: boolean;
}

export function textWidth(text: string, fontSize: number): number {
  return columns(text) * COLUMN_WIDTH * fontSize;
}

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

/** `respell` has the last word on each piece of text. */
export function toFigure(outline: Box, respell: (text: string) => string): Figure {
  const measure = ({ role, label, line: number }: Box, edge: string): Part => {
    const look = LOOKS[role];
    const lines = wrap(label.map(respell));
    const caption = number === undefined ? "" : `line ${number}`;
    const widest = Math.max(
      textWidth(caption, CAPTION_FONT_SIZE),
      ...[" ", ...lines].map((line) => textWidth(line, FONT_SIZE)),
    );
    const height = Math.max(1, lines.length) * LINE_HEIGHT + PADDING + (caption === "" ? 0 : CAPTION_FONT_SIZE);
    return { look, lines, caption, width: widest * look.room[0] + look.room[1], height, edge, children: [] };
  };
  const root = measure(outline, "");
  const queue: [Box, Part][] = [[outline, root]];
  let leafColumns = 0;
  for (const [{ edges }, part] of queue) {
    for (const { name, box } of edges) {
      const child = measure(box, name);
      part.children.push(child);
      queue.push([box, child]);
    }
    if (edges.length === 0) leafColumns += Math.max(1, ...part.lines.map(columns)) + 5;
  }
  return { root, parts: queue.map(([, part]) => part), upright: leafColumns <= WIDEST_UPRIGHT };
}
