/** Bundles the helper that draws syntax trees, with its WebAssembly, its fonts and their licences. */
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { BUN } from "./setup.js";
import { replace, runTool, step } from "./steps.js";

const FOLDER = "dist/lib/draw";
const ASSETS = {
  "resvg.wasm": "@resvg/resvg-wasm/index_bg.wasm",
  "text.ttf": "dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf",
  "text.ttf.LICENSE": "dejavu-fonts-ttf/LICENSE",
  "fallback.woff2": "@fontsource/unifont/files/unifont-latin-400-normal.woff2",
  "fallback.woff2.LICENSE": "@fontsource/unifont/LICENSE",
};
const LIBRARIES = ["@viz-js/viz", "@resvg/resvg-wasm"];

function notice(name) {
  const { version, license } = JSON.parse(readFileSync(`node_modules/${name}/package.json`, "utf8"));
  return `${name} ${version} (${license}), unmodified; its source is the npm package of that name.\n`;
}

export function buildDrawing() {
  const output = `${FOLDER}/main.js`;
  return step({ output, inputs: ["src/inspect", "src/syntax", "package-lock.json"] }, async () => {
    for (const [name, source] of Object.entries(ASSETS)) copyFileSync(`node_modules/${source}`, `${FOLDER}/${name}`);
    const graphviz = "@viz-js/viz holds Graphviz (Eclipse Public License) and Expat (MIT).\n";
    writeFileSync(`${FOLDER}/NOTICE`, LIBRARIES.map(notice).join("") + graphviz);
    await replace(output, (fresh) =>
      runTool(BUN, ["build", "--target=bun", "--minify", "src/inspect/picture/main.ts", "--outfile", fresh]),
    );
  });
}
