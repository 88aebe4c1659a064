/** The shell's side of the editor's `Host`, for one line. */
import { abbreviationText } from "../completion/abbreviations.ts";
import { complete } from "../completion/complete.ts";
import { editInProgram } from "../editor/external.ts";
import type { Feature, Host } from "../editor/host.ts";
import { clamp, type Line } from "../editor/line.ts";
import { configurationOf, readInitFile } from "../editor/shell-configuration.ts";
import { runText } from "../exec/input/script.ts";
import { characterCount, splitCharacters } from "../expand/text.ts";
import type { Bytes } from "../os/bytes.ts";
import type { OptionName } from "../state/options.ts";
import type { Shell } from "../state/shell.ts";
import { EXPORTED, INTEGER } from "../state/slot.ts";
import { highlight } from "../syntax/highlight.ts";
import type { Mark } from "../syntax/scanner.ts";
import { aside } from "./aside.ts";
import { fileStyle, inspectFile } from "./file-styles.ts";
import { Highlighter } from "./highlighter.ts";
import { expandLine } from "./line-expansion.ts";
import { PathSuggester } from "./path-suggester.ts";
import { visitsOf } from "./visits.ts";

/** The command sees the line in variables, with offsets counted in characters, and may assign to them. */
function runBinding(shell: Shell, command: Bytes, line: Line, argument: number | undefined): Line {
  const { variables } = shell.state;
  const offsets = { READLINE_POINT: line.point, READLINE_MARK: line.mark };
  variables.set("READLINE_LINE", line.text, EXPORTED);
  for (const [name, offset] of Object.entries(offsets)) {
    variables.set(name, characterCount(shell, line.text.slice(0, offset)), EXPORTED | INTEGER);
  }
  if (argument !== undefined) variables.set("READLINE_ARGUMENT", argument, EXPORTED | INTEGER);
  try {
    aside(shell, () => runText(shell, command, "bind"));
    const text = variables.get("READLINE_LINE") ?? line.text;
    const offsetIn = (name: keyof typeof offsets): number => {
      const count = parseInt(variables.get(name) ?? "", 10);
      return clamp(text, count >= 0 ? splitCharacters(shell, text).slice(0, count).join("").length : offsets[name]);
    };
    return { text, point: offsetIn("READLINE_POINT"), mark: offsetIn("READLINE_MARK") };
  } finally {
    for (const part of ["LINE", "POINT", "MARK", "ARGUMENT"])
      variables.clear(variables.slot(`READLINE_${part}`).variable);
  }
}

/** The parser decides whether the word names a command, so that none is replaced in a string or a here-document. */
function findAbbreviation(shell: Shell, text: Bytes): ReturnType<Host["abbreviation"]> {
  let start = text.length;
  while (start > 0 && !" \t\n;&|()`".includes(text.charAt(start - 1))) start--;
  const replacement = abbreviationText(shell, text.slice(start));
  const isCommand = (mark: Mark): boolean =>
    mark.kind === "command" && mark.start === start && mark.end === text.length;
  if (replacement === undefined || !highlight(text, shell.parserSettings).some(isCommand)) return undefined;
  return { length: text.length - start, text: replacement };
}

/** The option of each, and the lines that have it: any, those of a command, or only a command's first. */
const FEATURES: Record<Feature, [OptionName, "any" | "command" | "first"]> = {
  suggestions: ["autosuggest", "first"],
  paths: ["autosuggest_paths", "first"],
  menu: ["completion_menu", "any"],
  menuSearch: ["completion_search", "any"],
  prefixWalk: ["history_prefix", "command"],
  matchList: ["history_matches", "command"],
  rows: ["multiline", "command"],
  abbreviations: ["abbreviations", "command"],
  folders: ["directory_history", "first"],
};

/** `context` holds the earlier lines of the command; it is undefined for `read -e`, whose line is no command. */
export function createHost(
  shell: Shell,
  paths: PathSuggester,
  context: Bytes | undefined,
  completesCommands = context !== undefined,
): Host {
  const { options, variables } = shell.state;
  const highlighter = context === undefined ? undefined : new Highlighter(shell, context);
  const coloured = (): boolean => !variables.get("NO_COLOR");
  return {
    enabled(feature) {
      const [option, lines] = FEATURES[feature];
      return options[option] && (lines === "any" || (lines === "first" ? context === "" : context !== undefined));
    },
    suggestPath: (text) => paths.suggest(text),
    abbreviation: (text) => findAbbreviation(shell, (context ?? "") + text),
    folderMove: (step) => visitsOf(shell).move(step),
    highlight: (text) => (highlighter !== undefined && options.highlight && coloured() ? highlighter.styles(text) : []),
    complete({ text, point }, kind, type, key) {
      const { settings } = configurationOf(shell);
      const found = complete(shell, {
        line: text,
        point,
        kind: kind === "auto" && !completesCommands ? "file" : kind,
        type: type.charCodeAt(0),
        key: key.charCodeAt(0),
        ignoreCase: settings["completion-ignore-case"],
        mapCase: settings["completion-map-case"],
        matchHidden: settings["match-hidden-files"],
      });
      return {
        ...found,
        matches: found.noSort ? found.matches : found.matches.toSorted(shell.state.locale.comparator()),
      };
    },
    inspectFile,
    fileStyle: (name, facts) => (coloured() ? fileStyle(name, facts, variables.get("LS_COLORS") || undefined) : ""),
    expand: (kind, text) => expandLine(shell, kind, text),
    runBinding: (command, line, argument) => runBinding(shell, command, line, argument),
    editExternally(text, fallback) {
      const editor = variables.get("VISUAL") || variables.get("EDITOR") || undefined;
      return aside(shell, () => editInProgram(shell, text, editor, fallback));
    },
    readInitFile: () => readInitFile(shell),
    version: () => `${shell.launch.dialect.name}, for the language of bash ${variables.get("BASH_VERSION") ?? ""}`,
  };
}
