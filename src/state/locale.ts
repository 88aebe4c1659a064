/** The locale as the variables `LC_*` and `LANG` define it. libc is told only when it is asked something. */
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { LC_COLLATE, LC_CTYPE, LC_MESSAGES, LC_NUMERIC, LC_TIME } from "../os/constants.ts";
import type { Variables } from "./variables.ts";

const CATEGORIES = { LC_COLLATE, LC_CTYPE, LC_MESSAGES, LC_NUMERIC, LC_TIME };
const VARIABLES = ["LC_ALL", "LANG", ...Object.keys(CATEGORIES)];
export type Category = keyof typeof CATEGORIES;

export class Locale {
  private knownUtf8: boolean | undefined = undefined;
  private readonly requested = new Map<number, Bytes>();
  private readonly active = new Map<number, Bytes>();

  constructor(
    private readonly variables: Variables,
    private readonly warn: (message: Bytes) => void,
    changed: () => void,
  ) {
    for (const name of VARIABLES) {
      variables.watch(name, (undone) => {
        this.knownUtf8 = undefined;
        changed();
        const value = variables.get(name);
        const overruled = name === "LANG" || (name !== "LC_ALL" && Boolean(variables.get("LC_ALL")));
        // What stands before a program is that program's business.
        const foreign = variables.slot(name).variable.scope.command === "program";
        if (undone || !value || overruled || foreign || !this.started || this.isInstalled(value)) return;
        warn(`setlocale: ${name}: cannot change locale (${value}): No such file or directory`);
      });
    }
  }

  /** Set once the environment has been imported, whose locales are not checked until they are needed. */
  private started = false;

  /** With `checks`, an `LC_ALL` that is not installed is reported now. */
  start(checks: boolean): void {
    this.started = true;
    const name = checks ? this.variables.get("LC_ALL") : undefined;
    if (name && !name.startsWith("C.") && !this.isInstalled(name))
      this.warn(`setlocale: LC_ALL: cannot change locale (${name})`);
  }

  get utf8(): boolean {
    return (this.knownUtf8 ??= !isPlain(this.use("LC_CTYPE")) && os.isUtf8());
  }

  /** Call before asking libc anything that depends on `category`. Gives the locale's name. */
  use(category: Category): Bytes {
    const { variables } = this;
    const id = CATEGORIES[category];
    const name = [variables.get("LC_ALL"), variables.get(category), variables.get("LANG")].find(Boolean) ?? "C";
    if (name !== (this.requested.get(id) ?? "C")) {
      this.requested.set(id, name);
      if (os.setlocale(id, name)) this.active.set(id, name);
    }
    return this.active.get(id) ?? "C";
  }

  /** Leaves libc as a new process finds it. */
  reset(): void {
    for (const id of this.active.keys()) os.setlocale(id, "C");
  }

  /** Compares by the collating order. */
  comparator(): (a: Bytes, b: Bytes) => number {
    const name = this.use("LC_COLLATE");
    if (isPlain(name) || name.startsWith("C.")) return compareBytes;
    return (a, b) => os.strcoll(a, b) || compareBytes(a, b);
  }

  private isInstalled(name: Bytes): boolean {
    if (isPlain(name)) return true;
    const previous = this.active.get(LC_CTYPE) ?? "C";
    const installed = os.setlocale(LC_CTYPE, name);
    if (installed) os.setlocale(LC_CTYPE, previous);
    return installed;
  }
}

function isPlain(name: Bytes): boolean {
  return name === "C" || name === "POSIX";
}

export function compareBytes(a: Bytes, b: Bytes): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
