/** Makes the man page from the Markdown manual, so that there is one text to keep true. */
import { readFileSync, writeFileSync } from "node:fs";
import { step } from "./steps.js";

/** The man page, in order. The first page's sections are its own; each later page becomes one section. */
const MANUAL_PAGES = [
  "manual",
  "builtins",
  "jobs",
  "editing",
  "completion",
  "history",
  "dialects",
  "diagnostics",
  "trees",
  "limits",
  "compatibility",
].map((name) => `docs/${name}.md`);

export async function buildManual() {
  const { bin, version } = JSON.parse(readFileSync("package.json", "utf8"));
  const names = Object.keys(bin);
  const inputs = [...MANUAL_PAGES, "package.json", "scripts/build/roff.js"];
  await step({ output: "dist/man/42sh.1", inputs }, async () => {
    // Imported late, because the build may only just have installed the Markdown parser.
    const { manPage } = await import("./roff.js");
    const texts = MANUAL_PAGES.map((page) => readFileSync(page, "utf8"));
    const roff = manPage({ names, version, summary: "a fast command interpreter that runs bash scripts" }, texts);
    for (const name of names) writeFileSync(`dist/man/${name}.1`, roff);
  });
}
