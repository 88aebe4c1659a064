/** A bar chart in SVG of each shell's speed as a multiple of bash's. */
import { round } from "./targets.js";

const COLOURS = { "42sh": "#0969da", dash: "#8c959f", ksh93: "#d4a72c" };
const WIDTH = 760;
const LEFT = 180;
const RIGHT = 50;
const TOP = 56;
const BAR = 11;
const GAP = 9;

const escape = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
const text = (x, y, content, attributes = "") => `<text x="${x}" y="${y}" ${attributes}>${escape(content)}</text>`;
const box = (x, y, width, height, fill) =>
  `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${fill}"/>`;

function speeds(figures) {
  const names = Object.keys(COLOURS).filter((name) => figures.has(name));
  return names.map((name) => ({ name, speed: figures.get("bash").milliseconds / figures.get(name).milliseconds }));
}

export function chart(results) {
  const rows = results.filter(({ figures }) => figures.has("bash")).map(({ name, figures }) => [name, speeds(figures)]);
  const logs = [0, ...rows.flatMap(([, bars]) => bars.map(({ speed }) => Math.log(speed)))];
  const scale = (WIDTH - LEFT - RIGHT) / (Math.max(...logs) - Math.min(...logs));
  const place = (speed) => LEFT + Math.round((Math.log(speed) - Math.min(...logs)) * scale);
  const shapes = [];
  let y = TOP;
  for (const [title, bars] of rows) {
    shapes.push(text(LEFT - 8, y + (bars.length * BAR) / 2 + 4, title, 'text-anchor="end"'));
    for (const { name, speed } of bars) {
      const [left, right] = [place(Math.min(speed, 1)), place(Math.max(speed, 1))];
      shapes.push(box(left, y, right - left, BAR - 1, COLOURS[name]));
      shapes.push(text(right + 4, y + BAR - 2, `${round(speed)}×`, 'font-size="10"'));
      y += BAR;
    }
    y += GAP;
  }
  const shown = Object.entries(COLOURS).filter(([name]) => results.some(({ figures }) => figures.has(name)));
  const legend = shown.flatMap(([name, colour], index) => [
    box(LEFT + index * 80, 33, 10, 10, colour),
    text(LEFT + index * 80 + 14, 42, name),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y}" font-family="sans-serif" font-size="12">`,
    box(0, 0, WIDTH, y, "#fff"),
    text(LEFT, 20, "Speed as a multiple of bash's (the line), on a logarithmic scale", 'font-weight="bold"'),
    ...legend,
    ...shapes,
    box(place(1), TOP - 4, 1, y - TOP, "#1f2328"),
    "</svg>\n",
  ].join("\n");
}
