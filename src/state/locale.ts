/** The locale as the variables `LC_*` and `LANG` define it. libc is told only when it is asked something. */
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { BYTES, isLegacy, UTF8, type Charset } from "../os/charset.ts";
import { ENOENT, LC_COLLATE, LC_CTYPE, LC_MESSAGES, LC_NUMERIC, LC_TIME } from "../os/constants.ts";
import { LegacyCharset } from "../os/legacy-charset.ts";
import type { Variables } from "./variables.ts";

const CATEGORIES = { LC_COLLATE, LC_CTYPE, LC_MESSAGES, LC_NUMERIC, LC_TIME };
const VARIABLES = ["LC_ALL", "LANG", ...Object.keys(CATEGORIES)];
export type Category = keyof typeof CATEGORIES;

export class Locale {
  private known: Charset | undefined = undefined;
  /** The name in `LC_CTYPE` says that it is C or UTF-8. */
  private usual: boolean | undefined = undefined;
  private readonly legacyCharsets = new Map<Bytes, Charset>();
  private readonly requested = new Map<number, Bytes>();
  private readonly active = new Map<number, Bytes>();

  constructor(
    private readonly variables: Variables,
    private readonly warn: (message: Bytes) => void,
    changed: () => void,
  ) {
    for (const name of VARIABLES) {
      variables.watch(name, (undone) => {
        this.known = this.usual = undefined;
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

  /** With `checks`, an inherited locale that is not installed is reported now. */
  start(checks: boolean): void {
    const { variables } = this;
    this.started = true;
    for (const variable of !checks ? [] : variables.get("LC_ALL") ? ["LC_ALL"] : Object.keys(CATEGORIES)) {
      const name = variables.get(variable);
      if (!name || name === "C.UTF-8" || this.isInstalled(name)) continue;
      this.warn(
        `setlocale: ${variable}: cannot change locale ${variable === "LC_ALL" ? `(${name})` : `(): ${os.strerror(ENOENT)}`}`,
      );
    }
  }

  get charset(): Charset {
    return (this.known ??= this.findCharset());
  }

  get utf8(): boolean {
    return this.charset === UTF8;
  }

  /** The charset, unless it is that of C or UTF-8. Where the name tells, no locale is loaded to find out. */
  get legacy(): Charset | undefined {
    if (this.usual === undefined) {
      const name = this.nameOf("LC_CTYPE");
      this.usual = isPlain(name) || name.endsWith(".UTF-8") || name.endsWith(".utf8");
    }
    return !this.usual && isLegacy(this.charset) ? this.charset : undefined;
  }

  private findCharset(): Charset {
    if (isPlain(this.use("LC_CTYPE"))) return BYTES;
    const { name, multibyte } = os.codeset();
    if (name === "UTF-8") return UTF8;
    if (!this.legacyCharsets.has(name)) this.legacyCharsets.set(name, new LegacyCharset(multibyte));
    return this.legacyCharsets.get(name) as Charset;
  }

  private nameOf(category: Category): Bytes {
    const { variables } = this;
    return variables.get("LC_ALL") || variables.get(category) || variables.get("LANG") || "C";
  }

  /** Call before asking libc anything that depends on `category`. Gives the locale's name. */
  use(category: Category): Bytes {
    const id = CATEGORIES[category];
    const name = this.nameOf(category);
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
