/** All that a script can change. Each part is journaled, so a subshell that runs in place undoes it without asking. */

import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import type { ShellFunction } from "./calls.ts";
import { createCell, Table, type Cell } from "./cells.ts";
import type { Descriptors } from "./descriptors.ts";
import { Directory } from "./directory.ts";
import { Journal } from "./journal.ts";
import { Locale } from "./locale.ts";
import { DEFAULT_OPTIONS, type OptionName, type Options } from "./options.ts";
import { Traps } from "./traps.ts";
import { Variables } from "./variables.ts";
import { CURRENT_COMPATIBILITY } from "./version.ts";

export interface HashedCommand {
  readonly path: Bytes;
  readonly hits: number;
  /** `PATH` named the current folder before the one where it was found, so a program there would now come first. */
  readonly afterDot?: boolean;
}

/** What the state has to tell the shell. */
export interface StateListener {
  warn(message: Bytes): void;
  requireProcess(): void;
  /** An option or a trap has changed. */
  updateTracing(): void;
}

const PATTERN_OPTIONS = ["extglob", "nocasematch", "globasciiranges"];
const SYNTAX_OPTIONS = ["posix", "extglob", "extquote", "expand_aliases", "interactive_comments"];

export class ScriptState {
  readonly journal = new Journal();
  readonly variables: Variables;
  /** Change them with `setOption` in `option-effects.ts`. */
  readonly options: Readonly<Options> = { ...DEFAULT_OPTIONS };
  readonly locale: Locale;
  readonly directory: Directory;
  readonly traps: Traps;
  readonly functions = new Table<ShellFunction>(this.journal, "functions", () => {
    this.commandsVersion++;
    if (this.exportsFunctions) this.variables.environmentChanged = true;
  });
  readonly disabledBuiltins = new Table<true>(this.journal, "disabled builtins", () => {
    this.commandsVersion++;
  });
  readonly aliases = new Table<Bytes>(this.journal, "aliases", () => {
    this.syntaxVersion++;
  });
  readonly hashed = new Table<HashedCommand>(this.journal, "hashed commands");
  /** Below the current directory, which is not in it; the top comes first. */
  readonly directoryStack = createCell<readonly Bytes[]>(this.journal, "directory stack", []);
  /** How far `getopts` is into the word that `OPTIND` names; 0 between words. Assigning `OPTIND` resets it. */
  readonly getoptsOffset = createCell(this.journal, "getopts", 0);
  readonly restricted = createCell(this.journal, "restricted", false);
  /** The version of bash, times ten, whose behaviour `BASH_COMPAT` asks for. */
  readonly compatibility = createCell<number>(this.journal, "compatibility", CURRENT_COMPATIBILITY);
  /** `$0`. */
  readonly scriptName = createCell(this.journal, "name", "");
  private readonly optionTable: Table<boolean>;
  private umaskCell: Cell<number> | undefined = undefined;

  // The rest only ever grows, and tells caches when to look again, so undoing a change leaves it alone.

  /** A command's name may have come to mean something else. */
  commandsVersion = 0;
  /** The same text may have come to parse differently. */
  syntaxVersion = 0;
  /** The same pattern may have come to match differently. */
  patternsVersion = 0;
  exportsFunctions = false;

  constructor(descriptors: Descriptors, listener: StateListener) {
    const { journal } = this;
    this.variables = new Variables(journal, (name) => listener.warn(`${name}: circular name reference`));
    this.locale = new Locale(
      this.variables,
      (message) => listener.warn(message),
      () => {
        this.patternsVersion++;
        this.syntaxVersion++;
      },
    );
    this.directory = new Directory(journal, descriptors, () => listener.requireProcess());
    this.traps = new Traps(journal, () => listener.updateTracing());
    this.optionTable = new Table<boolean>(journal, "options", (on, name) => {
      this.applyOption(name as OptionName, on);
      listener.updateTracing();
    });
    journal.register("umask", ({ value }) => {
      this.umask.set(value as number);
    });
  }

  /** Asked of the system on first use. */
  get umask(): Cell<number> {
    if (this.umaskCell === undefined) {
      const mask = os.umask(0);
      os.umask(mask);
      this.umaskCell = createCell(this.journal, "umask", mask, (value) => os.umask(value));
    }
    return this.umaskCell;
  }

  /** The bare change; `setOption` adds what follows from it. */
  storeOption(name: OptionName, on: boolean): void {
    if (this.options[name] !== on) this.optionTable.set(name, on);
  }

  private applyOption(name: OptionName, on: boolean | undefined): void {
    (this.options as Options)[name] = on ?? DEFAULT_OPTIONS[name];
    if (name === "posix") this.commandsVersion++;
    if (PATTERN_OPTIONS.includes(name)) this.patternsVersion++;
    if (SYNTAX_OPTIONS.includes(name)) this.syntaxVersion++;
    if (this.variables.exportsDynamic) this.variables.environmentChanged = true;
  }
}
