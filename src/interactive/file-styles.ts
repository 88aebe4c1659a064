/** What kind of file a completion names, and its colour by `LS_COLORS`. */
import type { FileFacts, FileKind } from "../editor/host.ts";
import type { Bytes } from "../os/bytes.ts";
import { S_IFBLK, S_IFCHR, S_IFDIR, S_IFIFO, S_IFLNK, S_IFSOCK } from "../os/constants.ts";
import { fileType, isExecutableFile } from "../os/files.ts";

const DEFAULT_COLOURS = "di=1;34:ln=1;36:ex=1;32:pi=33:so=1;35:cd=1;33:or=31";

const KINDS: Record<number, FileKind> = {
  0: "missing",
  [S_IFDIR]: "directory",
  [S_IFIFO]: "fifo",
  [S_IFSOCK]: "socket",
  [S_IFCHR]: "device",
  [S_IFBLK]: "device",
};

const COLOUR_KEYS: Record<FileKind, string> = {
  directory: "di",
  executable: "ex",
  fifo: "pi",
  socket: "so",
  device: "cd",
  file: "fi",
  missing: "or",
};

export function inspectFile(path: Bytes): FileFacts {
  const kind = KINDS[fileType(path)] ?? (isExecutableFile(path) ? "executable" : "file");
  return { kind, link: fileType(path, false) === S_IFLNK };
}

export function fileStyle(name: Bytes, { kind, link }: FileFacts, colours = DEFAULT_COLOURS): string {
  if (kind === "missing" && !link) return "";
  const styleOf = (key: Bytes): string | undefined => {
    const start = `:${colours}`.lastIndexOf(`:${key}=`);
    return start < 0 ? undefined : /^[0-9;]*/.exec(colours.slice(start + key.length + 1))?.[0];
  };
  const byExtension = kind === "file" && !link ? styleOf("*" + name.slice(name.lastIndexOf("."))) : undefined;
  return byExtension ?? styleOf(link && kind !== "missing" ? "ln" : COLOUR_KEYS[kind]) ?? "";
}
