/** Puts one run's results into the documentation, between the page's markers. */
import { readFileSync, writeFileSync } from "node:fs";
import { cpus, release } from "node:os";
import { format, resolveConfig } from "prettier";
import { chart } from "./chart.js";
import { markdownGroup } from "./report.js";

const PAGE = "docs/performance.md";

/** Each part of the page has its results between two markers, and a chart. */
const PARTS = [
  { marker: "real programs", picture: "docs/images/real-programs.svg", holds: (group) => group.leads },
  { marker: "other work", picture: "docs/images/other-work.svg", holds: (group) => !group.leads },
];

export async function writeDocs(groups, { runs }) {
  const machine = `${cpus().length} cores of ${cpus()[0].model.trim()} under Linux ${release().match(/\d+\.\d+/)[0]}`;
  let page = readFileSync(PAGE, "utf8");
  for (const { marker, picture, holds } of PARTS) {
    const own = groups.filter((group) => holds(group) && group.results.length > 0);
    const tables = own.map((group) => markdownGroup(group, !group.leads));
    const method = own[0]?.leads ? `Medians of at least ${runs} runs, on ${machine}.\n` : "";
    const place = new RegExp(`(?<=<!-- ${marker} -->\\n)[^]*(?=<!-- end of ${marker} -->)`);
    page = page.replace(place, () => ["", method, ...tables, ""].join("\n"));
    writeFileSync(picture, chart(own.filter((group) => group.charted).flatMap((group) => group.results)));
  }
  writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
}
