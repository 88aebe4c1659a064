/**
 * Pathname expansion. The pattern is taken one component at a time, each turning the folders found so far
 * into the next ones. A component without wildcards reads no folder, and the types in a listing spare most stats.
 */
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { mask, unmask } from "../os/charset.ts";
import { DT_DIR, DT_LNK, DT_UNKNOWN, S_IFDIR } from "../os/constants.ts";
import { baseName, fileType, isDirectory } from "../os/files.ts";
import { matchesPath, splitPath, splitPatternList } from "../pattern/path.ts";
import { hasWildcard, PatternFlag, unescapePattern, type Pattern } from "../pattern/pattern.ts";
import type { Shell } from "../state/shell.ts";
import { sortMatches } from "./glob-order.ts";
import { compileInLocale, patternFlags } from "./patterns.ts";

/** The sorted matches; none if nothing matches. */
export function expandPathname(shell: Shell, pattern: Bytes): Bytes[] {
  const { options, locale } = shell.state;
  const flags = patternFlags(shell, options.nocaseglob);
  const paths = withoutIgnored(
    shell,
    new Walk(shell, flags).expand(splitPath(mask(pattern, locale.legacy), flags)),
    flags,
  );
  return sortMatches(shell, paths);
}

function withoutIgnored(shell: Shell, paths: Bytes[], flags: number): Bytes[] {
  const list = shell.state.variables.get("GLOBIGNORE");
  if (!list || shell.state.options.privileged) return paths;
  const ignored = splitPatternList(list, flags);
  return paths.filter((path) => {
    const name = baseName(path);
    return name !== "." && name !== ".." && !ignored.some((pattern) => matchesPath(pattern, path, flags));
  });
}

/** A folder is written as the prefix of its entries: "" for the current one, otherwise with a final slash. */
class Walk {
  constructor(
    private readonly shell: Shell,
    private readonly flags: number,
  ) {}

  expand(components: readonly Bytes[]): Bytes[] {
    const { extglob, globstar } = this.shell.state.options;
    let paths = [""];
    let wild = false;
    for (const [index, component] of components.entries()) {
      const last = index === components.length - 1;
      if (globstar && component === "**") {
        const next = components[index + 1];
        if (next !== "**") paths = paths.flatMap((folder) => this.descend(folder, next, wild));
        wild = true;
      } else if (hasWildcard(component, extglob)) {
        paths = this.match(paths, component, last);
        wild = true;
      } else if (last) {
        const name = this.bytes(unescapePattern(component));
        paths = paths.map((folder) => folder + name).filter((path) => this.exists(path));
      } else if (component !== "" || !wild) {
        paths = paths.map((folder) => `${folder}${this.bytes(unescapePattern(component))}/`);
      }
    }
    return paths;
  }

  private match(folders: readonly Bytes[], component: Bytes, last: boolean): Bytes[] {
    const { dotglob, globskipdots } = this.shell.state.options;
    const explicit = this.compile(component, PatternFlag.LeadingPeriod);
    const pattern = dotglob ? this.compile(component, 0) : explicit;
    const dots = globskipdots ? [] : [".", ".."].filter((name) => explicit.matches(name));
    const found: Bytes[] = [];
    for (const folder of folders) {
      const listing = this.list(folder);
      if (listing === undefined) continue;
      for (const name of dots) found.push(last ? folder + name : `${folder}${name}/`);
      listing.names.forEach((name, index) => {
        if (!pattern.matches(name)) return;
        if (last) found.push(folder + name);
        else if (mayBeFolder(listing.types.charCodeAt(index))) found.push(`${folder}${name}/`);
      });
    }
    return found;
  }

  /** What `**` means in `top`: every entry below it if nothing follows, otherwise every folder. No link is descended. */
  private descend(top: Bytes, next: Bytes | undefined, afterWildcard: boolean): Bytes[] {
    this.shell.services.placement.beforeLookup(top);
    if (top !== "" && !isDirectory(top)) return [];
    const found: Bytes[] = [];
    if (next !== undefined) found.push(top);
    else if (top !== "") found.push(afterWildcard ? top.slice(0, -1) : top);
    // As in bash, a link to a folder counts as one, except for the `**` that starts `**/name`.
    const withLinks = top !== "" || next === "";
    const pending = [top];
    for (let folder = pending.pop(); folder !== undefined; folder = pending.pop()) {
      const { names, types } = this.list(folder) ?? { names: [], types: "" };
      for (const [index, name] of names.entries()) {
        if (name.startsWith(".") && !this.shell.state.options.dotglob) continue;
        const path = folder + name;
        const type = types.charCodeAt(index);
        const real = type === DT_DIR || (type === DT_UNKNOWN && fileType(path, false) === S_IFDIR);
        if (real) pending.push(`${path}/`);
        if (next === undefined) found.push(path);
        else if (real || (withLinks && mayBeFolder(type))) found.push(`${path}/`);
      }
    }
    return found;
  }

  private exists(path: Bytes): boolean {
    this.shell.services.placement.beforeLookup(path);
    return fileType(path, false) !== 0;
  }

  private list(folder: Bytes): { names: Bytes[]; types: Bytes } | undefined {
    if (os.signals[0] !== 0) this.shell.services.executor.handleSignals();
    const { placement } = this.shell.services;
    placement.step();
    placement.beforeLookup(folder);
    const listing = os.readDirectory(folder || ".");
    return typeof listing === "number" ? undefined : listing;
  }

  private compile(component: Bytes, extraFlags: number): Pattern {
    return compileInLocale(this.shell, this.bytes(component), this.flags | extraFlags);
  }

  private bytes(masked: string): Bytes {
    return this.shell.state.locale.legacy ? unmask(masked) : masked;
  }
}

function mayBeFolder(type: number): boolean {
  return type === DT_DIR || type === DT_LNK || type === DT_UNKNOWN;
}
