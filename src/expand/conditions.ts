/** The tests that `test` and `[[ ]]` share. An operator is looked up once, and gives the function to run. */
import { os, type FileStatus } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import {
  F_OK,
  R_OK,
  S_IFBLK,
  S_IFCHR,
  S_IFDIR,
  S_IFIFO,
  S_IFLNK,
  S_IFREG,
  S_IFSOCK,
  S_ISGID,
  S_ISUID,
  S_ISVTX,
  W_OK,
  X_OK,
} from "../os/constants.ts";
import { fileType, isSameFile } from "../os/files.ts";
import { setOptionNames } from "../state/options.ts";
import type { Shell } from "../state/shell.ts";
import { NAMEREF } from "../state/slot.ts";
import { isReferenceSet } from "./reference.ts";

export type UnaryTest = (shell: Shell, operand: Bytes) => boolean;
export type FileComparison = (left: Bytes, right: Bytes) => boolean;

export function unaryTest(operator: Bytes): UnaryTest | undefined {
  switch (operator) {
    case "-n":
      return (_shell, text) => text !== "";
    case "-z":
      return (_shell, text) => text === "";
    case "-v":
      return isReferenceSet;
    case "-R":
      return isNameReference;
    case "-o":
      return isOptionOn;
    case "-t":
      return isTerminal;
    default: {
      const test = fileTest(operator);
      return (
        test &&
        ((shell, path) => {
          shell.services.placement.beforeLookup(path);
          return test(path);
        })
      );
    }
  }
}

export function fileComparison(shell: Shell, operator: Bytes): FileComparison | undefined {
  const compare = comparisonOf(operator);
  if (compare === undefined) return undefined;
  return (left, right) => {
    shell.services.placement.beforeLookup(left);
    shell.services.placement.beforeLookup(right);
    return compare(left, right);
  };
}

function comparisonOf(operator: Bytes): FileComparison | undefined {
  switch (operator) {
    case "-nt":
      return isNewer;
    case "-ot":
      return (left, right) => isNewer(right, left);
    case "-ef":
      return isSameFile;
    default:
      return undefined;
  }
}

function fileTest(operator: Bytes): ((path: Bytes) => boolean) | undefined {
  switch (operator) {
    case "-a":
    case "-e":
      return (path) => os.access(path, F_OK) === 0;
    case "-r":
      return (path) => os.access(path, R_OK) === 0;
    case "-w":
      return (path) => os.access(path, W_OK) === 0;
    case "-x":
      return (path) => os.access(path, X_OK) === 0;
    case "-f":
      return (path) => fileType(path) === S_IFREG;
    case "-d":
      return (path) => fileType(path) === S_IFDIR;
    case "-b":
      return (path) => fileType(path) === S_IFBLK;
    case "-c":
      return (path) => fileType(path) === S_IFCHR;
    case "-p":
      return (path) => fileType(path) === S_IFIFO;
    case "-S":
      return (path) => fileType(path) === S_IFSOCK;
    case "-h":
    case "-L":
      return (path) => fileType(path, false) === S_IFLNK;
    case "-u":
      return (path) => hasStatus(path, ({ mode }) => (mode & S_ISUID) !== 0);
    case "-g":
      return (path) => hasStatus(path, ({ mode }) => (mode & S_ISGID) !== 0);
    case "-k":
      return (path) => hasStatus(path, ({ mode }) => (mode & S_ISVTX) !== 0);
    case "-s":
      return (path) => hasStatus(path, ({ size }) => size > 0);
    case "-O":
      return (path) => hasStatus(path, ({ uid }) => uid === os.ids().euid);
    case "-G":
      return (path) => hasStatus(path, ({ gid }) => gid === os.ids().egid);
    case "-N":
      return (path) =>
        hasStatus(path, (file) => (file.modified - file.accessed || file.modifiedNanos - file.accessedNanos) > 0);
    default:
      return undefined;
  }
}

function hasStatus(path: Bytes, test: (status: FileStatus) => boolean): boolean {
  const status = os.stat(path);
  return typeof status !== "number" && test(status);
}

/** A file that exists is newer than one that does not. */
function isNewer(left: Bytes, right: Bytes): boolean {
  return hasStatus(left, (a) => {
    const b = os.stat(right);
    return typeof b === "number" || (a.modified - b.modified || a.modifiedNanos - b.modifiedNanos) > 0;
  });
}

function isTerminal(shell: Shell, operand: Bytes): boolean {
  const fd = /^\s*\+?\d{1,9}[ \t]*$/.test(operand) ? Number(operand) : -1;
  return fd >= 0 && os.isatty(shell.descriptors.resolve(fd));
}

function isNameReference(shell: Shell, name: Bytes): boolean {
  const variable = shell.state.variables.find(name);
  return variable !== undefined && (variable.flags & NAMEREF) !== 0 && variable.value !== undefined;
}

function isOptionOn(shell: Shell, name: Bytes): boolean {
  const option = setOptionNames().get(name);
  return option !== undefined && shell.state.options[option];
}
