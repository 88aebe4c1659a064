/** The tarball, as each package manager installs it. */
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "node:test";
import { MANIFEST } from "../../scripts/package/packing.js";
import { npm, pack, SLOW } from "../support/package.js";
import { needs, OURS_ONLY, ROOT, run, scratchFolder } from "../support/shell.js";

const tarball = OURS_ONLY.skip ? undefined : await pack();

/** What tells each from the others. */
const PROBE =
  "echo $(compgen -b abbr; compgen -b nice; compgen -b quit; compgen -b env); $BASH -c 'compgen -b nice'; :";
const DIALECTS = { "42sh": "abbr quit\n", ush: "nice\nnice\n", ish: "quit\n", shellby: "env\n" };

describe("the tarball, installed globally without scripts", OURS_ONLY, () => {
  const prefix = scratchFolder();
  const installed = (name) => join(prefix, "bin", name);

  before(() => npm("install", "--global", "--offline", "--no-audit", "--prefix", prefix, tarball));

  it("runs with no environment, and so no Node", () => {
    assert.equal(String(execFileSync(installed("42sh"), ["-c", "echo $((6 * 7))"], { env: {}, cwd: "/" })), "42\n");
  });

  for (const name of ["ush", "ish", "shellby"]) {
    it(`is also ${name}`, async () => {
      const { stdout } = await run(`${installed(name)} -c 'echo $0; type -t setenv'`);
      assert.equal(stdout, `${installed(name)}\nbuiltin\n`);
    });
  }

  it("draws a syntax tree", async () => {
    const { stdout } = await run(`${installed("42sh")} --ast-print -nc 'a | b' && head -c 4 ast.png | tail -c 3`);
    assert.equal(stdout, "PNG");
  });

  it("has a man page under each name", needs("man"), async () => {
    const { stdout } = await run("for name in 42sh ush ish shellby; do man $name | grep -c '^SYNOPSIS'; done", {
      env: { PATH: `${prefix}/bin:/usr/bin:/bin` },
    });
    assert.equal(stdout, "1\n1\n1\n1\n");
  });

  it("has the notices", () => {
    assert.match(readFileSync(join(prefix, "lib/node_modules/42sh/dist/NOTICES"), "utf8"), /JavaScriptCore/);
  });
});

describe("npm refuses the tarball", OURS_ONLY, () => {
  const other = process.arch === "x64" ? "arm64" : "x64";
  for (const [where, pretence] of [
    ["on another processor", `Object.defineProperty(process, "arch", { value: "${other}" })`],
    // npm looks at the text of ldd, and else at the libraries that Node has loaded.
    [
      "with another C library",
      `const fs = require("fs"), read = fs.readFileSync;
       fs.readFileSync = (path, ...rest) => (path === "/usr/bin/ldd" ? "musl" : read(path, ...rest));
       process.report.getReport = () => ({ header: {}, sharedObjects: ["/lib/ld-musl-x86_64.so.1"] })`,
    ],
  ])
    it(where, () => {
      const cwd = scratchFolder({ "package.json": "{}", "pretend.cjs": pretence });
      const env = { ...process.env, NODE_OPTIONS: `--require ${cwd}/pretend.cjs` };
      const { status, stderr } = spawnSync("npm", ["install", "--offline", "--loglevel=error", tarball], {
        cwd,
        env,
        ...SLOW,
      });
      assert.match(String(stderr), /EBADPLATFORM/);
      assert.equal(status, 1);
    });
});

const tool = (path) => [process.execPath, join(ROOT, "node_modules", path)];
const PNPM = tool("pnpm/bin/pnpm.cjs");
const YARN_1 = [...tool("yarn/bin/yarn.js"), "--silent", "--offline"];
const YARN_4 = tool("@yarnpkg/cli-dist/bin/yarn.js");

/** How each adds a tarball, runs a package's program, and runs Node. */
const MANAGERS = {
  npm: { add: (file) => ["npm", "install", "--offline", "--no-audit", file], exec: ["npx", "--no", "--"] },
  pnpm: { add: (file) => [...PNPM, "add", "--offline", file], exec: [...PNPM, "exec"] },
  "Yarn 1": { add: (file) => [...YARN_1, "add", `file:${file}`], exec: [...YARN_1, "run"] },
  "Yarn 4": {
    add: (file) => [...YARN_4, "add", `42sh@file:${file}`],
    exec: [...YARN_4, "run"],
    node: [...YARN_4, "node"],
  },
};

/** Runs commands in a folder that is their home too, without what an outer npm or CI has set. */
function commandsIn(cwd) {
  const env = { PATH: process.env.PATH, HOME: cwd, YARN_ENABLE_TELEMETRY: "0", npm_config_update_notifier: "false" };
  return (program, ...args) => execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe", ...SLOW });
}

const PROJECT = {
  "package.json": '{ "name": "project", "private": true }',
  "yarn.lock": "",
  "main.mjs": 'import { sh } from "42sh";\nconsole.log(await sh`printf %s ${"a b"}`.text());',
};

for (const [manager, { add, exec, node = [process.execPath] }] of Object.entries(MANAGERS))
  describe(`the tarball under ${manager}`, OURS_ONLY, () => {
    const execute = commandsIn(scratchFolder(PROJECT));
    before(() => execute(...add(tarball)));

    for (const [name, answer] of Object.entries(DIALECTS))
      it(`has ${name} in its own dialect`, () => assert.equal(execute(...exec, name, "-c", PROBE), answer));

    it("has the library", () => assert.equal(execute(...node, "main.mjs"), "a b\n"));
  });

// They pack the clone of a git URL themselves, and keep the execute bit only where the manifest asks for it.
for (const [manager, command] of [
  ["pnpm", [...PNPM, "pack", "--out", "packed.tgz"]],
  ["Yarn 4", [...YARN_4, "pack", "--out", "packed.tgz"]],
])
  it(`the engine stays executable when ${manager} packs it`, OURS_ONLY, () => {
    const folder = scratchFolder({ "yarn.lock": "", "dist/lib/42sh": { content: "", mode: 0o755 } });
    cpSync(join(ROOT, "dist/bin"), join(folder, "dist/bin"), { recursive: true });
    writeFileSync(join(folder, "package.json"), JSON.stringify({ ...MANIFEST, scripts: {}, devDependencies: {} }));
    const execute = commandsIn(folder);
    execute(...command);
    assert.match(execute("tar", "-tvf", "packed.tgz"), /^-rwxr-xr-x .* package\/dist\/lib\/42sh$/m);
  });
