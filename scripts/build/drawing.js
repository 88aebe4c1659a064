/** Puts the fonts for pictures of syntax trees beside the engine, with the licences of all that draws them. */
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { step } from "./steps.js";

const FOLDER = "dist/lib/draw";
const ASSETS = {
  "d3-hierarchy.LICENSE": "d3-hierarchy/LICENSE",
  "text.ttf": "dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf",
  "text.ttf.LICENSE": "dejavu-fonts-ttf/LICENSE",
  "fallback.woff2": "@fontsource/unifont/files/unifont-latin-400-normal.woff2",
  "fallback.woff2.LICENSE": "@fontsource/unifont/LICENSE",
};
const LIBRARIES = ["d3-hierarchy", "@resvg/resvg-wasm"];

function notice(name) {
  const { version, license } = JSON.parse(readFileSync(`node_modules/${name}/package.json`, "utf8"));
  return `${name} ${version} (${license}), unmodified; its source is the npm package of that name.\n`;
}

export function buildDrawing() {
  const output = `${FOLDER}/NOTICE`;
  return step({ output, inputs: ["package-lock.json", "scripts/build/drawing.js"] }, () => {
    rmSync(FOLDER, { recursive: true });
    mkdirSync(FOLDER);
    for (const [name, source] of Object.entries(ASSETS)) copyFileSync(`node_modules/${source}`, `${FOLDER}/${name}`);
    writeFileSync(output, LIBRARIES.map(notice).join(""));
  });
}
