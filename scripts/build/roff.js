/** Markdown to the man macros. A table becomes tagged paragraphs, which fit a terminal of any width. */
import { marked } from "marked";

const GLYPHS = { "\\": "\\e", "-": "\\-", "'": "\\(aq", "`": "\\(ga", "^": "\\(ha", "~": "\\(ti", '"': "\\(dq" };

function escape(text) {
  const unicode = (character) => `\\[u${character.codePointAt(0).toString(16).toUpperCase().padStart(4, "0")}]`;
  return text
    .replace(/[\\\-'`^~"]/g, (character) => GLYPHS[character])
    .replace(/[^\0-\x7f]/gu, unicode)
    .replace(/^\./gm, "\\&.");
}

function inlineToken(token) {
  switch (token.type) {
    case "codespan":
      return `\\fB${escape(token.text)}\\fR`;
    case "strong":
      return `\\fB${inline(token.tokens)}\\fR`;
    case "em":
      return `\\fI${inline(token.tokens)}\\fR`;
    case "image":
      return "";
    default:
      return token.tokens ? inline(token.tokens) : escape((token.text ?? " ").replace(/\s*\n\s*/g, " "));
  }
}

function inline(tokens) {
  return tokens.map(inlineToken).join("");
}

function list({ items, ordered, start }, depth) {
  return items.flatMap(({ tokens: [first, ...rest] }, index) => [
    ordered ? `.IP ${start + index}. 4` : ".IP \\(bu 2",
    inline(first?.tokens ?? []),
    ...(rest.length > 0 ? [".RS", ...blocks(rest, depth), ".RE"] : []),
  ]);
}

function table({ header, rows }) {
  const label = (column) => (header.length > 2 ? `\\fI${inline(header[column].tokens)}:\\fR ` : "");
  return rows.flatMap(([tag, ...cells]) => {
    const lines = cells.flatMap((cell, index) => (cell.text ? [".br", label(index + 1) + inline(cell.tokens)] : []));
    return [".TP", `\\&${inline(tag.tokens)}`, ...lines.slice(1)];
  });
}

function heading(token, sectionDepth) {
  if (token.depth < sectionDepth) return [];
  if (token.depth === sectionDepth) return [`.SH "${escape(token.text.replaceAll("`", "").toUpperCase())}"`];
  if (token.depth === sectionDepth + 1) return [`.SS "${inline(token.tokens)}"`];
  return [".PP", `\\fB${inline(token.tokens)}\\fR`];
}

function block(token, sectionDepth) {
  switch (token.type) {
    case "heading":
      return heading(token, sectionDepth);
    case "paragraph":
    case "text":
      return [".PP", inline(token.tokens)];
    case "code":
      return [".PP", ".RS 4", ".nf", escape(token.text), ".fi", ".RE"];
    case "blockquote":
      return [".RS 4", ...blocks(token.tokens, sectionDepth), ".RE"];
    case "list":
      return list(token, sectionDepth);
    case "table":
      return table(token);
    default:
      return [];
  }
}

/** Headings of `sectionDepth` become sections. */
function blocks(tokens, sectionDepth) {
  return tokens.flatMap((token) => block(token, sectionDepth));
}

export function manPage({ names, version, summary }, pages) {
  const head = [`.TH ${names[0].toUpperCase()} 1 "" "${names[0]} ${version}" "User Commands"`, ".nh", ".ad l"];
  const body = pages.flatMap((page, index) => blocks(marked.lexer(page), index === 0 ? 2 : 1));
  return [...head, ".SH NAME", `${names.join(", ")} \\- ${summary}`, ...body, ""].join("\n");
}
