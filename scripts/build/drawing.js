/** Puts the fonts for pictures of syntax trees beside the engine. */
import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { step } from "./steps.js";

const FOLDER = "dist/lib/draw";
const FONTS = {
  "text.ttf": "dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf",
  "fallback.woff2": "@fontsource/unifont/files/unifont-latin-400-normal.woff2",
};

export function buildDrawing() {
  return step({ output: `${FOLDER}/text.ttf`, inputs: ["package-lock.json", "scripts/build/drawing.js"] }, () => {
    rmSync(FOLDER, { recursive: true });
    mkdirSync(FOLDER);
    for (const [name, source] of Object.entries(FONTS)) copyFileSync(`node_modules/${source}`, `${FOLDER}/${name}`);
  });
}
