/** Checks that imports in src/ point down the layers, form no cycle, and keep Node's modules out of the shell. */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { filesUnder, ROOT } from "./build/steps.js";

/** From the top. Folders in one row may use each other, as long as only one way. */
const LAYERS = [
  ["main.ts", "cli"],
  ["library"],
  ["interactive"],
  ["builtins"],
  ["inspect"],
  ["editor", "history", "completion"],
  ["exec"],
  ["expand"],
  ["state"],
  ["syntax", "pattern"],
  ["os"],
];
const PURE_FOLDERS = ["syntax", "pattern"];
const ADDON = "src/os/addon.ts";
/** What does not run inside the shell: the library, and the program that draws trees. */
const SEPARATE = ["src/library/", "src/inspect/picture/"];

const folderOf = (file) => file.split("/")[1];
const layerOf = (file) => LAYERS.findIndex((row) => row.includes(folderOf(file)));

const TYPE_IMPORT = /^(import|export) type [^;=]*? from "[^"]*";/gm;

/** `import type` leaves nothing at run time, so it must point down but cannot make a cycle. */
function importsOf(file, { withTypes }) {
  const source = readFileSync(file, "utf8");
  const { importedFiles } = ts.preProcessFile(withTypes ? source : source.replace(TYPE_IMPORT, ""), true, true);
  return importedFiles.map(({ fileName }) => (fileName.startsWith(".") ? join(dirname(file), fileName) : fileName));
}

function* directionFaults(file, imports) {
  if (layerOf(file) < 0) yield `${file} is in no layer`;
  for (const target of imports) {
    if (target === "package.json") continue;
    if (!target.startsWith("src/")) {
      if (!SEPARATE.some((path) => file.startsWith(path))) yield `${file} imports ${target}, from outside the shell`;
    } else if (layerOf(target) < layerOf(file)) yield `${file} imports ${target}, from a higher layer`;
    else if (target === ADDON && PURE_FOLDERS.includes(folderOf(file))) yield `${file} must not use the system`;
  }
}

function cycles(graph) {
  const found = [];
  const finished = new Set();
  const visit = (node, path) => {
    if (path.includes(node)) found.push(`cycle: ${[...path.slice(path.indexOf(node)), node].join(" -> ")}`);
    else if (!finished.has(node)) {
      for (const next of graph.get(node) ?? []) visit(next, [...path, node]);
      finished.add(node);
    }
  };
  for (const node of graph.keys()) visit(node, []);
  return found;
}

/** The imports between folders of one row. */
function siblingGraph(graph) {
  const folders = new Map(LAYERS.flat().map((folder) => [folder, new Set()]));
  for (const [file, imports] of graph) {
    const siblings = imports.filter(
      (target) => layerOf(target) === layerOf(file) && folderOf(target) !== folderOf(file),
    );
    for (const target of siblings) folders.get(folderOf(file))?.add(folderOf(target));
  }
  return folders;
}

process.chdir(ROOT);
const sources = filesUnder("src").filter((file) => file.endsWith(".ts"));
const graphOf = (options) => new Map(sources.map((file) => [file, [...new Set(importsOf(file, options))]]));
const graph = graphOf({ withTypes: true });
const faults = [
  ...[...graph].flatMap(([file, imports]) => [...directionFaults(file, imports)]),
  ...cycles(graphOf({ withTypes: false })),
  ...cycles(siblingGraph(graph)),
];
console.log(faults.length > 0 ? faults.join("\n") : `imports point one way in ${sources.length} files`);
process.exitCode = faults.length > 0 ? 1 : 0;
