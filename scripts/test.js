/** `npm test -- [OPTION...] [PATH...]`: runs the test files under the paths, or all, with node:test's options. */
import { spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { filesUnder } from "./build/steps.js";

const args = process.argv.slice(2);
const options = args.filter((argument) => argument.startsWith("-"));
const paths = args.filter((argument) => !argument.startsWith("-"));
const files = (paths.length > 0 ? paths : ["test"]).flatMap(filesUnder).filter((file) => file.endsWith(".test.js"));
if (files.length === 0) {
  console.error(`no test files under ${paths.join(", ")}`);
  process.exit(1);
}
if (!options.some((option) => option.startsWith("--test-reporter"))) options.push("--test-reporter=spec");

// tsx lets a test import the TypeScript sources.
const runner = ["--import", "tsx", "--test", `--test-concurrency=${availableParallelism()}`];
process.exit(spawnSync(process.execPath, [...runner, ...options, ...files], { stdio: "inherit" }).status ?? 1);
