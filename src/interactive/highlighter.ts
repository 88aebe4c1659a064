/** Colours a line by what the real parser makes of it. Commands are looked up, and nothing is ever run. */
import { abbreviationText } from "../completion/abbreviations.ts";
import type { StyledRange } from "../editor/host.ts";
import { searchPath } from "../exec/programs/search.ts";
import { expandLeadingTilde } from "../expand/tilde.ts";
import type { Bytes } from "../os/bytes.ts";
import { isDirectory, isExecutableFile } from "../os/files.ts";
import type { Shell } from "../state/shell.ts";
import { highlight, type MarkKind } from "../syntax/highlight.ts";

/** The terminal's own palette, so that its theme decides the shades. */
const STYLES: Record<MarkKind, string> = {
  command: "32",
  function: "32",
  argument: "",
  assignment: "34",
  keyword: "1;34",
  string: "33",
  expansion: "36",
  operator: "35",
  redirection: "35",
  comment: "90",
  error: "1;31",
};
const UNKNOWN_COMMAND = "31";

/** Past this, parsing on every key would be felt. */
const LONGEST_LINE = 1 << 15;
/** The earlier lines are parsed again for each new one, which must not make a long unbracketed paste slow. */
const LONGEST_CONTEXT = 1 << 12;

/** One lasts for one line, during which no command comes or goes. */
export class Highlighter {
  private readonly known = new Map<Bytes, boolean>();

  /** `context` holds the command's earlier lines. */
  constructor(
    private readonly shell: Shell,
    private readonly context: Bytes,
  ) {}

  styles(line: Bytes): StyledRange[] {
    if (line.length > LONGEST_LINE || this.context.length > LONGEST_CONTEXT) return [];
    const text = this.context + line;
    const marks = highlight(text, this.shell.parserSettings);
    const shift = this.context.length;
    for (const { kind, start, end } of marks) if (kind === "function") this.known.set(text.slice(start, end), true);
    return marks
      .filter(({ end }) => end > shift)
      .map(({ kind, name, start, end }) => {
        const unknown = kind === "command" && name !== undefined && !this.exists(name);
        return { start: Math.max(0, start - shift), end: end - shift, style: unknown ? UNKNOWN_COMMAND : STYLES[kind] };
      });
  }

  private exists(name: Bytes): boolean {
    const found = this.known.get(name) ?? this.lookUp(name);
    this.known.set(name, found);
    return found;
  }

  private lookUp(name: Bytes): boolean {
    const { shell } = this;
    if (shell.state.aliases.has(name) || shell.state.functions.has(name) || shell.findBuiltin(name) !== undefined)
      return true;
    if (abbreviationText(shell, name) !== undefined) return true;
    const path = expandLeadingTilde(shell, name);
    if (shell.state.options.autocd && isDirectory(path)) return true;
    return isExecutableFile(
      path.includes("/") ? path : (shell.state.hashed.get(name)?.path ?? searchPath(shell, name) ?? ""),
    );
  }
}
