/** What the formats share. */
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { readJson } from "../build/setup.js";
import { ROOT, runTool } from "../build/steps.js";

export const MANIFEST = readJson(join(ROOT, "package.json"));

/** Seconds: the date of every file. */
export function releaseTime() {
  const committed = () => spawnSync("git", ["log", "-1", "--format=%ct"], { encoding: "utf8" }).stdout;
  return Number(process.env.SOURCE_DATE_EPOCH || committed()) || Math.floor(Date.now() / 1000);
}

export function digestOf(algorithm, file) {
  return createHash(algorithm).update(readFileSync(file)).digest("hex");
}

/** Gives `use` an empty folder, for as long as it runs. */
export async function inStage(use) {
  mkdirSync("build", { recursive: true });
  const stage = resolve(mkdtempSync("build/stage-"));
  try {
    return await use(stage);
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}

/** Writes `output`, a .tar.xz of these `names` under `folder`, in this order. `level` is xz's. */
export async function writeTar(output, folder, names, level = 6) {
  const plain = resolve(output).replace(/\.xz$/, "");
  const tar = ["--create", "--file", plain, "--directory", folder, "--no-recursion", "--format=gnu"];
  const neutral = ["--owner=root:0", "--group=root:0", "--mode=go=u,go-w,a-s", `--mtime=@${releaseTime()}`];
  await runTool("tar", [...tar, ...neutral, "--", ...names], { missing: "GNU tar is needed, and was not found." });
  const missing = "xz is needed, and was not found. Debian has it in xz-utils.";
  await runTool("xz", [`-${level}`, "--threads=1", "--force", plain], { missing });
}

/** Writes a file and the folders that lead to it. */
export function put(path, content, mode = 0o644) {
  mkdirSync(join(path, ".."), { recursive: true });
  writeFileSync(path, content, { mode });
}
