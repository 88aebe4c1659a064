/**
 * The benchmark. Each file in rows/ exports one group, `{ title, rows, summary?, charted?, leads? }`; measure.js describes a row.
 * `summary` gets the group's results and gives a verdict on them all.
 */
import { readdirSync } from "node:fs";
import { parseArgs } from "node:util";
import { writeDocs } from "./docs.js";
import { measureRow } from "./measure.js";
import { textLine, textSummary } from "./report.js";

const USAGE = `usage: npm run bench -- [--runs=3] [--floor=200] [--quick] [--write] [PATTERN...]
  PATTERN    run only the rows whose group or name matches
  --runs     how many times each contender runs
  --floor    grow each workload until the fastest shell needs this many milliseconds
  --quick    the same as --runs=1 --floor=60
  --write    put the results into docs/performance.md and its chart`;

function parseCommandLine() {
  const [string, boolean] = [{ type: "string" }, { type: "boolean" }];
  try {
    const options = { runs: string, floor: string, quick: boolean, write: boolean };
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const runs = Number(values.runs ?? (values.quick ? 1 : 3));
    const floor = Number(values.floor ?? (values.quick ? 60 : 200));
    if (!(runs >= 1 && floor >= 0)) throw new Error("--runs and --floor take numbers");
    if (values.write && positionals.length > 0) throw new Error("--write needs a run of all the rows");
    return { runs, floor, write: values.write, pattern: new RegExp(positionals.join("|"), "i") };
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`);
    process.exit(2);
  }
}

const settings = parseCommandLine();
const groups = [];
for (const file of readdirSync(new URL("rows", import.meta.url)).sort()) {
  const group = (await import(`./rows/${file}`)).default;
  const rows = group.rows.filter((row) => settings.pattern.test(`${group.title} ${row.name}`));
  if (rows.length === 0) continue;
  console.log(`\n${group.title}`);
  const results = [];
  for (const row of rows) {
    const result = await measureRow(row, settings);
    console.log(textLine(result));
    if (result.error) process.exitCode = 1;
    if (result.figures) results.push(result);
  }
  const summary = results.length > 0 ? group.summary?.(results) : undefined;
  if (summary) console.log(textSummary(summary));
  groups.push({ ...group, results, summary });
}
if (groups.length === 0) console.error("no row matches");
if (settings.write && !process.exitCode) await writeDocs(groups, settings);
