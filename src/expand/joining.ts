/**
 * How a list becomes one string where there are no fields. As a rule `*` is joined by the first character of `IFS`,
 * and `@` by a space. bash departs from that for some operations in some places, and scripts have its results.
 */
import type { Bytes } from "../os/bytes.ts";
import { Shell } from "../state/shell.ts";
import type { NameList, Parameter } from "../syntax/tree.ts";
import { currentIfs } from "./ifs.ts";
import { ValueList, type Sink } from "./sinks.ts";
import { isWholeArray } from "./subscript.ts";

/** A `declaration` is an assignment that is an argument, or the word of `${name-word}` in an assignment. */
export type Setting = "word" | "assignment" | "declaration" | "document";

function formOf(node: Parameter | NameList): string {
  if (node.kind === "NameList") return "Names";
  const kind = node.operation?.kind ?? "Default";
  return node.prefix === "!" && isWholeArray(node.subscript?.text) && !node.operation ? "Keys" : kind;
}

export function joinList(
  shell: Shell,
  list: ValueList,
  node: Parameter | NameList,
  quoted: boolean,
  setting: Setting,
): Bytes {
  const { first } = currentIfs(shell);
  if (first === " " || setting === "word") return list.join(shell);
  const form = formOf(node);
  if (!list.star) {
    const byIfs =
      setting !== "document" && (quoted ? form !== "Default" : ["Trim", "Transform", "Names"].includes(form));
    return list.items.join((byIfs && first) || " ");
  }
  const positional = node.kind === "Parameter" && node.name === "*";
  const loose = ["Trim", "Transform", "Slice", "Keys"].includes(form) || (positional && form === "Default");
  const spaced =
    setting === "document"
      ? loose
      : setting === "declaration" && !quoted && first === "" && (loose || (positional && form === "Replace"));
  return list.items.join(spaced ? " " : first);
}

/** Hands a sink a list that is not quoted. `nested` is for the word of `${name-word}`. */
export function emitList(shell: Shell, sink: Sink, list: ValueList, node: Parameter | NameList, nested: boolean): void {
  const { first } = currentIfs(shell);
  const form = first === " " ? "" : formOf(node);
  if (first === "" && list.star && (form === "Names" || form === "Keys")) {
    sink.expanded(list.items.join(form === "Keys" ? " " : ""));
  } else if (!nested || list.star || first === "" || first === " ") {
    sink.list(list, false);
  } else {
    list.items.forEach((item, index) => {
      if (index > 0) sink.expanded(" ");
      if (form !== "Default") return sink.expanded(item);
      sink.quoted(item);
      sink.closeQuotes(sink.openQuotes());
    });
  }
}
