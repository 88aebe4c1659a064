/** Builds everything that ships into dist/. A step runs only if its inputs have changed. */
import { buildDrawing } from "./build/drawing.js";
import { buildEngine } from "./build/engine.js";
import { unlinkTemporaryClone } from "./build/global-git-install.js";
import { buildLibrary } from "./build/library.js";
import { buildManual } from "./build/manual.js";
import { buildNative } from "./build/native.js";
import { buildNotices } from "./build/notices.js";
import { ensureDependencies } from "./build/setup.js";
import { runBuild } from "./build/steps.js";

await runBuild(async () => {
  unlinkTemporaryClone();
  await ensureDependencies();
  await Promise.all([buildNative(), buildEngine(), buildDrawing(), buildLibrary(), buildManual(), buildNotices()]);
});
