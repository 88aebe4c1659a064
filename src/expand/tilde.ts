/** Finds a word's tilde prefixes when it is compiled, and looks them up when it runs. */
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "../state/shell.ts";
import type { Literal, WordPart } from "../syntax/tree.ts";

export type Piece = WordPart | { kind: "Tilde"; prefix: Bytes };

/** Where a tilde counts: at the start; also after each `:`; after the first `=` and each `:`; nowhere. */
export type TildeRule = "start" | "value" | "assignment" | "none";

export function markTildes(parts: readonly WordPart[], rule: TildeRule): readonly Piece[] {
  if (rule === "none" || !parts.some((part) => part.kind === "Literal" && part.value.includes("~"))) return parts;
  const pieces: Piece[] = [];
  let inValue = rule === "value";
  parts.forEach((part, index) => {
    if (part.kind !== "Literal") {
      pieces.push(part);
      return;
    }
    const { value } = part;
    let eligible = index === 0 && rule !== "assignment";
    let from = 0;
    for (let i = 0; i < value.length; i++) {
      const end = eligible && value[i] === "~" ? prefixEnd(value, i, index === parts.length - 1) : -1;
      if (end >= 0) {
        if (i > from) pieces.push(withValue(part, value.slice(from, i)));
        pieces.push({ kind: "Tilde", prefix: value.slice(i + 1, end) });
        from = end;
      }
      eligible = inValue ? value[i] === ":" : (inValue = rule === "assignment" && value[i] === "=");
    }
    if (from < value.length) pieces.push(withValue(part, value.slice(from)));
  });
  return pieces;
}

function withValue(literal: Literal, value: Bytes): Literal {
  return { ...literal, value };
}

/** -1 if the prefix runs on into something quoted or expanded. */
function prefixEnd(text: Bytes, start: number, endsWord: boolean): number {
  for (let i = start; i < text.length; i++) if (text[i] === "/" || text[i] === ":") return i;
  return endsWord ? text.length : -1;
}

export function homeDirectory(shell: Shell): Bytes {
  return (
    shell.state.variables.get("HOME") ??
    (shell.launch.dialect.fixedHome ? shell.launch.home : undefined) ??
    os.user(os.ids().uid)?.home ??
    "/"
  );
}

/** Undefined if the prefix names nothing. */
export function expandTilde(shell: Shell, prefix: Bytes): Bytes | undefined {
  if (prefix === "") return homeDirectory(shell);
  if (prefix === "+") return shell.state.variables.get("PWD");
  if (prefix === "-") return shell.state.variables.get("OLDPWD");
  if (!/^[-+]?\d+$/.test(prefix)) return os.user(prefix)?.home;
  const stack = [shell.state.variables.get("PWD"), ...shell.state.directoryStack.value];
  return (prefix.startsWith("-") ? stack.reverse() : stack)[Math.abs(Number(prefix))];
}

/** For file names that come from variables and options rather than from words. */
export function expandLeadingTilde(shell: Shell, path: Bytes): Bytes {
  if (!path.startsWith("~")) return path;
  const end = path.includes("/") ? path.indexOf("/") : path.length;
  return (expandTilde(shell, path.slice(1, end)) ?? path.slice(0, end)) + path.slice(end);
}
