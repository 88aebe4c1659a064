/** `npm run soak -- [forks] [interactive] [pipelines] [COUNT]`: long runs that look for hangs, crashes and leaks. */
import { soakForks } from "./forks.js";
import { soakInteractive } from "./interactive.js";
import { soakPipelines } from "./pipelines.js";

const SOAKS = { forks: soakForks, interactive: soakInteractive, pipelines: soakPipelines };

const args = process.argv.slice(2);
const count = Number(args.find((argument) => /^\d+$/.test(argument)) ?? 100_000);
const named = args.filter((argument) => !/^\d+$/.test(argument));
if (!named.every((name) => name in SOAKS)) {
  console.error("usage: npm run soak -- [forks] [interactive] [pipelines] [COUNT]");
  process.exit(2);
}

for (const name of named.length > 0 ? named : Object.keys(SOAKS)) {
  const start = Date.now();
  const summary = await SOAKS[name](count);
  console.log(`${name}: ${summary}, in ${Math.round((Date.now() - start) / 1000)} s`);
}
