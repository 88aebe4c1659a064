/** A broken installation, or a machine that is too old, is refused in words. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { neededGlibc } from "../../scripts/package/deb.js";
import { needsNamespaces } from "../support/root.js";
import { cases, needs, OURS_ONLY, ROOT, SHELL } from "../support/shell.js";

const LAUNCHER = `mkdir bin lib; cp ${SHELL} bin`;
const ENGINE = `${ROOT}/dist/lib/42sh`;
const REFUSED = { status: 126, bash: false };
const says = (words) => ({ stderr: `42sh: cannot start: ${words}\n` });

const missing = (engine, launcher) =>
  says(
    `the engine ${engine} is missing. ${launcher} only launches it, and cannot be copied or moved alone: ` +
      "make a link to the installed bin/42sh with ln -s, or install the shell again.",
  );

cases(
  "a broken installation",
  [
    ["a launcher that was copied away", `${LAUNCHER}; bin/42sh`, "", missing("<dir>/lib/42sh", "<dir>/bin/42sh")],
    [
      "an engine without its execute bit",
      `${LAUNCHER}; : >lib/42sh; bin/42sh`,
      "",
      says("the engine <dir>/lib/42sh may not be executed. Give it chmod a+rx, on a file system that is not noexec."),
    ],
    [
      "an engine that is no program",
      `${LAUNCHER}; echo junk >lib/42sh; chmod +x lib/42sh; bin/42sh`,
      "",
      says("the engine <dir>/lib/42sh is damaged, or for another processor. Install the shell again."),
    ],
    [
      "an engine without its addon",
      `${LAUNCHER}; cp ${ENGINE} lib; bin/42sh`,
      "",
      { stderr: /\n42sh: cannot start: <dir>\/lib\/42sh.node is missing or damaged. Install the shell again.\n$/ },
    ],
    ["the engine alone points to the launcher", ENGINE, "", { stderr: /run bin\/42sh instead\n$/ }],
  ],
  REFUSED,
);

it(
  "nothing needs a newer glibc than the launcher lets through",
  { skip: OURS_ONLY.skip || needs("readelf").skip },
  async () => {
    const [, minor] = /OLDEST_GLIBC_MINOR (\d+)/.exec(readFileSync("native/launcher/machine.h", "utf8"));
    assert.equal(await neededGlibc([SHELL, ENGINE, `${ENGINE}.node`]), `2.${minor}`);
  },
);

describe("on x86-64", { skip: process.arch !== "x64" && "this is another processor" }, () => {
  const lacks = (feature) => ({
    stderr: new RegExp(`42sh: cannot start: this processor lacks ${feature}\\. .*x86-64-v2.*\n$`),
  });
  cases(
    "an old processor",
    [
      ["a Core 2", "qemu-x86_64 -cpu Penryn $BASH", "", lacks("SSE4.2")],
      ["a virtual one with one feature less", "qemu-x86_64 -cpu Nehalem,-popcnt $BASH", "", lacks("POPCNT")],
      ["the oldest that will do", "qemu-x86_64 -cpu Nehalem $BASH -c 'echo ok'", "ok\n", { status: 0 }],
    ],
    { ...REFUSED, needs: ["qemu-x86_64"] },
  );

  describe("in a namespace", needsNamespaces(), () => {
    // The shell that mounts is running already, and the launcher needs no loader.
    const inPlaceOfLib64 = "unshare -Urm /bin/sh -c 'mount --bind lib64 /lib64 && 42sh -c \"echo ok\"'";
    const loader = (name) =>
      `mkdir lib64; cp /lib64/ld-linux-x86-64.so.2 ${name}; ln -s $PWD/${name} lib64/ld-linux-x86-64.so.2`;
    const needed = "the shell needs glibc 2.17 or later, and this system has";
    cases(
      "an old or other C library",
      [
        ["glibc 2.12", `${loader("ld-2.12.so")}; ${inPlaceOfLib64}`, "", says(`${needed} 2.12.`)],
        ["glibc 2.5", `${loader("ld-2.5.so")}; ${inPlaceOfLib64}`, "", says(`${needed} 2.5.`)],
        ["the oldest that will do", `${loader("ld-2.17.so")}; ${inPlaceOfLib64}`, "ok\n", { status: 0 }],
        ["no glibc", `mkdir lib64; ${inPlaceOfLib64}`, "", says(`${needed} no /lib64/ld-linux-x86-64.so.2.`)],
      ],
      REFUSED,
    );
  });
});
