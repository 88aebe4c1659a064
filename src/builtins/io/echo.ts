/** `echo`. A word is an option only if every letter of it is one, and `--` is ordinary text. */
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { SUCCESS } from "../../state/flow.ts";
import { decodeEscapes } from "../../syntax/escapes.ts";

const DASH = 0x2d;

function isOption(word: Bytes): boolean {
  return word.charCodeAt(0) === DASH && /^-[neE]+$/.test(word);
}

export const echo: Builtin = {
  name: "echo",
  usage: "echo [-neE] [arg ...]",
  ignoresHelp: true,
  run(shell, args) {
    let escapes = shell.state.options.xpg_echo;
    let end = "\n";
    let first = 0;
    const takesOptions = !(escapes && shell.state.options.posix);
    for (let word = args[0] ?? ""; takesOptions && isOption(word); word = args[++first] ?? "") {
      for (const letter of word) {
        if (letter === "n") end = "";
        else if (letter !== "-") escapes = letter === "e";
      }
    }
    const text = (first === 0 ? args : args.slice(first)).join(" ");
    const decoded = escapes ? decodeEscapes(text, "echo", shell.state.locale.charset) : { text, stopped: false };
    shell.print(decoded.stopped ? decoded.text : decoded.text + end);
    return SUCCESS;
  },
};
