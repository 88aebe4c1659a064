/** History expansion: finds the `!`s of a line that are neither quoted nor shell syntax, and replaces each reference. */
import type { Bytes } from "../os/bytes.ts";
import type { HistoryList } from "./list.ts";
import { Reference, type ExpansionMemory } from "./reference.ts";

export interface ExpansionRules {
  /** The value of `histchars`: the characters for a reference, a quick substitution and a comment. */
  characters: Bytes;
  /** The quote that an earlier line of the command left open. */
  quote: "" | "'" | '"';
  extglob: boolean;
  /** Double quotes protect a `!` too. */
  posix: boolean;
}

export interface Expanded {
  text: Bytes;
  /** Whether the line held any reference. */
  changed: boolean;
  printOnly: boolean;
}

/** Whether the `!` at `index` belongs to the shell's language: `[!a]`, `${!x}`, `$!`, `!(a)`, `! cmd` or `!=`. */
function isShellSyntax(line: Bytes, index: number, extglob: boolean): boolean {
  const next = line.charAt(index + 1);
  if (next === "" || " \t\n\r=".includes(next) || line[index - 1] === "$") return true;
  if (line[index - 1] === "[") return line.includes("]", index);
  if (line.endsWith("${", index)) return line.includes("}", index);
  return extglob && next === "(" && line.includes(")", index);
}

/** Throws `HistoryError`. */
export function expandHistory(
  source: Bytes,
  list: HistoryList,
  memory: ExpansionMemory,
  rules: ExpansionRules,
): Expanded {
  const [bang, quick = "^", comment = "#"] = rules.characters;
  const line =
    bang !== undefined && rules.quote !== "'" && source.startsWith(quick) ? `${bang}${bang}:s${source}` : source;
  const result: Expanded = { text: "", changed: false, printOnly: false };
  let quote: string = rules.quote;
  /** The quote that each open `$(` stands in; quoting starts afresh inside. */
  const enclosing: string[] = [];
  let copied = 0;
  for (let index = 0; index < line.length; index++) {
    const character = line.charAt(index);
    if (character === "\\" && quote !== "'") index++;
    else if (quote.endsWith("'")) quote = character === "'" ? "" : quote;
    else if (character === '"') quote = quote === "" ? '"' : "";
    else if (character === "'" && quote === "") quote = line[index - 1] === "$" ? "$'" : "'";
    else if (character === "(" && line[index - 1] === "$") {
      enclosing.push(quote);
      quote = "";
    } else if (character === ")" && quote === "") quote = enclosing.pop() ?? "";
    else if (character === comment && quote === "" && " \t\n;&()|<>".includes(line.charAt(index - 1))) break;
    else if (character === bang && !isShellSyntax(line, index, rules.extglob)) {
      if (quote === '"' && (rules.posix || line[index + 1] === '"')) continue;
      result.text += line.slice(copied, index);
      const reference = new Reference(line, index, list, memory);
      result.text += reference.evaluate(result.text, quote === '"');
      result.changed = true;
      result.printOnly ||= reference.printOnly;
      copied = reference.end;
      index = copied - 1;
    }
  }
  result.text += line.slice(copied);
  return result;
}
