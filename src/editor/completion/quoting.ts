/** Quotes a file name so that the shell reads it back as it is, inside whichever quote is open. */
import type { Bytes } from "../../os/bytes.ts";
import type { Candidates } from "../host.ts";

/** The start of `name` that the user typed as an expansion, such as `~/` or `$HOME/`, and that must stay one. */
function typedExpansion(name: Bytes, typed: Bytes): Bytes {
  const start = /^(?:[^\\$]*\$(?:\w+|\{\w+\})\/)+|^~[^/]*\//.exec(typed)?.[0];
  if (start !== undefined) return name.startsWith(start) ? start : "";
  return typed.startsWith("~") ? (/^~[\w.-]*(?:\/|$)/.exec(name)?.[0] ?? "") : "";
}

function escape(text: Bytes, quote: Candidates["quote"], startsWord: boolean): Bytes {
  if (quote === "'") return text.replaceAll("'", "'\\''");
  // Inside double quotes nothing takes the meaning from `!` and then vanishes.
  if (quote === '"') return text.replace(/[$`"\\]/g, "\\$&").replaceAll("!", '"\\!"');
  const escaped = text.replace(/[ \t!"$&'()*:;<=>?@[\\\]^`{|}]/g, "\\$&").replaceAll("\n", "$$'\\n'");
  return startsWord ? escaped.replace(/^[#~]/, "\\$&") : escaped;
}

export function quoteName(name: Bytes, typed: Bytes, quote: Candidates["quote"]): Bytes {
  const kept = quote === "'" ? "" : typedExpansion(name, typed);
  return kept + escape(name.slice(kept.length), quote, kept === "");
}
