/**
 * The typed face of the addon. Every string is bytes. A call that fails returns minus its errno;
 * none throws, and none retries after EINTR unless it says so.
 */
import type { Bytes } from "./bytes.ts";

/** Minus an errno. */
export type Failure = number;

export interface FileStatus {
  mode: number;
  size: number;
  uid: number;
  gid: number;
  /** The device and the inode, whose 64 bits each no number could hold. */
  identity: Bytes;
  /** Seconds and nanoseconds are apart because one number cannot hold both exactly. */
  modified: number;
  modifiedNanos: number;
  accessed: number;
  accessedNanos: number;
  changed: number;
  changedNanos: number;
  blocks: number;
}

export interface User {
  name: Bytes;
  home: Bytes;
  shell: Bytes;
}

export interface Inheritance {
  /** With the true `argv[0]` first. */
  argv: Bytes[];
  /** `name=value` entries exactly as inherited. */
  environment: Bytes[];
  /** The launcher's absolute path, with links resolved. */
  executable: Bytes;
  ignoredSignals: number[];
}

export interface SpawnOptions {
  /** -1 stays in the shell's group, 0 leads a new one, anything else joins that one. */
  group: number;
  /** The terminal to hand to the child's group before exec, or -1. */
  terminal: number;
  /** Signals to reset. Caught ones always are. */
  defaultSignals: readonly number[];
  ignoredSignals: readonly number[];
  /** Leaves `_=path` out of a program's environment. */
  withoutUnderscore?: boolean;
  /** For `spawn`: takes 1 from `SHLVL`, which spares a new environment. */
  lowersLevel?: boolean;
  /** The shell catches INT from the moment that the child exists, and has to let go of it after its wait. */
  catchesInterrupt?: boolean;
}

export interface Limit {
  soft: bigint;
  hard: bigint;
}

export interface ParsedFloat {
  value: number;
  /** How many bytes belong to the number; 0 if none. */
  length: number;
  outOfRange: boolean;
}

/** `Urgent` is `Catch`, except that while the signal is pending `write` and `readAll` give up with -EINTR. */
export const Disposition = { Default: 0, Ignore: 1, Catch: 2, Urgent: 3 } as const;
export type Disposition = (typeof Disposition)[keyof typeof Disposition];

export interface Addon {
  /**
   * Undoes all that the engine disturbed, and tells how the launcher was called. Called once, first. Undefined if
   * the launcher did not start this process.
   */
  start(): Inheritance | undefined;
  exit(status: number): never;

  open(path: Bytes, flags: number, mode: number): number;
  close(fd: number): number;
  /** At most `count` bytes; "" at the end. */
  read(fd: number, count: number): Bytes | Failure;
  /** Appends to a C buffer until the end of input, through EINTR; -EFBIG past `limit` bytes. */
  readAll(fd: number, limit: number): Bytes | Failure;
  /**
   * Up to and including the byte `delimiter` (-1 for none), but at most `limit` bytes, and consumes no more than it
   * gives. `readError[0]` is then the errno that cut it short, or 0.
   */
  readUntil(fd: number, delimiter: number, limit: number): Bytes;
  readonly readError: Int32Array;
  /** Writes all of `data`, through partial writes, EINTR and EAGAIN; 0 when done. */
  write(fd: number, data: Bytes): number;
  /** The same, except that any signal ends the waiting. Gives how much was written. */
  writeSome(fd: number, data: Bytes): number;
  /** Writes what it can without waiting, failing or raising a signal. Gives how much that was. */
  writeAtOnce(fd: number, data: Bytes): number;
  seek(fd: number, offset: number, whence: number): number;
  dup2(from: number, to: number): number;
  fcntl(fd: number, command: number, argument: number): number;
  /** Both ends are close-on-exec. */
  pipe(): [read: number, write: number] | Failure;
  /** A close-on-exec file without a name: in memory, or where that is refused in `folder` or a usual place. */
  anonymousFile(folder: Bytes): number;
  /** Waits until `fd` is readable: 1, or 0 after `milliseconds` (-1: no limit). -EINTR at once if a signal is pending. */
  waitReadable(fd: number, milliseconds: number): number;
  /** A connected socket, or the failure in words. */
  connect(host: Bytes, port: Bytes, datagram: boolean): number | Bytes;

  /**
   * The folder from which `open`, `spawn` and the calls that only look at files take relative paths; -1 for the
   * working folder.
   */
  setBaseFolder(fd: number): void;
  /** Whether following the path takes a link in /proc, such as `self`, whose meaning depends on who asks. */
  leadsThroughProc(path: Bytes): boolean;
  stat(path: Bytes): FileStatus | Failure;
  fstat(fd: number): FileStatus | Failure;
  /** `st_mode` alone, which spares an object. */
  fileMode(path: Bytes, followLinks: boolean): number;
  /** By the effective ids. */
  access(path: Bytes, mode: number): number;
  /** Without `.` and `..`. `types` has one character per name, whose code is its `d_type`. */
  readDirectory(path: Bytes): { names: Bytes[]; types: Bytes } | Failure;
  realpath(path: Bytes): Bytes | Failure;
  chdir(path: Bytes): number;
  fchdir(fd: number): number;
  getcwd(): Bytes | Failure;
  umask(mask: number): number;
  unlink(path: Bytes): number;
  rename(from: Bytes, to: Bytes): number;
  flock(fd: number, operation: number): number;
  readlink(path: Bytes): Bytes | Failure;
  /** Creates a new close-on-exec file of mode 0600, named `prefix` and six random characters. */
  temporaryFile(prefix: Bytes): { fd: number; path: Bytes } | Failure;
  fsync(fd: number): number;
  ftruncate(fd: number, size: number): number;
  fchmod(fd: number, mode: number): number;
  fchown(fd: number, uid: number, gid: number): number;

  /** The environment of later `spawn` and `exec` calls. */
  setEnvironment(entries: readonly Bytes[]): void;
  /**
   * Starts a program, which also gets `_=path`, and gives its pid. A child that could not exec is already reaped.
   * `descriptors` are changes for the child alone, in order: pairs of a descriptor and its source, or -1 to close it.
   */
  spawn(path: Bytes, argv: readonly Bytes[], options: SpawnOptions, descriptors: readonly number[]): number;
  /**
   * The same, with a process in between that waits for the program and ends with its status, or with 0 if it
   * `succeeds`; the pid is of that one. It makes its own changes `before` and `after` the program starts. Not every
   * system can, so the caller needs another way.
   */
  spawnUnderStandIn(
    path: Bytes,
    argv: readonly Bytes[],
    options: SpawnOptions,
    plan: [before: number[], program: number[], after: number[], succeeds: boolean],
  ): number;
  /** Returns only on failure, with the process as it was. `underscore` adds `_=path`. */
  exec(path: Bytes, argv: readonly Bytes[], options: SpawnOptions, underscore: boolean): Failure;
  /** Whether the kernel would let this process exec the file: 0 if so. It fails where the kernel cannot say. */
  checkExec(path: Bytes): number;
  /** Whether this process, or a fork of it, can be made to look as if it had exec'd the shell. */
  canRenew(): boolean;
  /** Gives the process another name, arguments and environment, in the eyes of `ps` and of libc. */
  renew(name: Bytes, argv: readonly Bytes[], environment: readonly Bytes[]): void;
  /** A child that does nothing but end with `status`. */
  spawnEnded(status: number): number;
  /** The child has applied `options`, reset caught signals and cleared pending ones before any signal can reach it. */
  fork(options: SpawnOptions): number;
  /** The pid (0 under WNOHANG if none), with its raw status in `waitStatus[0]`. If `interruptible`, -EINTR as soon as a signal is pending, without a race; otherwise it goes on through EINTR. */
  waitpid(pid: number, flags: number, interruptible: boolean): number;
  readonly waitStatus: Int32Array;
  kill(pid: number, signal: number): number;
  setDisposition(signal: number, disposition: Disposition): number;
  /** When the socket `fd` is hung up, `target` is sent TERM if `warns` is 1, and KILL a few seconds later. */
  watchLifeline(fd: number, target: number, warns: 0 | 1): number;
  /** Before an `exec`: leaves the watching, if this process does any, to a child. */
  handOverLifeline(): void;
  /** A handler adds 1 to `signals[n]` and sets `signals[0]` to 1. */
  readonly signals: Int32Array;

  getpid(): number;
  getppid(): number;
  ids(): { uid: number; euid: number; gid: number; egid: number };
  groups(): number[];
  /** Sets the effective and saved ids to the real ones. */
  dropPrivileges(): number;
  getpgid(pid: number): number;
  setpgid(pid: number, group: number): number;
  tcgetpgrp(fd: number): number;
  /** With TTOU blocked, so that it works from the background. */
  tcsetpgrp(fd: number, group: number): number;
  isatty(fd: number): boolean;
  ttyname(fd: number): Bytes | Failure;
  /** These four are the raw calls behind `terminal.ts`. */
  tcgetattr(fd: number): Bytes | Failure;
  tcsetattr(fd: number, modes: Bytes): number;
  windowSize(fd: number): [rows: number, columns: number] | Failure;
  bytesWaiting(fd: number): number;
  /** A new terminal, which becomes the controlling one of this session leader. Both ends are close-on-exec. */
  openTerminal(rows: number, columns: number): [master: number, slave: number] | Failure;
  hostname(): Bytes;
  /** The limit that a child would get. */
  getLimit(resource: number): Limit;
  /** Limits on memory and stack are checked and recorded, and bind only the programs that the shell starts. */
  setLimit(resource: number, soft: bigint, hard: bigint): number;
  setPriority(priority: number): number;
  userNames(): Bytes[];
  groupNames(): Bytes[];
  serviceNames(): Bytes[];
  /** By name or by uid. */
  user(who: Bytes | number): User | undefined;
  /** CPU seconds. */
  times(): [user: number, system: number, childUser: number, childSystem: number];
  /** Microseconds since the epoch. */
  now(): number;
  /** Microseconds on a clock that is never set. */
  monotonic(): number;
  /** 32 bits from the kernel. */
  random(): number;

  strerror(errno: number): Bytes;
  strsignal(signal: number): Bytes;
  /** `zone` is the value of TZ to use, if any. */
  strftime(format: Bytes, seconds: number, zone: Bytes | undefined): Bytes;
  /** False if the locale is not installed. */
  setlocale(category: number, name: Bytes): boolean;
  /** The encoding of the current LC_CTYPE. */
  codeset(): { name: Bytes; multibyte: boolean };
  /** The code point of exactly one character in that encoding; -EAGAIN if `text` is only the start of one. */
  decodeCharacter(text: Bytes): number;
  /** "" if the encoding lacks it. */
  encodeCharacter(point: number): Bytes;
  strcoll(a: Bytes, b: Bytes): number;
  towupper(point: number): number;
  towlower(point: number): number;
  /** How `strtold` reads the start of `text`. */
  parseFloat(text: Bytes): ParsedFloat;
  /** Reads `text` as a long double and prints it by `spec`, such as "%-8.3f": no `*`, no length modifier. */
  formatFloat(spec: Bytes, text: Bytes): Bytes | Failure;
  /** The current LC_NUMERIC's punctuation. `grouping` is as in `localeconv`. */
  numberFormat(): { decimalPoint: Bytes; thousandsSeparator: Bytes; grouping: Bytes };
  /** Translates by the current LC_MESSAGES. An empty `directory` means the system's. */
  gettext(domain: Bytes, directory: Bytes, text: Bytes): Bytes;
  /** POSIX extended, compiled through a small cache. The groups, `null` for no match, or the compile error in words. */
  regexMatch(pattern: Bytes, text: Bytes, ignoreCase: boolean): Bytes[] | null | Bytes;
}

/** The launcher has preloaded it under this name, which finds it even where its path cannot be known or spelled. */
const PRELOADED = "42sh.node";

function load(): Addon {
  const module = { exports: {} };
  try {
    // Tests that run the sources on Node take it from the build.
    process.dlopen(module, "isBun" in process ? PRELOADED : `${process.cwd()}/dist/lib/42sh.node`);
  } catch {
    // A set-uid process preloads nothing.
    loadByPath(module, `${process.execPath}.node`);
  }
  return module.exports as Addon;
}

function loadByPath(module: { exports: object }, path: string): void {
  try {
    process.dlopen(module, path);
  } catch {
    console.error(`42sh: cannot start: ${path} is missing or damaged. Install the shell again.`);
    process.exit(126);
  }
}

export const os: Addon = load();
