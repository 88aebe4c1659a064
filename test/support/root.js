/**
 * A system of its own, with dpkg and a few programs but no Node, compiler or bash. It is entered through namespaces,
 * so that anyone can be its root, and nothing that happens in it reaches the machine.
 */
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { findProgram, needs, scratchFolder } from "./launch.js";

const PROGRAMS = `sh dpkg dpkg-deb dpkg-query dpkg-split add-shell remove-shell tar diff grep basename cat chmod chown
  dirname env head mv readlink realpath rm sleep stat`.split(/\s+/);
/** dpkg insists on these, and has no use for them here. */
const UNUSED = ["ldconfig", "start-stop-daemon"];

const FILES = {
  "etc/passwd": "root:x:0:0:root:/root:/bin/sh\n",
  "etc/group": "root:x:0:\n",
  "etc/shells": "/bin/sh\n",
  bin: { link: "usr/bin" },
  ...Object.fromEntries(UNUSED.map((name) => [`usr/sbin/${name}`, "#!/bin/sh\nexit 1\n"])),
  ...Object.fromEntries(
    ["root/", "tmp/", "proc/", "dev/", "var/lib/dpkg/info/", "var/lib/dpkg/updates/"].map((name) => [name, ""]),
  ),
};

const find = (name) => findProgram(name) ?? ["/usr/sbin", "/sbin"].map((folder) => join(folder, name)).find(existsSync);

/** The options of a test that needs namespaces, and these programs. */
export function needsNamespaces(...programs) {
  const allowed = spawnSync("unshare", ["-Urpf", "--mount-proc", "true"]).status === 0;
  return allowed ? needs(...programs) : { skip: "needs unshare and user namespaces" };
}

export const NEEDS_ROOT = PROGRAMS.every(find) ? needsNamespaces("ldd") : { skip: "needs dpkg and debianutils" };

/** What dpkg knows of a system that has this version of glibc. */
export function statusWith(libc) {
  const fields = "Status: install ok installed\nArchitecture: all\nMaintainer: -\nDescription: -";
  return {
    "var/lib/dpkg/status": `Package: libc6\nVersion: ${libc}\n${fields}\n`,
    "var/lib/dpkg/info/libc6.list": "",
  };
}

/** `binaries` are to come later, and need their libraries too. */
export function makeRoot(binaries) {
  const root = scratchFolder(FILES);
  const copy = (from, to) => {
    mkdirSync(dirname(join(root, to)), { recursive: true });
    copyFileSync(from, join(root, to));
  };
  for (const name of PROGRAMS) copy(find(name), `usr/bin/${name}`);
  const { stdout } = spawnSync("ldd", [...PROGRAMS.map(find), ...binaries], { encoding: "utf8" });
  for (const library of new Set(stdout.match(/\/\S+(?= \(0x)/g))) copy(library, library);
  return root;
}

/** The options with which `run` or `openTerminal` starts a command in there, with an empty environment. */
export function inRoot(root, ...command) {
  const enter = `mount --rbind /dev "$0/dev" && mount -t proc proc "$0/proc" && exec ${find("chroot")} "$0" env -i "$@"`;
  return {
    program: findProgram("unshare"),
    name: "unshare",
    args: ["-Urmpf", "/bin/sh", "-c", enter, root, ...command],
  };
}
