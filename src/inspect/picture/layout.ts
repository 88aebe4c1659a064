/** Where the boxes of a figure go. Each level is a band of its own, and the edges run in the gaps between the bands. */
import { hierarchy, tree } from "d3-hierarchy";
import { EDGE_FONT_SIZE, textWidth, type Figure, type Part } from "./figure.ts";

const MARGIN = 18;
const BETWEEN_NEIGHBOURS = 12;
/** From a band to the line along which its edges spread out. */
const STEM = 12;
/** The least from there to the next band. */
const BRANCH = 26;
/** Between an edge and its name. */
export const NAME_GAP = 5;

export type Point = readonly [x: number, y: number];

export interface Placed {
  readonly part: Part;
  readonly centre: Point;
  /** The corners of the edge that leads to it, from the parent's centre to its own border. The root has none. */
  readonly route: readonly [Point, Point, Point, Point] | undefined;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly placed: readonly Placed[];
}

export function layOut({ root, upright }: Figure): Layout {
  const nameRoom = ({ edge }: Part): number => textWidth(edge, EDGE_FONT_SIZE) + NAME_GAP;
  const breadth = (part: Part): number => (upright ? Math.max(part.width, 2 * nameRoom(part)) : part.height);
  const thickness = (part: Part): number => (upright ? part.height : part.width);
  const point = (across: number, along: number): Point => (upright ? [across, along] : [along, across]);
  const nodes = tree<Part>()
    .nodeSize([1, 1])
    .separation((a, b) => (breadth(a.data) + breadth(b.data)) / 2 + BETWEEN_NEIGHBOURS)(hierarchy(root))
    .descendants();

  const shift = MARGIN - Math.min(...nodes.map(({ x, data }) => x - breadth(data) / 2));
  const placed: Placed[] = [];
  let end = MARGIN;
  let parentStart = 0;
  for (let depth = 0, level; (level = nodes.filter((node) => node.depth === depth)).length > 0; depth++) {
    const spread = end + STEM;
    const names = upright ? 0 : Math.max(...level.map(({ data }) => nameRoom(data)));
    const start = depth === 0 ? end : spread + (upright ? BRANCH : BRANCH / 2 + names);
    for (const { x, data, parent } of level) {
      const [own, from] = [x + shift, (parent?.x ?? 0) + shift];
      const route = parent
        ? ([
            point(from, parentStart + thickness(parent.data) / 2),
            point(from, spread),
            point(own, spread),
            point(own, start),
          ] as const)
        : undefined;
      placed.push({ part: data, centre: point(own, start + thickness(data) / 2), route });
      end = Math.max(end, start + thickness(data));
    }
    parentStart = start;
  }
  const farthest = shift + Math.max(...nodes.map(({ x, data }) => x + breadth(data) / 2));
  const [width, height] = point(farthest + MARGIN, end + MARGIN);
  return { width, height, placed };
}
