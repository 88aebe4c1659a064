/** Checks the platform, and installs the build's own tools where npm has not. */
import { existsSync, readFileSync } from "node:fs";
import { BuildError, runTool } from "./steps.js";

const ENGINE_PACKAGES = { x64: "@oven/bun-linux-x64", arm64: "@oven/bun-linux-aarch64" };

/** The pinned engine, which is also the bundler. JavaScriptCore's licence lets users put in a build of their own. */
export const BUN = process.env.SH42_BUN || `node_modules/${ENGINE_PACKAGES[process.arch]}/bin/bun`;

export function readJson(path) {
  return JSON.parse(readFileSync(path, "utf8"));
}

function checkPlatform() {
  if (process.platform === "linux" && process.arch in ENGINE_PACKAGES) {
    if (readFileSync("/proc/self/maps", "latin1").includes("/ld-musl-"))
      throw new BuildError("this system's C library is musl, and the shell needs glibc.");
    return;
  }
  throw new BuildError(`the shell runs on Linux for x64 and arm64, and this is ${process.platform} ${process.arch}.`);
}

/** Whether these packages are present, in the lockfile's versions. */
function areInstalled(names) {
  const { packages } = readJson("package-lock.json");
  return names.every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    const entry = packages[`node_modules/${name}`];
    const locked = entry?.link ? packages[entry.resolved] : entry;
    return existsSync(manifest) && readJson(manifest).version === locked?.version;
  });
}

/** A fresh clone has no tools, and neither has the clone that `npm install -g git+URL` builds in. */
export async function ensureDependencies() {
  checkPlatform();
  if (process.env.SH42_BUN && !existsSync(BUN)) throw new BuildError(`SH42_BUN is ${BUN}, and there is no such file.`);
  if (areInstalled([...Object.keys(readJson("package.json").devDependencies), ENGINE_PACKAGES[process.arch]])) return;
  console.error("42sh: installing the build tools");
  // An outer npm passes its options down in the environment, and these would send the tools elsewhere.
  const local = ["--global=false", "--location=project", "--prefix=.", "--dry-run=false"];
  const complete = ["--include=dev", "--include=optional"];
  await runTool("npm", ["ci", ...local, ...complete, "--ignore-scripts", "--no-audit", "--no-fund"]);
  if (!existsSync(BUN)) throw new BuildError(`npm could not install the engine, ${ENGINE_PACKAGES[process.arch]}.`);
}
