/** Puts an abbreviation's text in its place. */
import type { Editor } from "../editor.ts";
import { replace } from "../line.ts";

/** The characters that end a command's name. */
export const WORD_ENDS = " ;&|)<>";

/** For the word that ends at the point. Undo brings the name back. */
export function expandAbbreviation(editor: Editor): void {
  const { line, host } = editor;
  if (!host.enabled("abbreviations") || !WORD_ENDS.includes(line.text.charAt(line.point))) return;
  const { text, point } = editor.whole();
  const found = host.abbreviation(text.slice(0, point));
  if (found === undefined) return;
  editor.line = replace(line, { start: line.point - found.length, end: line.point }, found.text);
  editor.previous = undefined;
}
