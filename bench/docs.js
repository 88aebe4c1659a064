/** Puts one run's results into the documentation, between the page's two markers. */
import { readFileSync, writeFileSync } from "node:fs";
import { cpus, release } from "node:os";
import { format, resolveConfig } from "prettier";
import { chart } from "./chart.js";
import { markdownGroup } from "./report.js";

const PAGE = "docs/performance.md";
const RESULTS = /(?<=<!-- results -->\n)[^]*(?=<!-- end of results -->)/;

export async function writeDocs(groups, { runs }) {
  const machine = `${cpus().length} cores of ${cpus()[0].model.trim()} under Linux ${parseFloat(release())}`;
  const tables = groups.filter(({ results }) => results.length > 0).map(markdownGroup);
  const results = [`\nMedians of at least ${runs} runs, on ${machine}.\n`, ...tables, ""].join("\n");
  const page = readFileSync(PAGE, "utf8").replace(RESULTS, () => results);
  writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
  writeFileSync(
    "docs/performance.svg",
    chart(groups.filter((group) => group.charted).flatMap((group) => group.results)),
  );
}
