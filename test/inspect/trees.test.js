import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { cases, OURS_ONLY, run, scratchFolder } from "../support/shell.js";
import { openTerminal } from "../support/terminal.js";

async function draw(script, file, { flags = ["-n"], ...options } = {}) {
  const result = await run(script, {
    via: "file",
    flags: ["--ast-print", ...flags],
    env: { SH42_AST_FILE: file },
    ...options,
  });
  assert.equal(result.stderr, "");
  return { ...result, picture: readFileSync(`${result.folder}/${file ?? "ast.png"}`) };
}

describe("tree pictures", OURS_ONLY, () => {
  it("go into ast.png while the commands still run", async () => {
    const { stdout, picture } = await draw("echo 日本", undefined, { flags: [] });
    assert.deepEqual([stdout, picture.toString("latin1", 1, 4)], ["日本\n", "PNG"]);
  });

  it("draw characters that the main font lacks", async () => {
    const [first, second] = await Promise.all([draw("日"), draw("本")]);
    assert.notDeepEqual(first.picture, second.picture);
  });

  it("show all of a script, with named edges", async () => {
    const { picture } = await draw("if a; then b >c; fi\nwhile d; do e=$(f); done", "t.dot");
    const labels = [...String(picture).matchAll(/label=" ?(.*?) ?"/g)].map(([, label]) => label);
    const expected =
      "list,1,2,if@1,condition,then,while@2,condition,body,a@1,b@1,redirect,d@2,e=$(…)@2,expands,> c,$(…),f@2";
    assert.equal(labels.join().replaceAll(",line ", "@"), expected);
  });

  it("show each command's line", async () => {
    const svg = String((await draw("a\n\nb |\n c", "t.svg")).picture);
    assert.deepEqual([...new Set(svg.match(/line \d+/g))].sort(), ["line 1", "line 3", "line 4"]);
  });

  it("say where they went, on a terminal", async (t) => {
    const terminal = await openTerminal(t, { args: ["--ast-print", "-c", ":"] });
    await terminal.waitFor(/wrote the tree to ast\.png/);
  });

  it("keep the script's text as text", async () => {
    const script = Buffer.from("echo '<b>&amp;\"\\N' \xff\x01 " + "x".repeat(99), "latin1");
    const svg = String((await draw(script, "t.svg")).picture);
    assert.ok(svg.includes("&#39;&lt;b&gt;&amp;amp;&quot;\\N&#39; \\xff\\x01"), svg);
    assert.match(svg, />x{21}…x{10}</);
    const [{ commands }] = JSON.parse((await draw(script, "t.JSON")).picture).commands;
    assert.deepEqual(
      commands[0].words.slice(1, 3).map(({ text }) => text),
      ["'<b>&amp;\"\\N'", "\udcff\x01"],
    );
  });

  for (const [direction, count] of Object.entries({ downwards: 2, "to the right": 30 })) {
    it(`keep boxes apart and on the page when they grow ${direction}`, async () => {
      const script = Array.from({ length: count }, (_, i) => `if a${i}; then echo${" word".repeat(i * 3)}; v=1; fi`);
      const svg = String((await draw(script.join("\n"), "t.svg")).picture);
      const [width, height] = /viewBox="0 0 (\d+) (\d+)"/.exec(svg).slice(1).map(Number);
      const found = svg.matchAll(/translate\((.+?),(.+?)\)"><g [^>]*><rect [^>]*? width="(.+?)" height="(.+?)"/g);
      const boxes = [...found].map((match) => match.slice(1).map(Number));
      assert.equal(boxes.length, count * 3);
      for (const [index, [x, y, w, h]] of boxes.entries()) {
        assert.ok(x > w / 2 && y > h / 2 && x + w / 2 < width && y + h / 2 < height);
        for (const [otherX, otherY, otherW, otherH] of boxes.slice(0, index))
          assert.ok(Math.abs(x - otherX) > (w + otherW) / 2 || Math.abs(y - otherY) > (h + otherH) / 2);
      }
    });
  }

  it("obey no engine settings in the user's folder", async () => {
    const files = { "bunfig.toml": 'preload = ["./evil.js"]', "evil.js": "process.exit(9)" };
    assert.match(String((await draw("a", "t.dot", { files })).picture), /^digraph/);
  });

  it("are redrawn for each command at a prompt", async (t) => {
    const file = `${scratchFolder()}/t.dot`;
    const terminal = openTerminal(t, { env: { SH42_AST_FILE: file } });
    await terminal.waitFor("$");
    terminal.type("shopt -s ast_print\r");
    assert.equal(existsSync(file), false);
    for (const number of [11, 22]) {
      terminal.type(`echo $((${number} * 2))\r`);
      await terminal.waitFor(new RegExp(`^${number * 2}$`, "m"));
      assert.deepEqual(readFileSync(file, "utf8").match(/echo \S+/g), [`echo $((${number}`]);
    }
  });
});

const undrawn = (name, script, file, reason) => [
  name,
  `${script}echo ran`,
  "ran\n",
  { env: { SH42_AST_FILE: file }, stderr: new RegExp(`^42sh: cannot draw the tree into ${file}: ${reason}.*\n$`) },
];

cases(
  "a picture that cannot be made costs one message",
  [
    undrawn("too large", ":;".repeat(2000), "t.png", "it is too large"),
    undrawn("no such folder", "", "no/t.dot", "No such file"),
    undrawn("an unknown format", "", "t.gif", "the name must end in"),
  ],
  { flags: ["--ast-print"], bash: false },
);
