import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { it } from "node:test";
import { findProgram, OURS_ONLY } from "../support/shell.js";
import { compareSeeds } from "./compare.js";

const bash = findProgram("bash");
const version = bash && execFileSync(bash, ["-c", "echo $BASH_VERSION"], { encoding: "utf8" });
const skip = OURS_ONLY.skip || (!version?.startsWith("5.2.") && "needs bash 5.2");

it("generated scripts give bash's output and status", { skip }, async () => {
  assert.deepEqual(await compareSeeds(0, 200), []);
});
