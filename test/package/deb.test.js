/** The life of the Debian package, from installing to removal. Each test goes on from the last. */
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { before, describe, it } from "node:test";
import { writeDeb } from "../../scripts/package/deb.js";
import { writeFiles } from "../support/launch.js";
import { SLOW } from "../support/package.js";
import { inRoot, makeRoot, NEEDS_ROOT, statusWith } from "../support/root.js";
import { OURS_ONLY, run } from "../support/shell.js";
import { openTerminal } from "../support/terminal.js";

const DPKG = ["PATH=/usr/sbin:/usr/bin", "/usr/bin/dpkg"];
const SHELLS = "/bin/sh\n/usr/bin/42sh\n/usr/bin/ush\n/usr/bin/ish\n/usr/bin/shellby\n";

describe("the Debian package, in a root of its own", { skip: OURS_ONLY.skip || NEEDS_ROOT.skip }, () => {
  let root, first, second, pristine;
  const within = (...command) => run({ ...inRoot(root, ...command), ...SLOW });
  const read = (name) => readFileSync(join(root, name), "utf8");
  const underUsr = () => readdirSync(join(root, "usr"), { recursive: true }).sort();

  before(async () => {
    root = makeRoot(["dist/lib/42sh"]);
    const versions = ["1.0", "2.0"].map((version) => writeDeb(join(root, "tmp"), { version, level: 0 }));
    [first, second] = (await Promise.all(versions)).map((file) => `/${relative(root, file)}`);
    pristine = underUsr();
  });

  it("is refused where glibc is too old", async () => {
    writeFiles(root, statusWith("2.16"));
    const { status, stderr } = await within(...DPKG, "--install", first);
    assert.match(stderr, /42sh depends on libc6 \(>= 2\.17\)/);
    assert.equal(status, 1);
    assert.equal((await within(...DPKG, "--purge", "42sh")).status, 0);
  });

  it("installs, and adds itself to /etc/shells", async () => {
    writeFiles(root, statusWith("2.17"));
    const { status, stderr } = await within(...DPKG, "--install", first);
    assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
    assert.equal(read("etc/shells"), SHELLS);
    assert.equal((await within(...DPKG, "--verify", "42sh")).stdout, "");
  });

  it("brings its manual, its licence and the notices", () => {
    for (const name of ["42sh", "ush", "ish", "shellby"])
      assert.ok(existsSync(join(root, `usr/share/man/man1/${name}.1.gz`)), name);
    assert.match(read("usr/share/doc/42sh/copyright"), /^MIT License[^]*the 42sh authors[^]*JavaScriptCore/);
    assert.match(read("usr/share/doc/42sh/NOTICES"), /JavaScriptCore[^]*GNU LIBRARY GENERAL PUBLIC LICENSE/);
  });

  it("has the dialects", async () => {
    const script = "for name in ush ish shellby; do /usr/bin/$name -c 'echo $BASH $(type -t nice quit env)'; done";
    const { stdout } = await within("/usr/bin/42sh", "-c", script);
    assert.match(stdout, /^\/usr\/bin\/ush builtin.*\n\/usr\/bin\/ish builtin.*\n\/usr\/bin\/shellby builtin\n$/);
  });

  it("is a login shell with no environment and no Node, and is upgraded while it runs", SLOW, async (t) => {
    writeFiles(root, {
      "etc/passwd": "root:x:0:0:root:/root:/usr/bin/42sh\n",
      "root/.profile": "PS1='> '; from=profile",
      "root/by-path": "#!/usr/bin/42sh\nreadlink /proc/$$/exe; :",
      "root/by-name": "#!/usr/bin/env 42sh\nreadlink /proc/$$/exe; :",
      "root/plain": { content: "echo plain", mode: 0o755 },
      // Shells start all through the upgrade.
      "root/upgrade": `until [[ -e done ]]; do env -i /usr/bin/ush -c 'echo ok' || echo failed; done >log 2>&1 &
        ${DPKG.join(" ")} --install ${second} >/dev/null; echo >done; wait`,
    });
    const terminal = openTerminal(t, inRoot(root, "/usr/bin/42sh", "-c", "exec -cl /usr/bin/42sh"));
    let count = 0;
    async function ask(command) {
      const mark = ++count;
      terminal.type(`{ ${command}; } >/tmp/answer 2>&1; echo "end"${mark}\r`);
      await terminal.waitFor(({ output }) => output.includes(`end${mark}`), SLOW.timeout);
      return read("tmp/answer");
    }
    await terminal.waitFor(">");
    assert.equal(
      await ask("cd /root; shopt -q login_shell && echo $from $BASH; type -t node"),
      "profile /usr/bin/42sh\n",
    );
    assert.equal(await ask("./by-path"), "/usr/lib/42sh-1.0/42sh\n");

    assert.equal(await ask("$BASH upgrade"), "");
    assert.deepEqual(new Set(read("root/log").trimEnd().split("\n")), new Set(["ok"]));
    assert.equal(
      await ask("readlink /proc/$$/exe; echo /usr/lib/42sh-*"),
      "/usr/lib/42sh-1.0/42sh (deleted)\n/usr/lib/42sh-2.0\n",
    );
    assert.equal(await ask("./by-path; ./by-name; $BASH by-path"), "/usr/lib/42sh-2.0/42sh\n".repeat(3));
    assert.equal(await ask("./plain; echo $(echo a | cat); (echo b & wait)"), "plain\na\nb\n");
    terminal.type("shopt -s ast_print\r");
    assert.equal(await ask("head -c 4 ast.png"), "\ufffdPNG");
    assert.equal(read("etc/shells"), SHELLS);
    terminal.type("exit 7\r");
    assert.equal((await terminal.waitForExit()).status, 7);
  });

  it("is removed without a trace, and says whose login shell it was", async () => {
    const { status, stderr } = await within(...DPKG, "--remove", "42sh");
    assert.match(stderr, /^42sh: \/usr\/bin\/42sh is the login shell of root, .*chsh -s \/bin\/bash root\n/);
    assert.equal(status, 0);
    assert.equal(read("etc/shells"), "/bin/sh\n");
    assert.deepEqual(underUsr(), pristine);
  });
});
