/** Types a session into the built shell on a pseudo-terminal, and draws the screen as docs/images/shell.png. */
import { readFileSync, writeFileSync } from "node:fs";
import { Resvg, initWasm } from "@resvg/resvg-wasm";
import { startupText } from "../src/cli/setup-text.ts";
import { openTerminal } from "../test/support/terminal.js";

const OUTPUT = "docs/images/shell.png";
const [COLUMNS, ROWS] = [82, 16];
const [FONT_SIZE, CELL_WIDTH, CELL_HEIGHT, MARGIN, GAP] = [15, 9.03, 21, 14, 10];
const [BACKGROUND, FOREGROUND] = ["#1e222a", "#d7dae0"];
const PALETTE = ["#1e222a", "#f0717a", "#98c379", "#e5c07b", "#61afef", "#c678dd", "#56b6c2", "#d7dae0", "#7f8694"];

const SETTING = {
  columns: COLUMNS,
  rows: ROWS,
  env: { INPUTRC: "/dev/null" },
  files: {
    ".42shrc": `${startupText(false)}PS1=\${PS1/'\\$'/$}; cd ~/site`,
    "site/.git/HEAD": "ref: refs/heads/main\n",
    "site/posts/pipes.md": "A pipe joins two programs.\n",
    "site/posts/signals.md": "A signal is a tap on the shoulder.\n",
    "site/photographs/1.jpg": "",
  },
};

/** Each scene is a terminal of its own: the keys to type, each with what to wait for. */
const SCENES = [
  [
    ['for f in posts/*.md\rdo echo "$f: $(wc -w <"$f") words"  # count\rdone\r', "8 words\n~/site (main) $"],
    ["mkdri drafts\r", /mkdir\?\n.*\[127\] \$$/],
    ["ls phot", "photographs/"],
  ],
  [["ls --h\t\t\t\t", "ls --hide="]],
];

async function play(steps) {
  const terminal = openTerminal(undefined, SETTING);
  try {
    await terminal.waitFor("$");
    for (const [keys, awaited] of steps) {
      terminal.type(keys);
      await terminal.waitFor(awaited);
    }
    return terminal;
  } finally {
    await terminal.close();
  }
}

function box(column, row, fill, width = CELL_WIDTH + 0.5) {
  return `<rect x="${column * CELL_WIDTH}" y="${row * CELL_HEIGHT}" width="${width}" height="${CELL_HEIGHT}" fill="${fill}"/>`;
}

function drawCell(cell, column, row) {
  const colour = cell.isFgDefault() ? FOREGROUND : PALETTE[cell.getFgColor()];
  const text = cell.getChars().replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
  const place = `x="${column * CELL_WIDTH}" y="${row * CELL_HEIGHT + FONT_SIZE}"`;
  const ink = `fill="${cell.isInverse() ? BACKGROUND : colour}" opacity="${cell.isDim() ? 0.45 : 1}"`;
  const glyph = `<text ${place} ${ink} font-weight="${cell.isBold() ? "bold" : "normal"}">${text}</text>`;
  return (cell.isInverse() ? box(column, row, colour) : "") + (text.trim() === "" ? "" : glyph);
}

function drawScreen(terminal) {
  const { active } = terminal.xterm.buffer;
  const rows = terminal.lines().map((_, row) => {
    const line = active.getLine(active.baseY + row);
    return Array.from({ length: COLUMNS }, (_, column) => drawCell(line.getCell(column), column, row)).join("");
  });
  const { row, column } = terminal.cursor();
  return { shapes: rows.join("") + box(column, row, FOREGROUND, 2), height: rows.length * CELL_HEIGHT + 2 * MARGIN };
}

const width = Math.ceil(COLUMNS * CELL_WIDTH + 2 * MARGIN);
let windows = "";
let top = 0;
for (const scene of SCENES) {
  const { shapes, height } = drawScreen(await play(scene));
  windows += `<rect y="${top}" width="${width}" height="${height}" rx="8" fill="${BACKGROUND}"/>`;
  windows += `<g transform="translate(${MARGIN} ${top + MARGIN})">${shapes}</g>`;
  top += height + GAP;
}

const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${top - GAP}" font-size="${FONT_SIZE}">${windows}</svg>`;
const fontBuffers = ["", "-Bold"].map((style) =>
  readFileSync(`node_modules/dejavu-fonts-ttf/ttf/DejaVuSansMono${style}.ttf`),
);
await initWasm(readFileSync("node_modules/@resvg/resvg-wasm/index_bg.wasm"));
const options = { font: { fontBuffers, defaultFontFamily: "DejaVu Sans Mono" }, fitTo: { mode: "zoom", value: 2 } };
writeFileSync(OUTPUT, new Resvg(svg, options).render().asPng());
console.log(`wrote ${OUTPUT}`);
