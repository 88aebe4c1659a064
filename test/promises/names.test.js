/** Whatever a release had by name is still there, and every option starts as it did. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { OURS_ONLY } from "../support/shell.js";
import { survey } from "./survey.js";

const releases = readdirSync("test/promises", { withFileTypes: true }).filter((entry) => entry.isDirectory());
const present = OURS_ONLY.skip ? {} : await survey();

for (const { name: release } of releases)
  describe(`release ${release} has lost none of the`, OURS_ONLY, () => {
    for (const [title, names] of Object.entries(
      JSON.parse(readFileSync(`test/promises/${release}/names.json`, "utf8")),
    ))
      it(title, () => {
        const kept = present[title].split(" ");
        assert.notEqual(names, "");
        assert.deepEqual(
          names.split(" ").filter((name) => !kept.includes(name)),
          [],
        );
      });
  });
