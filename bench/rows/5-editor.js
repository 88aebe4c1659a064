/** The line editor on a pseudo-terminal, with 100,000 entries of history, and highlighting and suggestions on. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { launch, TIMEOUT } from "../../test/support/launch.js";
import { shells } from "../measure.js";
import { atMost, round } from "../targets.js";

const ENTRIES = 100_000;
const PROMPT = "ready> ";

function writeHistory({ folder }) {
  const commands = [
    (i) => `git commit -m "change ${i}"`,
    (i) => `grep -rn pattern${i} src | sort`,
    (i) => `cd ~/projects/p${i}`,
    (i) => `for f in *.${i}; do echo "$f"; done`,
  ];
  const lines = Array.from({ length: ENTRIES }, (_, i) => commands[i % commands.length](i) + "\n");
  writeFileSync(join(folder, "history"), lines.join(""));
}

function writeHistoryAndFiles(context) {
  writeHistory(context);
  mkdirSync(join(context.folder, "crowd"), { recursive: true });
  for (let i = 0; i < ENTRIES; i++) writeFileSync(join(context.folder, "crowd", `photo-${i}.jpg`), "");
}

/** Runs `use` with a function that sends keys and resolves to the milliseconds until the output holds `awaited`. */
async function onTerminal({ name, path }, folder, args, use) {
  const env = { TERM: "xterm-256color", PS1: PROMPT, HISTFILE: join(folder, "history"), HISTSIZE: String(ENTRIES) };
  let since = performance.now();
  const shell = launch("24x80", { name, program: path, args, cwd: folder, env });
  const send = (keys, awaited = "") =>
    new Promise((resolve, reject) => {
      let output = "";
      const timer = setTimeout(() => reject(new Error(`${name} never showed "${awaited}"`)), TIMEOUT);
      shell.stdout.on("data", function watch(chunk) {
        output = output.slice(-awaited.length) + chunk.toString("latin1");
        if (!output.includes(awaited)) return;
        resolve(performance.now() - since);
        clearTimeout(timer);
        shell.stdout.off("data", watch);
      });
      if (keys === "") return;
      since = performance.now();
      shell.stdin.write(keys);
    });
  try {
    return { milliseconds: await use(send) };
  } finally {
    shell.kill();
    await shell.closed;
  }
}

function interactively(use) {
  return ({ folder }) =>
    shells(["42sh", "bash"]).map((shell) => ({
      name: shell.name,
      measure: () => onTerminal(shell, folder, ["--norc"], async (send) => use(send, await send("", PROMPT))),
    }));
}

function percentile(times) {
  return times.sort((a, b) => a - b)[Math.floor(times.length * 0.99)];
}

/** Each of `lines` is typed key by key, `gap` milliseconds apart, and rubbed out again, at a prompt of its own. */
function typing(lines, { opening = "", gap = 0 } = {}) {
  return async (send) => {
    const times = [];
    await send(`${opening}\r`, PROMPT);
    for (let pass = 0; pass < 5; pass++) {
      for (const line of lines) {
        for (const key of line + "\x7f".repeat(line.length)) {
          times.push(await send(key));
          if (gap > 0) await pause(gap);
        }
        await send("\r", PROMPT);
      }
    }
    return percentile(times);
  };
}

/** They match the oldest entry, the newest, and none. */
const LINES = [
  'git commit -m "change 0"',
  "cd ~/projects/p99998",
  'while read -r x; do echo "${x#a}" | tr a b; done <f',
];
const PATHS = ["ls photo-99999.jpg photo-1234.jpg", "cp absent.txt ../crowd/photo-5.jpg"];

/** C-r for a common text, the oldest entry and one of the newest; then Up and Down after a start that many share. */
async function searching(send) {
  const times = [];
  for (let pass = 0; pass < 5; pass++) {
    for (const query of ["grep -rn pattern", 'commit -m "change 0"', "projects/p99998"]) {
      for (const key of `\x12${query}\x07`) times.push(await send(key));
    }
    for (const key of [..."cd ~/projects/p1", ...Array(20).fill("\x1b[A"), ...Array(19).fill("\x1b[B")])
      times.push(await send(key));
    await send("\x05\x15\x1b>\x05\x15\r", PROMPT);
  }
  return percentile(times);
}

function pasteAndRun(send) {
  const text = `echo ${"0123456789 ".repeat(9_300)} >/dev/null; echo $((6 * 7))done`;
  return send(`\x1b[200~${text}\x1b[201~\r`, "42done");
}

function within(limit) {
  return (figures) => {
    const { milliseconds } = figures.get("42sh");
    return { text: `${round(milliseconds)} ms`, goal: `at most ${limit}`, met: milliseconds <= limit };
  };
}

export default {
  title: "The line editor",
  rows: [
    {
      name: "a key, 99th percentile",
      prepare: writeHistory,
      contenders: interactively(typing(LINES)),
      target: within(5),
    },
    {
      name: "the same among 100,000 files",
      prepare: writeHistoryAndFiles,
      // Without a gap, no folder would ever be read.
      contenders: interactively(typing(PATHS, { opening: "cd crowd", gap: 15 })),
      target: within(5),
    },
    { name: "the same in a search", prepare: writeHistory, contenders: interactively(searching), target: within(5) },
    {
      name: "the first prompt",
      repeat: 10,
      prepare: writeHistory,
      contenders: (context) => [
        ...interactively((_send, untilPrompt) => untilPrompt)(context),
        {
          name: "bare start-up",
          measure: () => onTerminal(shells(["42sh"])[0], context.folder, ["-c", "echo up"], (send) => send("", "up")),
        },
      ],
      target: atMost(2, "bare start-up"),
    },
    { name: "a 100 KB paste", prepare: writeHistory, contenders: interactively(pasteAndRun), target: within(1000) },
  ],
};
