/** A program whose copy of the library a bundler has carried away from the shell. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, it } from "node:test";
import { buildSync } from "esbuild";
import { MANIFEST } from "../../scripts/package/packing.js";
import { RUNTIMES, SLOW } from "../support/package.js";
import { OURS_ONLY, ROOT, scratchFolder, SHELL } from "../support/shell.js";

const PROGRAM = `import { openShell, sh } from "42sh";
  async function main() {
    const shell = await openShell();
    const results = [await sh\`printf a\`, sh.sync\`printf b\`, await shell.sh\`printf c\`];
    await shell.close();
    return results.map(({ stdout }) => stdout).join("");
  }
  main().then(console.log, (error) => console.log(error.message));`;

const ADVICE = `Install 42sh ${MANIFEST.version} or later, or set SH42_EXECUTABLE to the path of its bin/42sh.\n`;
const NOWHERE = `cannot find the shell: it is not beside the library, in a node_modules above this program, or on PATH. ${ADVICE}`;
/** As pnpm writes them: it waits for the program, so its pid is another. */
const SHIM = `#!/bin/sh\n"${SHELL}" "$@"\nexit $?`;
const OLD = `#!/bin/sh\nprintf '42sh 1.0.0\\n/bin/42sh'`;

const ROWS = [
  ["finds the package above it", { "app/node_modules/42sh": { link: ROOT } }, {}, "abc\n"],
  ["finds a shell that was put beside it", { "app/bin/42sh": { link: SHELL } }, {}, "abc\n"],
  ["finds a shell on PATH", { "a/42sh": { link: SHELL } }, {}, "abc\n"],
  ["sees through a shim", { "a/42sh": SHIM }, {}, "abc\n"],
  ["passes over an older shell", { "a/42sh": OLD, "b/42sh": { link: SHELL } }, {}, "abc\n"],
  ["takes the shell that it is told", { "a/42sh": OLD }, { SH42_EXECUTABLE: SHELL }, "abc\n"],
  ["says how to point at one", {}, {}, NOWHERE],
  [
    "trusts nothing in the current folder",
    { "node_modules/42sh": { link: ROOT }, "42sh": { link: SHELL } },
    { PATH: ".:" },
    NOWHERE,
    true,
  ],
  [
    "says that a shell is too old",
    { "a/42sh": OLD },
    {},
    `cannot find the shell: <dir>/a/42sh is 42sh 1.0.0, older than this library. ${ADVICE}`,
  ],
  [
    "says that it was pointed at nothing",
    { "a/42sh": { link: SHELL } },
    { SH42_EXECUTABLE: "/no/42sh" },
    `cannot find the shell: in SH42_EXECUTABLE, /no/42sh cannot be run (ENOENT). ${ADVICE}`,
  ],
  [
    "says that it was pointed at another program",
    {},
    { SH42_EXECUTABLE: "/bin/true" },
    `cannot find the shell: in SH42_EXECUTABLE, /bin/true does not answer as 42sh. ${ADVICE}`,
  ],
];

for (const [format, name] of Object.entries({ esm: "main.mjs", cjs: "main.cjs" })) {
  const stdin = { contents: PROGRAM, resolveDir: ROOT };
  const [{ text }] = buildSync({
    stdin,
    bundle: true,
    platform: "node",
    format,
    write: false,
    logLevel: "error",
  }).outputFiles;

  for (const [runtime, program] of Object.entries(RUNTIMES))
    describe(`bundled by esbuild as ${format}, under ${runtime}, the library`, OURS_ONLY, () => {
      for (const [title, files, env, expected, apart = false] of ROWS)
        it(title, () => {
          const bundle = { [`app/out/${name}`]: text };
          const cwd = scratchFolder({ ...files, ...bundle });
          const path = join(apart ? scratchFolder(bundle) : cwd, "app/out", name);
          const options = { cwd, env: { PATH: `${cwd}/a:${cwd}/b`, ...env }, encoding: "utf8", ...SLOW };
          const { stdout, stderr } = spawnSync(program, [path], options);
          assert.equal(stdout.replaceAll(cwd, "<dir>") + stderr, expected);
        });
    });
}
