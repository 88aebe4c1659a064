/** The options of a command, from its manual page. An errand finds and reads the page, and no program is run. */
import { Errand } from "../../exec/jobs/errand.ts";
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { unpack } from "../../os/compression.ts";
import { S_IFREG } from "../../os/constants.ts";
import { contentsOf, fileType } from "../../os/files.ts";
import { perOwner } from "../../state/cache.ts";
import type { Shell } from "../../state/shell.ts";
import { optionsOf } from "./options.ts";

export type Options = ReadonlyMap<Bytes, Bytes>;

const SECTIONS = ["1", "8", "6", "1ssl"];
const SUFFIXES = [".gz", "", ".zst"];
const LARGEST_PAGE = 16 << 20;
const MOST_REDIRECTIONS = 4;

/** How long Tab waits, in milliseconds: for a page that it has not seen, and to learn whether one has changed. */
const FIRST_WAIT = 1000;
const LATER_WAIT = 50;

/** `MANPATH`, in which an empty entry stands for the usual places: those beside the folders of `PATH`, and the system's. */
function manualFolders({ state: { variables } }: Shell): Bytes[] {
  const beside = (variables.get("PATH") ?? "").split(":").filter((folder) => /^\/.*bin\/?$/.test(folder));
  const usual = beside.flatMap((folder) => ["share/man", "man"].map((end) => folder.replace(/[^/]*\/?$/, end)));
  const entries = (variables.get("MANPATH") ?? "").split(":");
  return [...new Set(entries.flatMap((entry) => entry || [...usual, "/usr/local/share/man", "/usr/share/man"]))];
}

function existing(stem: Bytes): Bytes | undefined {
  return SUFFIXES.map((suffix) => stem + suffix).find((path) => fileType(path) === S_IFREG);
}

function findPage(folders: readonly Bytes[], names: readonly Bytes[]): Bytes | undefined {
  for (const name of names)
    for (const folder of folders)
      for (const section of SECTIONS) {
        const path = existing(`${folder}/man${section.charAt(0)}/${name}.${section}`);
        if (path !== undefined) return path;
      }
  return undefined;
}

/** A page may be no more than the name of another. */
function readPage(path: Bytes, redirections = 0): Bytes {
  const source = unpack(contentsOf(path, LARGEST_PAGE));
  const name = source.length < 1024 ? /^\.so (\S+)/m.exec(source)?.[1] : undefined;
  const other = name && existing(path.replace(name.includes("/") ? /[^/]*\/[^/]*$/ : /[^/]*$/, "") + name);
  return other && redirections < MOST_REDIRECTIONS ? readPage(other, redirections + 1) : source;
}

/** Lines: what tells this version of the page from others, then each option and its text. Nothing if there is no news. */
function report(shell: Shell, names: readonly Bytes[], known: Bytes): Bytes {
  const path = findPage(manualFolders(shell), names);
  const status = path === undefined ? 0 : os.stat(path);
  if (path === undefined || typeof status === "number") return "";
  const version =
    [...status.identity].map((byte) => byte.charCodeAt(0)).join() + ` ${status.changed}.${status.changedNanos}`;
  return version === known ? "" : [version, ...[...optionsOf(readPage(path))].flat()].join("\n");
}

interface Page {
  version: Bytes;
  options: Options;
  /** One that took too long, whose result the next Tab takes. */
  errand: Errand | undefined;
}

const pagesOf = perOwner((_shell: Shell) => new Map<Bytes, Page>());

/** From the page of the first of `names` that has one. */
export function manualOptions(shell: Shell, names: readonly Bytes[]): Options {
  const pages = pagesOf(shell);
  const key = names.join("/");
  const page = pages.get(key) ?? { version: "", options: new Map(), errand: undefined };
  pages.set(key, page);
  const wait = page.version === "" && page.errand === undefined ? FIRST_WAIT : LATER_WAIT;
  const errand = (page.errand ??= new Errand(shell, () => report(shell, names, page.version)));
  errand.collect(wait);
  if (errand.result === undefined) return page.options;
  page.errand = undefined;
  const [version = "", ...lines] = errand.result.split("\n");
  if (version === "") return page.options;
  const options = new Map<Bytes, Bytes>();
  for (let index = 0; index < lines.length; index += 2) options.set(lines[index] ?? "", lines[index + 1] ?? "");
  page.version = version;
  return (page.options = options);
}
