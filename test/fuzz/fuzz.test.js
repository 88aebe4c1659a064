import assert from "node:assert/strict";
import { it } from "node:test";
import { BESIDE_BASH } from "../support/launch.js";
import { compareSeeds } from "./compare.js";

it("generated scripts give bash's output, errors and status", BESIDE_BASH, async () => {
  assert.deepEqual(await compareSeeds(0, 200), []);
});
