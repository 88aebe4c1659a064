import assert from "node:assert/strict";
import { it } from "node:test";
import { BESIDE_BASH } from "../support/launch.js";
import { comparer } from "./compare.js";

it("another process sees what it sees under bash, in both fork modes", BESIDE_BASH, async () => {
  const compare = comparer();
  for (let seed = 0; seed < 100; seed++) assert.equal(await compare(seed), undefined);
});
