/** Applies redirections. The caller undoes them by restoring the descriptor stack. */

import { assignReference } from "../../expand/assign.ts";
import { readReference } from "../../expand/reference.ts";
import { compileQuotedText, compileText, compileWord } from "../../expand/words.ts";
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import * as c from "../../os/constants.ts";
import { fileType } from "../../os/files.ts";
import { FAILURE, RETURN } from "../../state/flow.ts";
import type { Exposure } from "../../state/layer.ts";
import { FIRST_UNNUMBERED } from "../../state/private-descriptors.ts";
import type { Shell } from "../../state/shell.ts";
import { toText } from "../../state/values.ts";
import type { Command, Redirect, RedirectOperator, Word } from "../../syntax/tree.ts";
import { complainAround } from "../commands/lines.ts";
import { openFile } from "../input/files.ts";
import { noteClosedEnd } from "../jobs/coproc-variables.ts";
import { openText, SURE_PIPE_BYTES } from "./here-document.ts";

/** Gives false after a message. `final` ones last to the end of their subshell, so no way back is kept. */
export type Redirection = (final: boolean) => boolean;

export function compileRedirects(shell: Shell, nodes: readonly Redirect[]): Redirection {
  const redirectors = nodes.map((node) => new Redirector(shell, node));
  return (final) => {
    for (let i = 0; i < redirectors.length; i++) if (!(redirectors[i] as Redirector).apply(final)) return false;
    return true;
  };
}

/** Undoes the redirections of a command that ended with `status`. Those that a `return` leaves wait for the RETURN trap. */
export function undoRedirects(shell: Shell, mark: number, status: number): void {
  const { calls, returnable } = shell.stack;
  if (status === RETURN && shell.state.traps.return !== undefined && calls?.callee && !returnable)
    shell.now.returnMark = mark;
  else shell.descriptors.restore(mark);
}

function compileDocument(shell: Shell, { operator, target, body }: Redirect): () => Bytes {
  const text = operator === "<<<" ? compileText(shell, target, "value") : body && compileQuotedText(shell, body);
  const end = operator === "<<<" ? "\n" : "";
  return () => toText(text?.() ?? "") + end;
}

/** Undefined if the word is not exactly one name. */
export function compileFileName(shell: Shell, target: Word): () => Bytes | undefined {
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
const CANNOT_DUPLICATE = "redirection error: cannot duplicate fd";

/** The descriptor that a path such as `/dev/fd/3` stands for. */
export function descriptorNamedBy(path: Bytes): number | undefined {
  if (!path.startsWith("/dev/")) return undefined;
  if (STANDARD_FILES.includes(path)) return STANDARD_FILES.indexOf(path);
  const number = /^\/dev\/fd\/(\d+)$/.exec(path)?.[1];
  return number === undefined ? undefined : Number(number);
}

class Redirector {
  private readonly expand: () => Bytes | undefined;
  /** Undefined for `{name}>`. */
  private readonly fd: number | undefined;
  private final = false;

  constructor(
    private readonly shell: Shell,
    private readonly node: Redirect,
  ) {
    const { descriptor, operator } = node;
    this.fd = typeof descriptor === "string" ? undefined : (descriptor ?? (operator.startsWith("<") ? 0 : 1));
    this.expand = operator.startsWith("<<") ? compileDocument(shell, node) : compileFileName(shell, node.target);
  }

  apply(final: boolean): boolean {
    const { node, shell } = this;
    const target = this.expand();
    if (target === undefined) return this.fail(node.target.text, "ambiguous redirect");
    this.final = final;
    // The descriptor of `{name}>` outlasts the command.
    if (this.fd === undefined) shell.requireProcess();
    else shell.services.placement.beforeRedirect(this.fd);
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

  private fail(subject: Bytes | number, reason: Bytes | number): false {
    const { command } = this.shell.now;
    const message = `${subject}: ${typeof reason === "number" ? os.strerror(Math.abs(reason)) : reason}`;
    if (command.kind === "SimpleCommand" || command.kind === "Subshell" || command.kind === "Place")
      this.shell.error(message);
    else complainAround(this.shell, command, message);
    this.shell.noteFailure(message);
    this.shell.explain("redirection", FAILURE);
    return false;
  }

  private feed(text: Bytes): boolean {
    const { shell } = this;

    const fd = openText(shell, text);
    shell.descriptors.lastDocument =
      this.fd === 0 && text.length <= SURE_PIPE_BYTES ? { node: this.node, text } : undefined;
    return fd < 0 ? this.fail("cannot create temp file for here-document", fd) : this.install(fd, "sealed");
  }

  private open(path: Bytes, operator: RedirectOperator): boolean {
    const { shell, final } = this;
    if (shell.state.restricted.value && operator !== "<") return this.fail(path, "restricted: cannot redirect output");
    const named = shell.launch.dialect.duplicatesDevFd ? descriptorNamedBy(path) : undefined;
    const done = named === undefined ? this.openPath(path, operator) : this.copy(named, path);
    return done && (!operator.startsWith("&") || this.check(shell.descriptors.copy(2, 1, final)));
  }

  private connect(path: Bytes, [, protocol, host = "", port = ""]: RegExpExecArray): boolean {
    const { shell } = this;
    shell.requireProcess();
    const fd = os.connect(host, port, protocol === "udp");
    if (typeof fd === "number" && fd >= 0) return this.install(fd, "shared");
    if (typeof fd === "string") shell.error(fd);
    else this.fail("connect", fd);
    return this.fail(path, typeof fd === "string" ? c.EINVAL : fd);
  }

  private openPath(path: Bytes, operator: RedirectOperator): boolean {
    const { shell, final } = this;
    const socket = path.startsWith("/dev/") ? /^\/dev\/(tcp|udp)\/([^/]+)\/(.+)$/.exec(path) : null;
    if (socket) return this.connect(path, socket);
    let flags = openFlags(operator);
    const exposure = shell.services.placement.beforeOpen(path, flags);
    const guarded = shell.state.options.noclobber && (operator === ">" || operator === "&>");
    const type = guarded ? fileType(path) : 0;
    if (type === c.S_IFREG) return this.fail(path, "cannot overwrite existing file");
    if (guarded) flags = (flags & ~c.O_TRUNC) | (type === 0 ? c.O_EXCL : 0);
    const fd = openFile(shell, path, flags | c.O_CLOEXEC);
    // A trap that ran while a FIFO was being opened may have come through here too.
    this.final = final;
    if (fd >= 0) return this.install(fd, exposure);
    return this.fail(path, guarded && fd === -c.EEXIST ? "cannot overwrite existing file" : fd);
  }

  private duplicate(target: Bytes): boolean {
    const { node, shell } = this;
    const moves = node.target.text.endsWith("-");
    if (target === "-") return moves && node.target.text !== "-" ? this.fail(this.fd ?? "", c.EBADF) : this.close();
    const digits = moves ? target.slice(0, -1) : target;
    if (!/^\d+$/.test(digits)) {
      if (node.operator === ">&" && this.fd === 1 && target !== "") return this.open(target, "&>");
      return target === "" ? this.fail(node.target.text, c.EBADF) : this.fail(target, "ambiguous redirect");
    }
    const source = Math.min(Number(digits), MAX_DESCRIPTOR);
    // bash brings a moved descriptor back only if it also has to bring back the one that it was moved to.
    const lasts = moves && !this.final && (this.fd === undefined || !shell.descriptors.isOpen(this.fd));
    if (lasts) shell.requireProcess();
    if (
      !this.copy(source, /^\d+-?$/.test(node.target.text) ? digits : node.target.text, moves && !lasts && !this.final)
    )
      return false;
    if (!moves || source === this.fd) return true;
    shell.services.placement.beforeRedirect(source);
    return this.closeDescriptor(source, this.final || lasts);
  }

  /** With `saves`, bash would first make a copy of `source` for itself. */
  private copy(source: number, shown: Bytes, saves = false): boolean {
    const { shell, fd } = this;
    if (source === fd) return true;
    if (!shell.descriptors.isOpen(source)) {
      if (fd === undefined || saves)
        shell.write(2, `${shell.errorPrefix(0)}${CANNOT_DUPLICATE}: ${os.strerror(c.EBADF)}\n`);
      return this.fail(shown, c.EBADF);
    }
    return fd === undefined ? this.allocate(source) : this.check(shell.descriptors.copy(fd, source, this.final));
  }

  private close(): boolean {
    const { shell, node } = this;
    const value = this.fd ?? readReference(shell, String(node.descriptor));
    if (value === undefined || !/^\d+$/.test(String(value)))
      return this.fail(String(node.descriptor), "ambiguous redirect");
    return this.closeDescriptor(Math.min(Number(value), MAX_DESCRIPTOR), this.final);
  }

  private closeDescriptor(fd: number, final: boolean): boolean {
    const { shell } = this;
    if (shell.processes.coprocFds.includes(fd)) noteClosedEnd(shell, fd);
    return this.check(shell.descriptors.close(fd, final));
  }

  /** Takes over a descriptor that has just been opened. */
  private install(opened: number, exposure: Exposure): boolean {
    const { shell, fd } = this;
    if (fd !== undefined) return this.check(shell.descriptors.install(fd, opened, exposure, this.final));
    const done = this.allocate(opened);
    os.close(opened);
    return done;
  }

  /** `{name}>`: gives a copy of `source` the first free number, and assigns that. */
  private allocate(source: number): boolean {
    const { shell } = this;
    const fd = os.fcntl(source, c.F_DUPFD, FIRST_UNNUMBERED);
    if (fd < 0) return this.fail(CANNOT_DUPLICATE, fd);
    const name = String(this.node.descriptor);
    if (!assignReference(shell, name, fd)) {
      os.close(fd);
      return this.fail(name, "cannot assign fd to variable");
    }
    if (shell.state.options.varredir_close) shell.descriptors.closeOnRestore(fd);
    return true;
  }

  /** A number beyond the limit is a bad descriptor; any other failure is a lack of room for the way back. */
  private check(result: number): boolean {
    return result >= 0 || this.fail(result === -c.EBADF ? (this.fd ?? "") : CANNOT_DUPLICATE, result);
  }
}
