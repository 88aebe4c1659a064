/**
 * The outside observer. It runs a script in a process group of its own, and shares its descriptors: 1, 2 and 4 write
 * to files, 3 and 6 are one opening of "data", and 5 is a pipe. At each meeting it notes all that it can see, and then
 * acts. A meeting is asked for by making a file, and answered by another or on descriptor 8.
 */
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";

import { scratchFolder, TIMEOUT } from "../support/launch.js";

const { O_RDONLY, O_NONBLOCK } = fs.constants;

const rows = (word, count) => Array.from({ length: count }, (_, i) => `${word}${i} ${"x".repeat(i % 7)}\n`).join("");

const FILES = {
  data: rows("old", 400),
  over: "first\n",
  "questions/": "",
  "answers/": "",
  "sub/here.mark": "",
  "bin/tool": { link: "/bin/pwd" },
  "sub/tool": { link: "/usr/bin/uname" },
  way: { link: "sub" },
  output: { link: "/dev/stdout" },
  parent: '#!/bin/sh\n[ "$PPID" = "$1" ] && echo "child of the shell" || echo "child of another"\n',
  // Its child writes after the substitution that started it has gone on.
  late: '#!/bin/sh\n{ until [ -e "${0%/*}/answers/late" ]; do :; done; echo late; } &\n',
};

/** Undefined for what is not there, as after the shell's death. */
function attempt(look) {
  try {
    return look();
  } catch {
    return undefined;
  }
}

function takeLine(fd) {
  const byte = Buffer.alloc(1);
  let line = "";
  while (!line.endsWith("\n") && fs.readSync(fd, byte) > 0) line += byte;
  return line;
}

class Observer {
  notes = [];
  #folder;
  #shared;
  #pipe;
  #child;
  #exited;

  constructor({ folder, pipe }) {
    fs.renameSync(scratchFolder(FILES), folder);
    this.#folder = folder;
    const open = (name, flags) => fs.openSync(join(this.#folder, name), flags);
    this.#pipe = pipe;
    this.#shared = { out: open("out", "a"), err: open("err", "a"), data: open("data", "r"), log: open("shared", "w") };
  }

  async run(shell, env, script) {
    const folder = this.#folder;
    const { out, err, data, log } = this.#shared;
    fs.writeFileSync(join(folder, "script"), script);
    fs.writeSync(this.#pipe.both, rows("piped", 1500));
    const watcher = fs.watch(join(folder, "questions"), (event, name) => event === "rename" && this.#meet(name));
    const stdio = ["ignore", out, err, data, log, this.#pipe.both, data, log, "pipe"];
    const options = { argv0: "bash", cwd: folder, env: { LC_ALL: "C", ...env }, stdio, detached: true };
    const child = (this.#child = spawn(shell, ["script"], options));
    this.#exited = once(child, "exit");

    const channel = child.stdio[8].on("error", () => {}).resume();
    const timer = setTimeout(() => {
      this.notes.push({ hung: true });
      process.kill(-child.pid, "SIGKILL");
    }, TIMEOUT);
    // The channel closes when the last process has gone.
    const [ending] = await Promise.all([this.#exited, new Promise((done) => channel.on("close", done))]);
    clearTimeout(timer);
    watcher.close();
    this.notes.push({ ending, ...this.#look(false), piped: this.#drainPipe() });
    for (const fd of Object.values(this.#shared)) fs.closeSync(fd);
    fs.rmSync(folder, { recursive: true });
    // bash numbers the lines inside a substitution in its own way.
    const text = JSON.stringify(this.notes).replaceAll(`/${child.pid}/`, "/<pid>/");
    return JSON.parse(text.replace(/: line \d+:/g, ": line N:"));
  }

  async #meet(question) {
    const [, , action, state, way] = question.split(".");
    const note = { question, ...this.#look(state === "idle") };
    this.notes.push(note);
    note.taken = await this.#act(action);
    if (action.startsWith("end-")) return;
    if (way === "read") this.#child.stdio[8].write("\n");
    else fs.writeFileSync(join(this.#folder, "answers", question), "");
  }

  async #act(action) {
    const { pid } = this.#child;
    const alive = this.#child.exitCode === null && this.#child.signalCode === null;
    if (action === "take-line") return takeLine(this.#shared.data);
    if (action === "take-piped-line") return takeLine(this.#pipe.both);
    if (action === "overwrite") fs.writeFileSync(join(this.#folder, "data"), rows("newer", 380), { flag: "r+" });
    if (action === "append") fs.writeSync(this.#shared.log, "from outside\n");
    if (action === "signal-shell" && alive) process.kill(pid, "SIGUSR1");
    if (action.endsWith("-group")) process.kill(-pid, "SIGTERM");
    if ((action === "kill-shell" || action === "end-shell") && alive) {
      process.kill(pid, "SIGKILL");
      await this.#exited;
    }
    return undefined;
  }

  #look(atShell) {
    const read = (path) => attempt(() => fs.readFileSync(path, "latin1"));
    const offset = (fd) => /^pos:\s*(\d+)/.exec(read(`/proc/self/fdinfo/${fd}`))[1];
    const names = ["out", "shared", "log", "over", "sub/log", "sub/over"];
    const files = Object.fromEntries(names.map((name) => [name, read(join(this.#folder, name))]));
    const errors = read(join(this.#folder, "err")).match(/^error.*/gm);
    const shell = `/proc/${this.#child.pid}`;
    const link = (name) => attempt(() => fs.readlinkSync(`${shell}/${name}`).replace(/\[\d+\]$/, ""));
    // The question may still be open, on the lowest number that is free.
    const settled = (target) => (target?.includes("/questions/") ? undefined : target);
    const watched = atShell ? ["cwd", "fd/0", "fd/1", "fd/2", "fd/3", "fd/20"] : [];
    const links = Object.fromEntries(watched.map((name) => [name, settled(link(name))]));
    const umask = atShell ? /Umask:.*/.exec(read(`${shell}/status`) ?? "")?.[0] : undefined;
    return { files, errors, offsets: [this.#shared.data, this.#shared.log].map(offset), links, umask };
  }

  #drainPipe() {
    return attempt(() => fs.readSync(this.#pipe.reader, Buffer.alloc(1 << 16)));
  }
}

/** A pipe, and a name for the folder, that one run after another can use. */
export function openStage() {
  const [path, folder] = ["pipe", "work"].map((name) => join(scratchFolder(), name));
  execFileSync("mkfifo", [path]);
  return { folder, pipe: { both: fs.openSync(path, "r+"), reader: fs.openSync(path, O_RDONLY | O_NONBLOCK) } };
}

/** Gives the observer's notes, which depend only on the script. */
export function observe(stage, shell, env, script) {
  return new Observer(stage).run(shell, env, script);
}
