/**
 * The history file, shared by many shells. Every change is made under an exclusive lock. Entries are
 * appended in one write; anything else writes a new file and renames it into place, so a shell that is
 * killed leaves the old contents or the new. Functions give 0, or minus an errno: -EAGAIN if another process holds
 * on to the lock.
 */
import { os, type FileStatus } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import {
  EAGAIN,
  EFBIG,
  LOCK_EX,
  LOCK_NB,
  O_APPEND,
  O_CLOEXEC,
  O_CREAT,
  O_NOCTTY,
  O_RDWR,
  RLIMIT_FSIZE,
  S_IFMT,
  S_IFREG,
  SEEK_SET,
} from "../os/constants.ts";
import { MAX_STRING_BYTES } from "../state/limits.ts";
import { formatEntries, parseEntries, startsWithStamp, withoutEntries, type Style } from "./format.ts";
import type { Entry } from "./list.ts";

const PRIVATE = 0o600;
const SHARED = 0o077;

/** Past `ulimit -f` the kernel would end the shell with a signal, so that write is not made. */
function writeAfter(fd: number, size: number, text: Bytes): number {
  return size + text.length > os.getLimit(RLIMIT_FSIZE).soft ? -EFBIG : os.write(fd, text);
}

function isRegular(status: FileStatus): boolean {
  return (status.mode & S_IFMT) === S_IFREG;
}

/** Far longer than any shell holds the lock, in milliseconds. */
const PATIENCE = 500;
/** As long as may pass unnoticed at the prompt. */
const BRIEFLY = 20;

function lock(fd: number, patience: number): boolean {
  const deadline = os.monotonic() + patience * 1000;
  // Where the file system has no locks, going on without one is better than losing the entry.
  while (os.flock(fd, LOCK_EX | LOCK_NB) === -EAGAIN) {
    if (os.monotonic() >= deadline) return false;
    os.waitReadable(-1, 1);
  }
  return true;
}

interface Access {
  create: boolean;
  patience: number;
  /** It goes ahead even without the lock. */
  insists: boolean;
}

/** The file may have been replaced while we waited for its lock, in which case the new one is locked instead. */
function withLock(path: Bytes, access: Access, action: (fd: number, status: FileStatus) => number): number {
  for (;;) {
    const fd = os.open(path, O_RDWR | O_APPEND | O_CLOEXEC | O_NOCTTY | (access.create ? O_CREAT : 0), PRIVATE);
    if (fd < 0) return fd;
    try {
      if (!lock(fd, access.patience) && !access.insists) return -EAGAIN;
      const status = os.fstat(fd);
      if (typeof status === "number") return status;
      const current = os.stat(path);
      if (typeof current !== "number" && current.identity === status.identity) return action(fd, status);
    } finally {
      os.close(fd);
    }
  }
}

function readAt(fd: number, offset: number, count: number): Bytes {
  os.seek(fd, offset, SEEK_SET);
  const bytes = os.read(fd, count);
  return typeof bytes === "string" ? bytes : "";
}

/** Through a symbolic link, it is the target that is replaced. */
function replaceContents(path: Bytes, status: FileStatus, text: Bytes): number {
  const target = os.realpath(path);
  if (typeof target === "number") return target;
  const temporary = os.temporaryFile(`${target}.`);
  if (typeof temporary === "number") return temporary;
  // Root may be using someone else's file, which must stay theirs.
  os.fchown(temporary.fd, status.uid, status.gid);
  const result = writeAfter(temporary.fd, 0, text) || os.fsync(temporary.fd) || os.rename(temporary.path, target);
  os.close(temporary.fd);
  if (result < 0) os.unlink(temporary.path);
  return result;
}

/**
 * A new file is always private; `keepPrivate` makes one of the user's own so too. Unless the caller `canRetry`, the
 * entries are appended even if the lock cannot be had.
 */
export function appendEntries(
  path: Bytes,
  entries: readonly Entry[],
  style: Style,
  { keepPrivate, canRetry }: { keepPrivate: boolean; canRetry: boolean },
): number {
  return withLock(path, { create: true, patience: canRetry ? BRIEFLY : PATIENCE, insists: !canRetry }, (fd, status) => {
    if (!isRegular(status)) return os.write(fd, formatEntries(entries, style));
    if (keepPrivate && status.mode & SHARED && status.uid === os.ids().euid) os.fchmod(fd, PRIVATE);
    // In a file of timestamped entries, one without a stamp would be read as part of the one before.
    const stamps = style.stamps || (style.counts && /^#\d+\n/.test(readAt(fd, 0, 32)));
    const unfinished = status.size > 0 && readAt(fd, status.size - 1, 1) !== "\n";
    const result = writeAfter(fd, status.size, (unfinished ? "\n" : "") + formatEntries(entries, { ...style, stamps }));
    if (result < 0) os.ftruncate(fd, status.size);
    return result;
  });
}

export function writeEntries(path: Bytes, entries: readonly Entry[], style: Style): number {
  const text = formatEntries(entries, style);
  // A path through /proc names a file that some process has open, and would go on writing to after a rename.
  return withLock(path, { create: true, patience: PATIENCE, insists: false }, (fd, status) =>
    isRegular(status) && !os.leadsThroughProc(path) ? replaceContents(path, status, text) : os.write(fd, text),
  );
}

/** `choose` gives the indexes of the entries that go. */
export function removeEntries(path: Bytes, stampsDelimit: boolean, choose: (entries: Entry[]) => number[]): number {
  return withLock(path, { create: false, patience: PATIENCE, insists: false }, (fd, status) => {
    const text = isRegular(status) ? os.readAll(fd, MAX_STRING_BYTES) : "";
    if (typeof text === "number") return text;
    const kept = withoutEntries(text, stampsDelimit, choose);
    return kept.length === text.length ? 0 : replaceContents(path, status, kept);
  });
}

/** Keeps the last `limit` entries. */
export function trimFile(path: Bytes, limit: number, stampsDelimit: boolean, counts: boolean): number {
  return withLock(path, { create: false, patience: BRIEFLY, insists: false }, (fd, status) => {
    // An entry takes two bytes at least.
    if (!isRegular(status) || status.size < 2 * limit) return 0;
    const text = os.readAll(fd, MAX_STRING_BYTES);
    if (typeof text === "number") return text;
    if (!hasMoreLines(text, limit)) return 0;
    const entries = parseEntries(text, stampsDelimit);
    if (entries.length <= limit) return 0;
    return replaceContents(
      path,
      status,
      formatEntries(entries.slice(entries.length - limit), { stamps: true, counts }),
    );
  });
}

/** Far cheaper than parsing, and it settles the usual case of a file within its limit. */
function hasMoreLines(text: Bytes, limit: number): boolean {
  let lines = 0;
  for (let start = 0; start < text.length && lines <= limit; start = text.indexOf("\n", start) + 1 || text.length) {
    if (text[start] !== "#" || !startsWithStamp(text.slice(start, start + 2))) lines++;
  }
  return lines > limit;
}
