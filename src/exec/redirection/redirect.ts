/**
 * Redirections. They are applied to the shell's own descriptors, even for a program, which then
 * inherits them; the caller undoes them by restoring the descriptor stack.
 */
import { isPlainVariable } from "../../expand/parts.ts";
import { plainDecimal } from "../../expand/arithmetic/operations.ts";
import { DECLINED } from "../../state/builtin.ts";
import { assignReference } from "../../expand/assign.ts";
import { readReference } from "../../expand/reference.ts";
import { compileQuotedText, compileText, compileWord } from "../../expand/words.ts";
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import * as c from "../../os/constants.ts";
import { FIRST_UNNUMBERED } from "../../state/descriptors.ts";
import type { Shell } from "../../state/shell.ts";
import { toText } from "../../state/values.ts";
import type { Command, Redirect, RedirectOperator } from "../../syntax/tree.ts";
import { openText } from "./here-document.ts";
import { openFile } from "../input/input.ts";
import { requireProcess } from "../subshells/subshell.ts";

/** Gives false after a message. `scoped` also undoes what normally outlasts the command: `{name}>`. */
export type Redirection = (scoped: boolean) => boolean;

export function compileRedirects(shell: Shell, nodes: readonly Redirect[]): Redirection {
  const redirectors = nodes.map((node) => new Redirector(shell, node));
  return (scoped) => {
    for (let i = 0; i < redirectors.length; i++) if (!(redirectors[i] as Redirector).apply(scoped)) return false;
    return true;
  };
}

/**
 * For a plain redirection of standard output: runs `print` with the shell's output led straight to the
 * target. Undefined after a message; `DECLINED` if the target needs a real redirection.
 */
export function compileDiversion(
  shell: Shell,
  node: Redirect,
): ((print: () => number) => number | undefined) | undefined {
  const { operator, descriptor, target } = node;
  // Declining means that the word is expanded again, so it must be free of side effects.
  const harmless = target.parts.flatMap((part) => (part.kind === "DoubleQuoted" ? part.parts : part));
  if ((descriptor ?? 1) !== 1 || !harmless.every((part) => part.kind === "Literal" || isPlainVariable(part)))
    return undefined;
  if (operator !== ">" && operator !== ">>" && operator !== ">&") return undefined;
  const redirector = new Redirector(shell, node);
  return (print) => redirector.divert(print);
}

/** The text of a here-document or here-string on standard input, if that is the only redirection. */
export function compileHereText(shell: Shell, [node, another]: readonly Redirect[]): (() => Bytes) | undefined {
  const alone = node?.operator.startsWith("<<") && (node.descriptor ?? 0) === 0 && another === undefined;
  return node && alone ? compileDocument(shell, node) : undefined;
}

function compileDocument(shell: Shell, { operator, target, body }: Redirect): () => Bytes {
  const text = operator === "<<<" ? compileText(shell, target, "value") : body && compileQuotedText(shell, body);
  const end = operator === "<<<" ? "\n" : "";
  return () => toText(text?.() ?? "") + end;
}

export function redirectsInput(command: Command): boolean {
  return (
    "redirects" in command &&
    command.redirects.some(({ operator, descriptor }) => operator.startsWith("<") && !descriptor)
  );
}

function openFlags(operator: RedirectOperator): number {
  if (operator === "<") return c.O_RDONLY;
  if (operator === "<>") return c.O_RDWR | c.O_CREAT;
  return c.O_WRONLY | c.O_CREAT | (operator.endsWith(">>") ? c.O_APPEND : c.O_TRUNC);
}

const STANDARD_FILES = ["/dev/stdin", "/dev/stdout", "/dev/stderr"];
const MAX_DESCRIPTOR = 0x7fffffff;

/** The descriptor that a path such as `/dev/fd/3` stands for. */
export function descriptorNamedBy(path: Bytes): number | undefined {
  if (!path.startsWith("/dev/") && !path.startsWith("/proc/self/")) return undefined;
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  return number === undefined
    ? STANDARD_FILES.includes(path)
      ? STANDARD_FILES.indexOf(path)
      : undefined
    : Number(number);
}

class Redirector {
  private readonly expand: () => Bytes | undefined;
  /** Undefined for `{name}>`. */
  private readonly fd: number | undefined;
  private scoped = false;

  constructor(
    private readonly shell: Shell,
    private readonly node: Redirect,
  ) {
    const { descriptor, operator } = node;
    this.fd = typeof descriptor === "string" ? undefined : (descriptor ?? (operator.startsWith("<") ? 0 : 1));
    this.expand = this.compileTarget();
  }

  apply(scoped: boolean): boolean {
    const { node, shell } = this;
    const target = this.expand();
    if (target === undefined) return this.fail(node.target.text, "ambiguous redirect");
    this.scoped = scoped;
    if (this.fd === undefined && !scoped) requireProcess(shell);
    switch (node.operator) {
      case "<<":
      case "<<-":
      case "<<<":
        return this.feed(target);
      case "<&":
      case ">&":
        return this.duplicate(target);
      default:
        return this.open(target, node.operator);
    }
  }

  divert(print: () => number): number | undefined {
    const { shell } = this;
    const { descriptors } = shell;
    const { operator } = this.node;
    const target = this.expand();
    if (target === undefined || shell.state.restricted.value || descriptorNamedBy(target) !== undefined)
      return DECLINED;
    // With standard output closed the file would get descriptor 1, and what is written there goes to the capture.
    if (descriptors.capture && operator !== ">&") return DECLINED;
    const fd = operator === ">&" ? plainDecimal(target) : this.openPath(target, operator);
    if (operator === ">&" && (fd === undefined || !this.isOpen(fd))) return DECLINED;
    if (fd === undefined) return undefined;
    descriptors.output = fd;
    try {
      return print();
    } finally {
      descriptors.output = 1;
      if (operator !== ">&") os.close(fd);
    }
  }

  private isOpen(fd: number): boolean {
    return !this.shell.descriptors.isPrivate(fd) && os.fcntl(fd, c.F_GETFD, 0) >= 0;
  }

  private compileTarget(): () => Bytes | undefined {
    const { shell } = this;
    const { operator, target } = this.node;
    if (operator.startsWith("<<")) return compileDocument(shell, this.node);
    const word = compileWord(shell, target);
    const { constant } = word;
    if (constant !== undefined) return () => constant;
    let unsplit: (() => Bytes | number) | undefined;
    return () => {
      if (shell.state.options.posix && !shell.launch.interactive)
        return toText((unsplit ??= compileText(shell, target))());
      const fields = word.expand();
      return typeof fields !== "object" ? toText(fields) : fields.length === 1 ? fields[0] : undefined;
    };
  }

  private fail(subject: Bytes | number, reason: Bytes | number): false {
    this.shell.error(`${subject}: ${typeof reason === "number" ? os.strerror(Math.abs(reason)) : reason}`);
    return false;
  }

  private feed(text: Bytes): boolean {
    if (!this.makeRoom()) return false;
    const fd = openText(text);
    return fd < 0 ? this.fail("cannot create temp file for here-document", fd) : this.install(fd, true);
  }

  private open(path: Bytes, operator: RedirectOperator): boolean {
    const { shell } = this;
    if (shell.state.restricted.value && operator !== "<") return this.fail(path, "restricted: cannot redirect output");
    const named = descriptorNamedBy(path);
    let done: boolean;
    if (named !== undefined && shell.launch.dialect.duplicatesDevFd && !path.startsWith("/proc/")) {
      done = this.copy(named, path);
    } else {
      if (named !== undefined) this.expose(named);
      const fd = this.openPath(path, operator);
      done = fd !== undefined && this.installOpened(fd);
    }
    return done && (!operator.startsWith("&") || this.check(2, shell.descriptors.redirect(2, 1)));
  }

  /** The new descriptor may have taken the very number that it is meant for, if that was closed. */
  private installOpened(fd: number): boolean {
    const { descriptors } = this.shell;
    if (fd !== this.fd) {
      if (this.makeRoom()) return this.install(fd, true);
      os.close(fd);
      return false;
    }
    const held = descriptors.adopt(fd);
    const done = this.makeRoom() && this.install(held.fd, false);
    descriptors.release(held);
    return done;
  }

  private openPath(path: Bytes, operator: RedirectOperator): number | undefined {
    const { shell } = this;
    const socket = path.startsWith("/dev/") ? /^\/dev\/(tcp|udp)\/([^/]+)\/(.+)$/.exec(path) : null;
    const guarded = shell.state.options.noclobber && (operator === ">" || operator === "&>");
    const hurried = shell.processes.frame?.hurried === true;
    const mode = guarded || hurried ? os.fileMode(path, true) : -1;
    // Opening these can block until a later stage has started.
    if (hurried && (socket || (mode >= 0 && (mode & c.S_IFMT) === c.S_IFIFO))) requireProcess(shell);
    if (socket) {
      const fd = os.connect(socket[2] ?? "", socket[3] ?? "", socket[1] === "udp");
      if (typeof fd === "number" && fd >= 0) return fd;
      if (typeof fd === "string") shell.error(fd);
      else this.fail("connect", fd);
      this.fail(path, typeof fd === "string" ? c.EINVAL : fd);
      return undefined;
    }
    if (guarded && mode >= 0 && (mode & c.S_IFMT) === c.S_IFREG) {
      this.fail(path, "cannot overwrite existing file");
      return undefined;
    }
    let flags = openFlags(operator);
    if (guarded) flags = (flags & ~c.O_TRUNC) | (mode < 0 ? c.O_EXCL : 0);
    // The file being emptied may be the one that has been read ahead.
    if (flags & c.O_TRUNC && path !== "/dev/null") shell.descriptors.input.release();
    const fd = openFile(shell, path, flags | c.O_CLOEXEC);
    if (fd >= 0) return fd;
    this.fail(path, guarded && fd === -c.EEXIST ? "cannot overwrite existing file" : fd);
    return undefined;
  }

  private duplicate(target: Bytes): boolean {
    const { node, shell } = this;
    if (target === "-") return this.close();
    const moves = node.target.text.endsWith("-");
    const digits = moves ? target.slice(0, -1) : target;
    if (!/^\d+$/.test(digits)) {
      if (node.operator === ">&" && this.fd === 1 && target !== "") return this.open(target, "&>");
      return target === "" ? this.fail(node.target.text, c.EBADF) : this.fail(target, "ambiguous redirect");
    }
    const source = Math.min(Number(digits), MAX_DESCRIPTOR);
    if (!this.copy(source, /^\d+-?$/.test(node.target.text) ? digits : node.target.text)) return false;
    if (moves && source !== this.fd) {
      shell.descriptors.prepare(source, true);
      os.close(source);
    }
    return true;
  }

  /** Someone else is about to see `fd`, so it must be real and at its true offset. */
  private expose(fd: number): void {
    const { descriptors } = this.shell;
    if (fd === 1 && descriptors.capture) requireProcess(this.shell);
    descriptors.input.release(fd);
  }

  private copy(source: number, shown: Bytes): boolean {
    if (source === this.fd) return true;
    this.expose(source);
    if (!this.isOpen(source)) return this.fail(shown, c.EBADF);
    return this.makeRoom() && this.install(source, false);
  }

  private close(): boolean {
    const { shell, node } = this;
    const value = this.fd ?? readReference(shell, String(node.descriptor));
    if (value === undefined || !/^\d+$/.test(String(value)))
      return this.fail(String(node.descriptor), "ambiguous redirect");
    const fd = Math.min(Number(value), MAX_DESCRIPTOR);
    if (!this.check(fd, shell.descriptors.prepare(fd, true))) return false;
    os.close(fd);
    return true;
  }

  private makeRoom(): boolean {
    return (
      this.fd === undefined ||
      this.check("redirection error: cannot duplicate fd", this.shell.descriptors.prepare(this.fd, true))
    );
  }

  /** Puts `source` in its place, which has been made ready. If it is `owned`, its old number is closed. */
  private install(source: number, owned: boolean): boolean {
    const { shell, fd } = this;
    if (source === fd) return this.check(fd, os.fcntl(fd, c.F_SETFD, 0));
    const result = fd === undefined ? os.fcntl(source, c.F_DUPFD, FIRST_UNNUMBERED) : os.dup2(source, fd);
    if (owned) os.close(source);
    if (fd !== undefined || result < 0) return this.check(fd ?? "redirection error: cannot duplicate fd", result);
    const name = String(this.node.descriptor);
    if (!assignReference(shell, name, result)) {
      os.close(result);
      return this.fail(name, "cannot assign fd to variable");
    }
    if (this.scoped || shell.state.options.varredir_close) shell.descriptors.closeOnRestore(result);
    return true;
  }

  private check(subject: Bytes | number, result: number): boolean {
    return result >= 0 || this.fail(subject, result);
  }
}
