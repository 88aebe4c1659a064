/** `--setup`: asks all its questions, and only then writes. It makes new files and appends, and replaces nothing. */
import { readFile } from "../exec/input/files.ts";
import { homeAtLaunch } from "../exec/input/startup-file.ts";
import { appendEntries } from "../history/file.ts";
import { parseBashHistory, parseFishHistory, parseZshHistory } from "../history/foreign.ts";
import { parseEntries } from "../history/format.ts";
import type { Entry } from "../history/list.ts";
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { ENOENT, ENOTDIR, O_CLOEXEC, O_CREAT, O_EXCL, O_WRONLY } from "../os/constants.ts";
import { fileType, joinPath } from "../os/files.ts";
import { FAILURE, SUCCESS } from "../state/flow.ts";
import type { Shell } from "../state/shell.ts";
import { startupText } from "./setup-text.ts";

const STARTUP_FILE = ".42shrc";
const HISTORY_FILE = ".42sh_history";

class Setup {
  status = SUCCESS;
  private readonly home: Bytes;

  constructor(private readonly shell: Shell) {
    this.home = homeAtLaunch(shell);
  }

  run(): void {
    const text = this.planStartupFile();
    const entries = this.planHistory();
    if (text === undefined && entries.length === 0) return this.say("Nothing was changed.");
    if (text !== undefined) this.writeStartupFile(text);
    if (entries.length > 0) this.writeHistory(entries);
  }

  private planStartupFile(): Bytes | undefined {
    if (fileType(this.path(STARTUP_FILE), false) !== 0) {
      this.say(`~/${STARTUP_FILE} exists already, and is left as it is.`);
      return undefined;
    }
    this.say(`This writes a short ~/${STARTUP_FILE}, which gives you a long history, and a prompt with`);
    this.say("the folder, the git branch, the last status and the time that a slow command took.");
    if (!this.ask(`Write ~/${STARTUP_FILE}?`)) return undefined;
    return startupText(fileType(this.path(".bashrc")) !== 0 && this.ask("Should it read your ~/.bashrc too?"));
  }

  /** In the order of time, where that is known. What the history holds already is left out. */
  private planHistory(): Entry[] {
    const folder = (variable: Bytes, usual: Bytes): Bytes => this.shell.state.variables.get(variable) || usual;
    const zsh = [".zsh_history", ".zhistory", ".histfile"].map((name) => joinPath(folder("ZDOTDIR", this.home), name));
    const fish = joinPath(folder("XDG_DATA_HOME", this.path(".local/share")), "fish/fish_history");
    const sources: [Bytes, Bytes, (text: Bytes) => Entry[]][] = [
      ["bash", this.path(".bash_history"), parseBashHistory],
      ...zsh.map((path): (typeof sources)[number] => ["zsh", path, parseZshHistory]),
      ["fish", fish, parseFishHistory],
    ];
    const known = new Set(parseEntries(this.read(this.path(HISTORY_FILE)), false).map(({ text }) => text));
    const chosen = sources.flatMap(([name, path, parse]) => {
      const entries = parse(this.read(path)).filter(({ text }) => !known.has(text));
      if (entries.length === 0) return [];
      this.say(`${path} holds ${commands(entries)} that ~/${HISTORY_FILE} lacks.`);
      return this.ask(`Add ${name}'s history to it?`) ? entries : [];
    });
    const timed = chosen.some(({ time }) => time !== undefined);
    return timed ? chosen.map(({ text, time = 0 }) => ({ text, time })).sort((a, b) => a.time - b.time) : chosen;
  }

  private writeStartupFile(text: Bytes): void {
    const path = this.path(STARTUP_FILE);
    const fd = os.open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0o644);
    const result = fd < 0 ? fd : os.write(fd, text) || os.close(fd);
    if (result < 0 && fd >= 0) os.unlink(path);
    if (result < 0) return this.fail(path, result);
    this.say(`Wrote ~/${STARTUP_FILE}. A login shell reads it if you put '. ~/${STARTUP_FILE}' in ~/.42sh_profile.`);
  }

  private writeHistory(entries: readonly Entry[]): void {
    const path = this.path(HISTORY_FILE);
    const result = appendEntries(path, entries, { stamps: true, counts: true }, { keepPrivate: true, canRetry: false });
    if (result < 0) this.fail(path, result);
    else this.say(`Added ${commands(entries)} to ~/${HISTORY_FILE}.`);
  }

  private path(name: Bytes): Bytes {
    return joinPath(this.home, name);
  }

  private read(path: Bytes): Bytes {
    const text = readFile(this.shell, path);
    if (typeof text === "string") return text.replace(/^\xef\xbb\xbf/, "").replaceAll("\0", "");
    if (text !== -ENOENT && text !== -ENOTDIR) this.fail(path, text);
    return "";
  }

  /** The end of input means no. */
  private ask(question: Bytes): boolean {
    this.shell.write(1, `${question} [y/N] `);
    const answer = os.readUntil(0, 0x0a, 1024);
    if (!answer.endsWith("\n") || !os.isatty(0)) this.say("");
    return /^\s*y(es)?\s*$/i.test(answer);
  }

  private say(line: Bytes): void {
    this.shell.write(1, `${line}\n`);
  }

  private fail(path: Bytes, result: number): void {
    this.shell.write(2, `${this.shell.errorPrefix(0)}${path}: ${os.strerror(-result)}\n`);
    this.status = FAILURE;
  }
}

function commands({ length }: readonly Entry[]): Bytes {
  return length === 1 ? "1 command" : `${length} commands`;
}

export function runSetup(shell: Shell): number {
  const setup = new Setup(shell);
  setup.run();
  return setup.status;
}
