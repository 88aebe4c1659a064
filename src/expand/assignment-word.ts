/** Recognises ordinary words that look like assignments, such as the arguments of `declare`. */
import { nameEnd } from "../syntax/names.ts";
import type { WordPart } from "../syntax/tree.ts";

export interface AssignmentShape {
  name: string;
  subscripted: boolean;
  append: boolean;
}

export function assignmentShape(parts: readonly WordPart[]): AssignmentShape | undefined {
  const [first] = parts;
  if (first?.kind !== "Literal" || !(first.value.includes("=") || first.value.includes("["))) return undefined;
  const end = nameEnd(first.value);
  if (end > 0 && first.value[end] === "=")
    return { name: first.value.slice(0, end), subscripted: false, append: false };
  if (end === 0) return undefined;
  const outline = parts.map((part) => (part.kind === "Literal" ? part.value : "'")).join("");
  const match = /^([A-Za-z_]\w*)(\[.*?\])?(\+?)=/s.exec(outline);
  return match ? { name: match[1] ?? "", subscripted: match[2] !== undefined, append: match[3] === "+" } : undefined;
}
