import assert from "node:assert/strict";
import { it } from "node:test";
import { SIGNAL_COUNT, signalName, signalNumber } from "../../src/os/signals.ts";

it("names real-time signals from the nearer end", () => {
  assert.deepEqual([34, 35, 49, 50, 64].map(signalName), ["RTMIN", "RTMIN+1", "RTMIN+15", "RTMAX-14", "RTMAX"]);
});

it("has no name for what is not a signal", () => {
  for (const number of [-1, 0, 32, 33, SIGNAL_COUNT]) assert.equal(signalName(number), undefined);
});

it("reads names in any case, with or without SIG", () => {
  const names = ["INT", "sigterm", "RTMIN+20", "RTMAX-1", "RTMIN+31", "SIG", ""];
  assert.deepEqual(names.map(signalNumber), [2, 15, 54, 63, undefined, undefined, undefined]);
});
