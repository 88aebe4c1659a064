/** Which files a shell reads as it starts and ends. Each of them prints its own name. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { it } from "node:test";
import { cases, run } from "../support/shell.js";

const saying = (...names) => Object.fromEntries(names.map((name) => [name, `echo ${name}`]));
const files = saying(
  ".42shrc",
  ".bashrc",
  ".42sh_profile",
  ".bash_profile",
  ".profile",
  ".42sh_logout",
  ".bash_logout",
  "other",
);

/** The system's own files may print too. */
const only = (...names) => new RegExp(`^(?:[^.o].*\n|\n)*${names.map((name) => `${name}\n`).join("")}$`);

cases(
  "start-up files",
  [
    ["an interactive 42sh", ":", only(".42shrc"), { flags: ["-i"], bash: false }],
    ["an interactive bash", ":", only(".bashrc"), { flags: ["-i"], name: "bash" }],
    ["an interactive sh reads $ENV", ":", "other\n", { flags: ["-i"], name: "sh", env: { ENV: "$HOME/other" } }],
    ["a script reads only $BASH_ENV", ":", "other\n", { env: { BASH_ENV: "other" } }],
    ["bash, for a command from ssh", ":", only(".bashrc"), { name: "bash", env: { SSH_CLIENT: "host" } }],
    ["--norc", ":", "", { flags: ["--norc", "-i"] }],
    ["--rcfile", ":", only("other"), { flags: ["--rcfile", "other", "-i"] }],
    ["a login 42sh", "exit", only(".42sh_profile", ".42sh_logout"), { flags: ["-l"], bash: false }],
    ["a name that starts with -", "(exec -a -42sh 42sh -c :)", only(".42sh_profile"), { bash: false }],
    ["the first profile that exists", ":", only(".profile"), { flags: ["-l"], files: saying(".profile") }],
    ["a login bash", "logout", only(".bash_profile", ".bash_logout"), { flags: ["-l"], name: "bash" }],
    ["a login sh", ":", only(".profile"), { flags: ["-l"], name: "sh" }],
    ["--noprofile", ":", "", { flags: ["--noprofile", "-l"] }],
    [
      "errors in one still leave a shell",
      "echo on",
      /on\n$/,
      { flags: ["-i"], files: { ".42shrc": "echo ${x?}\nfi" } },
    ],
  ],
  { files },
);

const STOCK = ["/etc/profile", "/etc/bash.bashrc", "/etc/skel/.bashrc"];

it("Debian's own files load without a complaint", { skip: !STOCK.every(existsSync) && "not Debian" }, async () => {
  const script = `${STOCK.map((path) => `. ${path}`).join("; ")}; echo loaded`;
  const { stdout } = await run(`{ ${script}; } 2>&1`, { flags: ["--norc", "-i"] });
  assert.equal(stdout, "loaded\n");
});
