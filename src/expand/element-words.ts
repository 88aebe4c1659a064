/** Words such as `map[$key]`, whose text is read again as a reference. A key must not be expanded twice. */
import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "../state/shell.ts";
import { toText } from "../state/values.ts";
import type { WordPart } from "../syntax/tree.ts";
import { partCompiler } from "./parts.ts";
import { escapeForSubscript } from "./subscript.ts";

/** `name[…]`, with its name and brackets as plain text. */
export function isElement(parts: readonly WordPart[]): boolean {
  const [first, last] = [parts[0], parts.at(-1)];
  return (
    first?.kind === "Literal" && /^\w+\[/.test(first.value) && last?.kind === "Literal" && last.value.endsWith("]")
  );
}

export function withoutOuterQuotes(parts: readonly WordPart[]): readonly WordPart[] {
  return parts.length === 1 && parts[0]?.kind === "DoubleQuoted" ? parts[0].parts : parts;
}

/** What is quoted or expanded inside the brackets comes out escaped. */
export function compileElement(shell: Shell, parts: readonly WordPart[]): () => Bytes {
  const texts = parts.map((part): (() => Bytes) => {
    if (part.kind === "Literal") return () => part.value;
    const text = partCompiler(shell).piece(part, false, "none");
    return () => escapeForSubscript(toText(text()));
  });
  return () => texts.reduce((whole, text) => whole + text(), "");
}
