import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { TIMEOUT } from "./launch.js";

/** It has a deadline of its own, since a test's timeout would leave the loop running and the file would never end. */
export async function until(condition) {
  for (const deadline = Date.now() + TIMEOUT; !condition(); await sleep(10))
    assert.ok(Date.now() < deadline, `waited in vain for ${condition}`);
}
