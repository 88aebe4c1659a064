/** A figure as SVG. */
import {
  CAPTION_FONT_SIZE,
  COLOURS,
  EDGE_FONT_SIZE,
  FONT_SIZE,
  LINE_HEIGHT,
  type Figure,
  type Part,
} from "./figure.ts";
import { layOut, NAME_GAP, type Placed, type Point } from "./layout.ts";

export const FONT = "DejaVu Sans Mono";
/** How far the middle of a line of text lies above its baseline, for each point of its size. */
const MIDDLE = 0.33;
const ARROW = 7;
const CORNER = 9;
const FOLD = 6;
const SLANT = 14;

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

const number = (value: number): string => String(Math.round(value * 10) / 10);
const points = (list: readonly Point[]): string => list.map(([x, y]) => `${number(x)},${number(y)}`).join(" ");

function text(content: string, [x, y]: Point): string {
  const escaped = content.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? character);
  return `<text x="${number(x)}" y="${number(y)}" xml:space="preserve">${escaped}</text>`;
}

function rectangle([x, y]: Point, width: number, height: number, radius = 0): string {
  return `<rect x="${number(x)}" y="${number(y)}" width="${number(width)}" height="${number(height)}" rx="${radius}"/>`;
}

const polygon = (corners: readonly Point[]): string => `<polygon points="${points(corners)}"/>`;

/** A polygon that looks the same upside down, from half of its corners. */
const symmetric = (...half: Point[]): string => polygon([...half, ...half.map(([x, y]): Point => [-x, -y])]);

/** Around the origin. */
function shape({ look, width, height }: Part): string {
  const [x, y] = [width / 2, height / 2];
  switch (look.shape) {
    case "box":
      return rectangle([-x, -y], width, height);
    case "rounded":
      return rectangle([-x, -y], width, height, CORNER);
    case "ellipse":
      return `<ellipse rx="${number(x)}" ry="${number(y)}"/>`;
    case "hexagon":
      return symmetric([-x, 0], [SLANT - x, -y], [x - SLANT, -y]);
    case "octagon":
      return symmetric([-x, CORNER - y], [CORNER - x, -y], [x - CORNER, -y], [x, CORNER - y]);
    case "parallelogram":
      return symmetric([SLANT / 2 - x, -y], [x + SLANT / 2, -y]);
    case "note": {
      // prettier-ignore
      const sheet: Point[] = [[x - FOLD, -y], [-x, -y], [-x, y], [x, y], [x, FOLD - y]];
      return polygon(sheet) + polygon([sheet[0] as Point, [x - FOLD, FOLD - y], sheet[4] as Point]);
    }
    case "component": {
      const tab = (top: number): string => rectangle([-x - FOLD / 2, top], FOLD, FOLD / 2);
      return rectangle([-x, -y], width, height) + tab(FOLD - y) + tab(y - 1.5 * FOLD);
    }
  }
}

function node({ part, centre }: Placed): string {
  const { look, lines, caption } = part;
  const rise = caption === "" ? 0 : CAPTION_FONT_SIZE / 2 + 1;
  const baseline = (row: number): number => (row - (lines.length - 1) / 2) * LINE_HEIGHT + MIDDLE * FONT_SIZE - rise;
  const label = lines.map((line, row) => text(line, [0, baseline(row)])).join("");
  const small = `<g font-size="${CAPTION_FONT_SIZE}" fill="${COLOURS.edgeText}">`;
  const under = caption && `${small}${text(caption, [0, baseline(lines.length - 1) + CAPTION_FONT_SIZE + 3])}</g>`;
  const outline = `<g fill="${look.fill}" stroke="${look.border}" stroke-width="1.3">${shape(part)}</g>`;
  return `<g class="node" transform="translate(${points([centre])})">${outline}${label}${under}</g>\n`;
}

function edge({ part, route }: Placed, upright: boolean): string {
  if (route === undefined) return "";
  const [, , [turnX, turnY], [x, y]] = route;
  const barb = (side: number): Point => (upright ? [x + side, y - ARROW] : [x - ARROW, y + side]);
  const line = `<polyline fill="none" points="${points(route)}"/>${polygon([[x, y], barb(ARROW / 3), barb(-ARROW / 3)])}`;
  const beside: Point = upright
    ? [x + NAME_GAP, (turnY + y) / 2 + MIDDLE * EDGE_FONT_SIZE]
    : [turnX + NAME_GAP, y - NAME_GAP];
  const name = part.edge === "" ? "" : text(part.edge, beside);
  return `<g class="edge"><g fill="${COLOURS.edge}" stroke="${COLOURS.edge}">${line}</g>${name}</g>\n`;
}

export function toSvg(figure: Figure): string {
  const { placed, ...size } = layOut(figure);
  const [width, height] = [Math.ceil(size.width), Math.ceil(size.height)];
  // Edges begin at the centres of boxes, so the boxes are drawn over them.
  return `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="${width}pt" height="${height}pt" viewBox="0 0 ${width} ${height}" font-family="${FONT},monospace">
<rect width="${width}" height="${height}" fill="white"/>
<g font-size="${EDGE_FONT_SIZE}" fill="${COLOURS.edgeText}">
${placed.map((item) => edge(item, figure.upright)).join("")}</g>
<g font-size="${FONT_SIZE}" fill="${COLOURS.text}" text-anchor="middle">
${placed.map(node).join("")}</g>
</svg>
`;
}
