/** Finds the options that a manual page describes. */
import type { Bytes } from "../../os/bytes.ts";
import { paragraphsOf } from "./roff.ts";

const OPTION = /(?<=^|[\s,|/])(--?)(\[no-?\]-?)?([A-Za-z0-9?#@][\w+#-]*)(=?)/g;
const LONGEST_DESCRIPTION = 240;

/** One that needs a value after `=` keeps the sign. */
function namesIn(tag: Bytes): Bytes[] {
  return [...tag.matchAll(OPTION)].flatMap(([, dashes = "", negation, name = "", sign = ""]) => [
    dashes + name + (dashes === "--" ? sign : ""),
    ...(negation === undefined ? [] : [`${dashes}no-${name}`]),
  ]);
}

function firstSentence(lines: readonly Bytes[]): Bytes {
  // Only ASCII blanks, since \s would take the last byte of some characters too.
  const text = lines
    .join(" ")
    .replace(/[ \t\n]+/g, " ")
    .replace(/^ | $/g, "");
  const sentence = text.replace(/(?<!\b(?:e\.g|i\.e|etc|vs)|[. ])\.(?: .*|$)/s, "");
  return sentence.length > LONGEST_DESCRIPTION
    ? sentence.slice(0, sentence.lastIndexOf(" ", LONGEST_DESCRIPTION))
    : sentence;
}

/** Each option with the first sentence about it. */
export function optionsOf(source: Bytes): Map<Bytes, Bytes> {
  const options = new Map<Bytes, Bytes>();
  /** Tags in a row share the text of the last. */
  let waiting: Bytes[] = [];
  for (const { tagged, lines } of paragraphsOf(source)) {
    const indent = lines.indexOf("");
    const tagLines = tagged && !lines.slice(1, indent).every((line) => /^[-,]/.test(line)) ? 1 : Math.max(1, indent);
    const tag = lines.slice(0, tagLines).join(" ");
    if (lines.length === 0) continue;
    const names = tag.startsWith("-") && (tagged || (indent > 0 && indent < 5)) ? namesIn(tag) : [];
    const text = firstSentence(lines.slice(tagLines));
    waiting = names.length > 0 ? [...waiting, ...names] : [];
    for (const name of waiting) if (!options.get(name)) options.set(name, text);
    if (text !== "") waiting = [];
  }
  return options;
}
