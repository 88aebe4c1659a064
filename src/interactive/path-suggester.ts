/** Suggests the rest of a file's name. Folders are read by errands, so a suggestion may come after its key. */
import { findContext } from "../completion/context.ts";
import { resolvePath } from "../completion/files.ts";
import { removeQuoting } from "../completion/quoting.ts";
import { quoteName } from "../editor/completion/quoting.ts";
import { Errand } from "../exec/jobs/errand.ts";
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { DT_DIR, DT_LNK, DT_UNKNOWN } from "../os/constants.ts";
import { baseName, isDirectory, isExecutableFile, joinPath } from "../os/files.ts";
import type { Shell } from "../state/shell.ts";
import type { Chore } from "./terminal.ts";

/** No name holds either. The mark sorts before every other byte, so that it does not change the order. */
const SEPARATOR = "/";
const FOLDER_MARK = "\0";

const BREAKS = " \t\n<>=:";
const LONGEST_LINE = 4096;
const MOST_LISTINGS = 8;

type Wanted = "files" | "folders" | "programs";

/** The sorted names in one string, which the shell can search without taking it apart. */
function list(folder: Bytes, wanted: Wanted): Bytes {
  const listing = os.readDirectory(folder || ".");
  if (typeof listing === "number") return "";
  const names = listing.names.flatMap((name, index) => {
    const type = listing.types.charCodeAt(index);
    const path = joinPath(folder, name);
    if (type === DT_DIR || ((type === DT_LNK || type === DT_UNKNOWN) && isDirectory(path))) return name + FOLDER_MARK;
    return wanted === "files" || (wanted === "programs" && isExecutableFile(path)) ? name : [];
  });
  return names.sort().join(SEPARATOR) + SEPARATOR;
}

/** The first name of a listing that is not less than `start`, or "". */
function search(listing: Bytes, start: Bytes): Bytes {
  const nameAt = (offset: number): Bytes => listing.slice(offset, listing.indexOf(SEPARATOR, offset));
  let low = 0;
  for (let high = listing.length; low < high;) {
    const middle = Math.max(low, listing.lastIndexOf(SEPARATOR, ((low + high) >> 1) - 1) + 1);
    if (middle >= high) break;
    if (nameAt(middle) < start) low = middle + nameAt(middle).length + 1;
    else high = middle;
  }
  return low < listing.length ? nameAt(low) : "";
}

/** One lasts for one line, so that what a command has changed is seen at the next. */
export class PathSuggester implements Chore {
  private readonly listings = new Map<Bytes, Errand>();
  /** The listing that the line lacks. */
  private missing: { key: Bytes; work: () => Bytes } | undefined;

  constructor(private readonly shell: Shell) {}

  suggest(text: Bytes): Bytes {
    this.missing = undefined;
    if (text.length > LONGEST_LINE) return "";
    const { start, quote, place, line } = findContext(text, text.length, BREAKS);
    const typed = text.slice(start);
    const path = removeQuoting(typed, quote);
    const name = baseName(path);
    const folder = path.slice(0, path.length - name.length);
    const unfit = /^[-#]|\\$|[*?`]|[$~][^/]*$/.test(typed) || /(^|\s)#/.test(line);
    if (name === "" || name === "." || name === ".." || unfit || (place === "command" && folder === "")) return "";
    const wanted = place === "command" ? "programs" : /^(cd|pushd|rmdir)\s/.test(line) ? "folders" : "files";
    const found = search(this.listing(folder, wanted), name);
    if (!found.startsWith(name) || found === name) return "";
    const rest = found.slice(name.length);
    return rest.endsWith(FOLDER_MARK)
      ? `${quoteName(rest.slice(0, -1), "", quote)}/`
      : quoteName(rest, "", quote) + quote;
  }

  get due(): boolean {
    return this.missing !== undefined;
  }

  /** Starts an errand, whose fork takes a few milliseconds. */
  run(): void {
    const { missing } = this;
    if (missing === undefined) return;
    if (this.listings.size >= MOST_LISTINGS) this.close();
    this.listings.set(missing.key, new Errand(this.shell, missing.work));
    this.missing = undefined;
  }

  /** Whether a listing has come in. */
  collect(): boolean {
    return [...this.listings.values()].filter((errand) => errand.collect()).length > 0;
  }

  close(): void {
    for (const errand of this.listings.values()) errand.abandon();
    this.listings.clear();
    this.missing = undefined;
  }

  private listing(folder: Bytes, wanted: Wanted): Bytes {
    const key = `${wanted} ${folder}`;
    const errand = this.listings.get(key);
    if (errand === undefined) this.missing = { key, work: () => list(resolvePath(this.shell, folder), wanted) };
    errand?.collect();
    return errand?.result ?? "";
  }
}
