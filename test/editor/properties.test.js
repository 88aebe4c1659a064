import assert from "node:assert/strict";
import { it } from "node:test";
import xterm from "@xterm/headless";
import fc from "fast-check";
import { commandNames } from "../../src/editor/commands/table.ts";
import { WrappingRenderer } from "../../src/editor/display/renderer.ts";
import { formatKeys, parseKeys } from "../../src/editor/keys/notation.ts";
import { decode, encode } from "../../src/os/bytes.ts";
import { editWith } from "./support.js";

const seeded = { seed: 42, numRuns: 200 };
const byte = fc.integer({ min: 0, max: 255 }).map((code) => String.fromCharCode(code));
const bytes = fc.string({ unit: byte, minLength: 1, maxLength: 6 });
const fragment = fc.constantFrom(
  "\x1b",
  "\x1b[",
  "\x1b[200~",
  "\x1b[201~",
  "\x18",
  "\x12",
  "\xe6\x97",
  "d",
  "c",
  ".",
  "u",
  "\t",
);
const surroundings = {
  history: ["echo one", "é 日本"],
  files: ["a1", "a2/"],
  features: ["suggestions", "menu"],
  columns: 12,
};

/** These hand the terminal to the shell, which the fake host does not have. */
const NEEDS_SHELL = /edit-and-execute|re-read-init/;
const unbindShellCommands = String.raw`"\C-x\C-e": none
"\C-x\C-r": none
set keymap vi-command
"v": none`;

it("any bytes are decoded and edited without an error, in both modes", () => {
  const input = fc.array(fc.oneof(bytes, fragment), { maxLength: 40 });
  const property = fc.property(input, fc.constantFrom("emacs", "vi"), (bursts, mode) => {
    editWith("a (b)| c", bursts, { ...surroundings, inputrc: `${unbindShellCommands}\nset editing-mode ${mode}` });
  });
  fc.assert(property, seeded);
});

it("every command copes with any line and argument", () => {
  const lines = fc.constantFrom("|", "|a", "a|", "é 'b |c' (日)", " \n|\t");
  for (const name of commandNames().filter((command) => !NEEDS_SHELL.test(command))) {
    const property = fc.property(lines, fc.constantFrom("", "\x1b0", "\x1b3", "\x1b-"), (line, argument) => {
      const result = editWith(line, [argument + "\x0f", "w", "\x0f", "w"], {
        ...surroundings,
        inputrc: `"\\C-o": ${name}`,
      });
      assert.doesNotMatch(result.line, /undefined|NaN/, name);
    });
    fc.assert(property, { ...seeded, numRuns: 8 });
  }
});

it("a paste arrives whole however it is cut up", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "\x1b", "[", "2", "0", "1", "\n") });
  const property = fc.property(text, fc.nat(), (pasted, cut) => {
    const rest = `${pasted}\x1b[201~`;
    const bursts = ["\x1b[200~" + rest.slice(0, cut % rest.length), rest.slice(cut % rest.length), "!"];
    assert.equal(editWith("|", bursts).line, `${pasted}!|`);
  });
  fc.assert(property, seeded);
});

it("key notation reads back", () => {
  fc.assert(
    fc.property(bytes, (keys) => parseKeys(formatKeys(keys)) === keys),
    seeded,
  );
});

it("drawing by difference leaves the screen that a fresh drawing would", async () => {
  const size = { columns: 8, rows: 4 };
  const screenAfter = async (views) => {
    const terminal = new xterm.Terminal({
      cols: size.columns,
      rows: size.rows,
      convertEol: true,
      allowProposedApi: true,
    });
    const renderer = new WrappingRenderer();
    await new Promise((done) => terminal.write(decode(views.map((view) => renderer.draw(view, size)).join("")), done));
    const { active } = terminal.buffer;
    const rows = Array.from({ length: size.rows }, (_, row) =>
      active
        .getLine(active.baseY + row)
        .translateToString()
        .trimEnd(),
    );
    return { rows, cursor: [active.cursorY, active.cursorX] };
  };
  const text = fc.string({ unit: fc.constantFrom("a", "b", "日", "e\u0301", "\x01"), maxLength: 9 }).map(encode);
  const view = fc.tuple(fc.constantFrom("$ ", "\x01\x1b[1m\x0212345678\x01\x1b[m\x02"), text, text, fc.boolean());
  const views = fc.array(view, { minLength: 1, maxLength: 4 }).map((list) =>
    list.map(([prompt, before, after, broken]) => {
      const rest = broken ? "\n" + after : after;
      return { prompt, text: before + rest, point: before.length, styles: [], suggestion: "", below: [] };
    }),
  );
  // The last view fits the screen, since a taller one may be scrolled to either of several places.
  const ending = text.map((typed) => ({ prompt: "$ ", text: typed, point: 0, styles: [], suggestion: "", below: [] }));
  const property = fc.asyncProperty(views, ending, async (earlier, last) => {
    assert.deepEqual(await screenAfter([...earlier, last]), await screenAfter([last]));
  });
  await fc.assert(property, seeded);
});
