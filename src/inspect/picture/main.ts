/**
 * The drawing helper, a process of its own that runs in the folder of its fonts. It reads a tree as JSON and writes
 * it in the format that it is told. A PNG is the SVG, drawn by resvg.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { Resvg, initWasm } from "@resvg/resvg-wasm";
import RESVG from "@resvg/resvg-wasm/index_bg.wasm" with { type: "file" };
import { decode } from "../../os/bytes.ts";
import type { List } from "../../syntax/tree.ts";
import { spellOut } from "../visible.ts";
import { toDot } from "./dot.ts";
import { toFigure } from "./figure.ts";
import { outline } from "./outline.ts";
import { REFUSED } from "./protocol.ts";
import { FONT, toSvg } from "./svg.ts";

const MOST_BOXES = 1500;
const BEST_ZOOM = 1.5;
/** Viewers give up on longer sides, and memory on more pixels. Below the least zoom the text cannot be read. */
const LONGEST_SIDE = 32000;
const MOST_PIXELS = 60e6;
const LEAST_ZOOM = 0.5;

class TooLarge extends Error {}

function toJson(tree: List): string {
  return JSON.stringify(tree, (_, value: unknown) => (typeof value === "string" ? decode(value) : value), 2) + "\n";
}

async function toPng(svg: string): Promise<Uint8Array> {
  await initWasm(readFileSync(RESVG));
  const fontBuffers = [readFileSync("text.ttf")];
  // The fallback font is slow to unpack, and Latin text never needs it.
  if (/[^\0-\u017f…]/.test(svg)) fontBuffers.push(readFileSync("fallback.woff2"));
  const { width, height } = new Resvg(svg);
  const zoom = Math.min(BEST_ZOOM, LONGEST_SIDE / Math.max(width, height), Math.sqrt(MOST_PIXELS / (width * height)));
  if (zoom < LEAST_ZOOM) throw new TooLarge("it is too large for a PNG; try a name that ends in .svg");
  const font = { fontBuffers, defaultFontFamily: FONT };
  return new Resvg(svg, { font, background: "white", fitTo: { mode: "zoom", value: zoom } }).render().asPng();
}

async function render(tree: List, format: string | undefined): Promise<string | Uint8Array> {
  if (format === "json") return toJson(tree);
  // The bundled fonts end with Unicode's first plane; the other formats are drawn with the viewer's fonts.
  const respell = (text: string): string => (format === "png" ? text.replace(/[^\0-\uffff]/gu, spellOut) : text);
  const figure = toFigure(outline(tree), respell);
  if (format === "dot") return toDot(figure);
  const boxes = figure.parts.length;
  if (boxes > MOST_BOXES) {
    throw new TooLarge(
      `it is too large (${boxes} boxes; the limit is ${MOST_BOXES}); try a name that ends in .dot or .json`,
    );
  }
  const svg = toSvg(figure);
  return format === "svg" ? svg : toPng(svg);
}

export async function draw(format: string | undefined): Promise<void> {
  try {
    writeFileSync(1, await render(JSON.parse(readFileSync(0, "latin1")) as List, format));
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    writeFileSync(1, error.message);
    process.exitCode = REFUSED;
  }
}
