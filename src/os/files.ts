/** Small questions about paths that several layers ask. */
import { os } from "./addon.ts";
import type { Bytes } from "./bytes.ts";
import { O_CLOEXEC, O_RDONLY, S_IFDIR, S_IFMT, S_IFREG, X_OK } from "./constants.ts";

/** One of the `S_IF*` values, or 0 if there is no such file. */
export function fileType(path: Bytes, followLinks = true): number {
  const mode = os.fileMode(path, followLinks);
  return mode < 0 ? 0 : mode & S_IFMT;
}

export function isDirectory(path: Bytes): boolean {
  return fileType(path) === S_IFDIR;
}

export function isExecutableFile(path: Bytes): boolean {
  return fileType(path) === S_IFREG && os.access(path, X_OK) === 0;
}

/** The names in a folder, or none if it cannot be read. "" is the current folder. */
export function namesIn(folder: Bytes): Bytes[] {
  const listing = os.readDirectory(folder || ".");
  return typeof listing === "number" ? [] : listing.names;
}

export function joinPath(folder: Bytes, name: Bytes): Bytes {
  return folder === "" || folder.endsWith("/") ? folder + name : `${folder}/${name}`;
}

export function baseName(path: Bytes): Bytes {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** All before the last slash, so "" for a name in the root. */
export function folderOf(path: Bytes): Bytes {
  return path.slice(0, Math.max(path.lastIndexOf("/"), 0));
}

export function isSameFile(left: Bytes, right: Bytes): boolean {
  const [a, b] = [os.stat(left), os.stat(right)];
  return typeof a !== "number" && typeof b !== "number" && a.identity === b.identity;
}

/** A file's contents; "" if it cannot be read, or is longer than `limit`. */
export function contentsOf(path: Bytes, limit: number): Bytes {
  const fd = os.open(path, O_RDONLY | O_CLOEXEC, 0);
  if (fd < 0) return "";
  const text = os.readAll(fd, limit);
  os.close(fd);
  return typeof text === "string" ? text : "";
}
