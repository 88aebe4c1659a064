/** Reads the source of a manual page, in the macros of `man` or of `mdoc`, as far as is needed to find its options. */
import type { Bytes } from "../../os/bytes.ts";

export interface Paragraph {
  /** Whether a macro has made the first line a tag, which the rest describes. */
  tagged: boolean;
  /** An indented part starts with an empty string. */
  lines: Bytes[];
}

// prettier-ignore
const GLYPHS: Readonly<Record<string, Bytes>> = {
  aq: "'", Aq: "'", cq: "'", oq: "'", dq: '"', lq: '"', rq: '"', Lq: '"', Rq: '"', 'L"': '"', 'R"': '"', "C`": '"',
  "C'": '"', em: "--", en: "-", hy: "-", mi: "-", "--": "--", ti: "~", ha: "^", rs: "\\", ga: "`", ba: "|", bu: "*", ci: "*",
};
const ESCAPE = /\\(?:["#].*|[fFmn](?:\(..|\[.*?\]|.)|s[-+]?\d+|[hvwXZ]'.*?'|\*?\((..)|\*?\[(.*?)\]|\*.|(.)|$)/g;

function plain(text: Bytes): Bytes {
  return text.replace(ESCAPE, (_, short?: Bytes, long?: Bytes, single?: Bytes) => {
    if (single === undefined)
      return Object.hasOwn(GLYPHS, short ?? long ?? "") ? (GLYPHS[short ?? long ?? ""] ?? "") : "";
    return single === "e" ? "\\" : " ~0t".includes(single) ? " " : "-\\.'`".includes(single) ? single : "";
  });
}

function argumentsOf(text: Bytes): Bytes[] {
  const words = text.replace(/\\".*/, "").match(/"(?:[^"]|"")*"?|(?:\\.|\S)+/g) ?? [];
  return words.map((word) => plain(word.startsWith('"') ? word.replace(/^"|"$/g, "").replaceAll('""', '"') : word));
}

/** Only `Fl`, `Ns` and `Xr` change the words; mdoc's other macros choose fonts and brackets. */
function mdocText(words: readonly Bytes[], name: Bytes): Bytes {
  let text = "";
  let glued = true;
  let macro = "";
  for (const [index, word] of words.entries()) {
    const isMacro = /^(Fl|Ar|Ns|Op|O[oc]|Cm|Ic|Pa|Ev|Em|Sy|Li|Nm|No|Xr|X[oc]|[DSPQB][ql]|Va|Dv|Fn|Tn|Ux)$/.test(word);
    const closes = /^[.,:;)\]]$/.test(word);
    const bareName = word === "Nm" && !/^\w/.test(words[index + 1] ?? "");
    const dashes = word === "Fl" ? "-" : bareName ? name : "";
    const section = macro === "Xr" && /^\d\w*$/.test(word);
    const shown = isMacro ? dashes : section ? `(${word})` : word;
    if (shown !== "") text += (glued || closes || section ? "" : " ") + shown;
    glued = word === "Ns" || word === "Fl" || word === "(" || (glued && shown === "");
    if (isMacro) macro = word;
  }
  return text;
}

const BREAK = /^(P|PP|LP|sp|SH|SS|RE|Pp|Sh|Ss|El|Bl|TS|)$/;

export function paragraphsOf(source: Bytes): Paragraph[] {
  const paragraphs: Paragraph[] = [];
  let lines: Bytes[] = [];
  const begin = (tagged: boolean, tag = ""): void => {
    paragraphs.push({ tagged, lines: (lines = tag === "" ? [] : [tag]) });
  };
  const name = /^\.Nm (\S+)/m.exec(source)?.[1] ?? "";
  const joined = source.replace(/^\.(?:de|ig|am)[^]*?^\.\.$/gm, "").replace(/\\\n/g, "");
  let continued = false;
  for (const line of joined.split(/\r?\n/)) {
    const [, macro, rest = ""] = /^[.']\s*(\S*)\s*(.*)/s.exec(line) ?? [];
    let text: Bytes | undefined;
    if (macro === undefined) {
      // Between a tag and its text, some generators leave an empty line.
      if (line.trim() === "" && !(paragraphs.at(-1)?.tagged && lines.length < 2)) begin(false);
      if (/^\s+\S/.test(line) && lines.length === 1) lines.push("");
      text = plain(line);
    } else if (/^(TP|TQ|HP)$/.test(macro)) begin(true);
    else if (macro === "It") begin(true, mdocText(argumentsOf(rest), name) || " ");
    else if (macro === "IP" && argumentsOf(rest)[0] === "*") begin(false);
    else if (macro === "IP" && argumentsOf(rest)[0]) begin(true, argumentsOf(rest)[0]);
    else if (macro === "SS" && plain(rest).replace(/^"/, "").startsWith("-")) begin(true, argumentsOf(rest).join(" "));
    else if (/^(RS|IP|br)$/.test(macro)) lines.push(...(lines.length > 0 ? [""] : []));
    else if (/^(B|I|SM|SB)$/.test(macro)) text = argumentsOf(rest).join(" ");
    else if (/^(BR|BI|IR|IB|RB|RI|MR)$/.test(macro)) text = argumentsOf(rest).join("");
    else if (macro !== "" && BREAK.test(macro)) {
      // The text of a tag may start with a paragraph of its own.
      const awaitsText = lines.length > 0 && lines.slice(1).every((part) => part === "");
      if (!awaitsText || !/^(sp|PP|Pp)$/.test(macro) || !(paragraphs.at(-1)?.tagged || lines.length > 1)) begin(false);
    } else if (name !== "" && /^[A-Z][a-z]$/.test(macro) && !/^(Bd|Ed|Sm|Bk|Ek|Tg|Xc)$/.test(macro))
      text = mdocText([macro, ...argumentsOf(rest)], name);
    if (text === undefined || text.trim() === "") continue;
    lines.push(continued ? (lines.pop() ?? "") + text : text.trimStart());
    continued = /\\c"?\s*$/.test(line);
  }
  return paragraphs;
}
