/** `npm run package`: writes the release files of the built shell to release/. */
import { rmSync } from "node:fs";
import { runBuild } from "./build/steps.js";
import { writeRelease } from "./package/release.js";

await runBuild(async () => {
  rmSync("release", { recursive: true, force: true });
  for (const file of await writeRelease("release")) console.log(file);
});
