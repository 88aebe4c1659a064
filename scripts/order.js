/**
 * `npm run order`: rewrites the order file. The compiler lays code out in the order in which `order.sh` first enters it,
 * so that a start or a fork touches few pages. An older file still applies to the functions that it finds.
 */
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { compileEngine, engineSettings, ORDER_FILE } from "./build/engine.js";
import { runBuild } from "./build/steps.js";

const PREFIX = resolve("build/order");

// The recorder needs SIGTRAP and a descriptor, which the launcher and the addon's `start` would take from it. It does
// not survive a fork either, so the one process plays the child once, and otherwise the parent of a child that is gone.
const ENTRY = {
  "unlaunched.ts": `import { os } from "../../src/os/addon.ts";
    const { start, setDisposition, exit, canRenew } = os;
    let forks = 0;
    os.canRenew = () => (canRenew(), true);
    os.checkExec = () => 0;
    os.fork = () => (++forks === 2 ? 0 : os.spawnEnded(0));
    os.setDisposition = (signal, disposition) => (signal === 5 ? 0 : setDisposition(signal, disposition));
    os.exit = (status) => (os.waitReadable(-1, 1000), exit(status));
    os.start = () => start() ?? {
      argv: ["42sh", ...process.argv.slice(2)],
      environment: ["PATH", "HOME", "LC_ALL"].map((name) => name + "=" + process.env[name]),
      executable: ${JSON.stringify(`${PREFIX}/bin/42sh`)},
      ignoredSignals: [],
    };`,
  "main.ts": 'import "./unlaunched.ts"; import "../../src/main.ts";',
};

const FIRST = `:; f() { :; }; f & wait; { f; exec 42sh ${resolve("scripts/build/order.sh")}; } &`;

await runBuild(async () => {
  rmSync(PREFIX, { recursive: true, force: true });
  for (const folder of ["bin", "lib"]) mkdirSync(`${PREFIX}/${folder}`, { recursive: true });
  for (const file of ["bin/42sh", "lib/42sh.node"]) copyFileSync(`dist/${file}`, `${PREFIX}/${file}`);
  for (const [name, text] of Object.entries(ENTRY)) writeFileSync(`${PREFIX}/${name}`, text);
  await compileEngine(`${PREFIX}/main.ts`, `${PREFIX}/lib/42sh`, ["--aot-record-order"]);
  const env = {
    ...engineSettings(),
    BUN_AOT_ORDER_OUT: `${PREFIX}/order`,
    PATH: `${PREFIX}/bin:/usr/bin:/bin`,
    HOME: PREFIX,
    LC_ALL: "C.UTF-8",
  };
  // These keep the recorder's descriptor off the numbers that scripts use.
  const stdio = ["ignore", "ignore", ...Array.from({ length: 8 }, () => 2)];
  execFileSync(`${PREFIX}/lib/42sh`, ["-c", FIRST], {
    cwd: PREFIX,
    env,
    stdio,
    timeout: 30_000,
    killSignal: "SIGKILL",
  });
  writeFileSync(ORDER_FILE, readFileSync(`${PREFIX}/order`));
});
