/**
 * Prompts: the backslash escapes first, then, under `promptvars`, expansion as between double quotes.
 * What an escape produces is data. Each character of it that the shell could act on travels through the
 * expansion as a harmless code, so a folder's name is not run even by `PS1='$(echo \w)'`.
 */
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { mask, unmask } from "../os/charset.ts";
import { baseName } from "../os/files.ts";
import { CommandAborted, LineAborted } from "../state/flow.ts";
import type { Shell } from "../state/shell.ts";
import { EXPORTED } from "../state/slot.ts";
import { BASH_RELEASE } from "../state/version.ts";
import { parsePromptText } from "../syntax/fragments.ts";
import { expandNested } from "./nesting.ts";
import { expandQuotedText } from "./words.ts";

const ESCAPE = /\\(?:([0-7]{3}|[0-7]{1,2}$)|D\{[^}]*\}?|.)|!!?/gs;
const ACTIVE = /[\n\x1d!"#$&'()*;<>?[\\\]`{|}]/g;
const DISGUISED = /\x1d([0-9a-f]{2})/g;

const TIME_FORMATS: Readonly<Record<string, string>> = {
  d: "%a %b %d",
  t: "%H:%M:%S",
  T: "%I:%M:%S",
  "@": "%I:%M %p",
  A: "%H:%M",
};

export function expandPrompt(shell: Shell, text: Bytes): Bytes {
  const expands = shell.state.options.promptvars || shell.state.options.posix;
  const { legacy } = shell.state.locale;
  const masked = mask(text, legacy).replace(ESCAPE, (escape, octal?: Bytes) => {
    if (octal !== undefined) return String.fromCharCode(parseInt(octal, 8) & 0xff).replace("\0", "");
    if (escape.startsWith("!"))
      return !shell.state.options.posix ? escape : escape === "!" ? historyNumber(shell) : "!";
    const data = dataEscape(shell, escape.slice(1));
    if (data === undefined) return textEscape(shell, escape.slice(1), expands);
    return expands ? data.replace(ACTIVE, disguise) : data;
  });
  const decoded = legacy ? unmask(masked) : masked;
  if (!expands) return decoded;
  const expanded = /[$`\\]/.test(decoded) ? expandKeepingStatus(shell, decoded) : decoded;
  return expanded.replace(DISGUISED, (_code, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

function disguise(character: string): Bytes {
  return `\x1d${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
}

/** A failed expansion has been reported, and leaves the text as it is. */
function expandKeepingStatus(shell: Shell, text: Bytes): Bytes {
  const { status, substitutionStatus } = shell.now;
  try {
    return expandNested(shell, (word) => expandQuotedText(shell, word), parsePromptText(text, shell.parserSettings));
  } catch (error) {
    if (!(error instanceof CommandAborted) || error instanceof LineAborted) throw error;
    return text;
  } finally {
    shell.now.status = status;
    shell.now.substitutionStatus = substitutionStatus;
  }
}

/** The escapes whose text comes from outside the prompt. */
function dataEscape(shell: Shell, escape: Bytes): Bytes | undefined {
  const format = escape.startsWith("D{") ? escape.slice(2).replace(/\}$/, "") || "%X" : TIME_FORMATS[escape];
  if (format !== undefined) return formatTime(shell, format, Math.floor(os.now() / 1e6));
  switch (escape) {
    case "w":
      return showControls(shell, trimFolders(shell, abbreviateHome(shell, currentFolder(shell))));
    case "W": {
      const folder = currentFolder(shell);
      return showControls(shell, abbreviateHome(shell, folder) === "~" ? "~" : baseName(folder) || folder);
    }
    case "s":
      return showControls(
        shell,
        baseName(shell.launch.inputMode === "file" ? (shell.launch.argv[0] ?? "") : shell.state.scriptName.value),
      );
    case "u":
      return os.user(os.ids().uid)?.name ?? "I have no name!";
    case "h":
      return os.hostname().replace(/\..*/s, "");
    case "H":
      return os.hostname();
    case "l": {
      const terminal = os.ttyname(0);
      return typeof terminal === "string" ? baseName(terminal) : "tty";
    }
    default:
      return undefined;
  }
}

function textEscape(shell: Shell, escape: Bytes, expands: boolean): Bytes {
  switch (escape) {
    case "a":
      return "\x07";
    case "e":
      return "\x1b";
    case "n":
      return "\n";
    case "r":
      return "\r";
    case "\\":
      return "\\";
    case "$":
      return os.ids().euid === 0 ? "#" : expands ? "\\$" : "$";
    case "v":
      return BASH_RELEASE.slice(0, BASH_RELEASE.lastIndexOf("."));
    case "V":
      return BASH_RELEASE;
    case "j":
      shell.requireProcess();
      return String(shell.jobs.size);
    case "#":
      // A script counts a command as it starts, and the prompt loop when it has ended.
      return String(shell.now.commandNumber);
    case "!":
      return historyNumber(shell);
    case "[":
    case "]":
      // Only the line editor knows to take these marks out again.
      return !shell.state.options.emacs && !shell.state.options.vi ? "" : escape === "[" ? "\x01" : "\x02";
    default:
      return `\\${escape}`;
  }
}

function historyNumber(shell: Shell): Bytes {
  return shell.state.options.history ? String(shell.services.interactive().historyNumber()) : "1";
}

function currentFolder(shell: Shell): Bytes {
  return shell.state.variables.get("PWD") ?? shell.state.directory.path ?? ".";
}

/** `strftime` in the shell's locale, and in the zone that a program would see. */
export function formatTime(shell: Shell, format: Bytes, seconds: number): Bytes {
  shell.state.locale.use("LC_TIME");
  const exported = (shell.state.variables.lookUp("TZ")?.flags ?? 0) & EXPORTED;
  return os.strftime(format, seconds, exported ? shell.state.variables.get("TZ") : undefined);
}

export function abbreviateHome(shell: Shell, path: Bytes): Bytes {
  const home = shell.state.variables.get("HOME") ?? "";
  return home.length > 1 && `${path}/`.startsWith(`${home}/`) ? `~${path.slice(home.length)}` : path;
}

/** Keeps the last `PROMPT_DIRTRIM` folders, unless the dots would be no shorter than what they replace. */
function trimFolders(shell: Shell, path: Bytes): Bytes {
  const kept = Number(shell.state.variables.get("PROMPT_DIRTRIM"));
  if (!Number.isInteger(kept) || kept <= 0) return path;
  const home = /^~[^/]*\//.exec(path)?.[0] ?? "";
  const folders = path.slice(home.length).split("/");
  return folders.slice(0, -kept).join("/").length > 3 ? `${home}.../${folders.slice(-kept).join("/")}` : path;
}

/** A name must not be able to send commands to the terminal, whether by C0 or by C1 controls. */
function showControls(shell: Shell, text: Bytes): Bytes {
  const caret = (code: number): Bytes => `^${String.fromCharCode(code ^ 0x40)}`;
  const shown = text.replace(/[\0-\x08\n-\x1f\x7f]/g, (control) => caret(control.charCodeAt(0)));
  if (!shell.state.locale.utf8) return shown;
  return shown.replace(/\xc2[\x80-\x9f]/g, (control) => `M-${caret(control.charCodeAt(1) & 0x7f)}`);
}
