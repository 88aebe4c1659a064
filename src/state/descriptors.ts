/**
 * The script's descriptors, and the stack from which redirections are undone. A process changes its own descriptors.
 * A subshell that runs in place must not, since /proc shows them to everyone: it stacks up layers, which become real
 * only in the child that it forks or launches.
 */

import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { EBADF, FD_CLOEXEC, F_GETFD, F_SETFD } from "../os/constants.ts";
import type { Redirect } from "../syntax/tree.ts";
import { Layer, type Capture, type Exposure } from "./layer.ts";
import { PrivateDescriptors, type Held } from "./private-descriptors.ts";

interface Saved {
  readonly fd: number;
  /** Undefined if `fd` was closed. */
  readonly copy: Held | undefined;
  readonly closeOnExec: boolean;
}

/** Keeps the stack's height where there is nothing to undo. */
const NOTHING: Saved = { fd: -1, copy: undefined, closeOnExec: false };

/** A `final` change is never undone. Those that can fail give 0 or more, or minus an errno. */
export class Descriptors extends PrivateDescriptors {
  /** The innermost subshell runs in place. */
  layered = false;
  /** The here-document that was put into a pipe last, until `read` has looked at it. */
  lastDocument: { readonly node: Redirect; readonly text: Bytes } | undefined = undefined;
  private readonly saved: Saved[] = [];
  /** They lie above all of `saved`. */
  private readonly layers: Layer[] = [];

  /** The height of the stack, for `restore`. */
  get mark(): number {
    return this.saved.length + this.layers.length;
  }

  /** Where the script's `fd` leads: to a layer that is no copy, or to a descriptor of the process. */
  route(fd: number): Layer | number {
    let wanted = fd;
    for (let i = this.layers.length - 1; i >= 0; i--) {
      const layer = this.layers[i] as Layer;
      if (layer.fd !== wanted) continue;
      if (layer.source < 0) return layer;
      wanted = layer.source;
    }
    return wanted;
  }

  /** The kernel's descriptor for the script's `fd`, or -1 if it has none. */
  resolve(fd: number): number {
    const route = this.route(fd);
    return typeof route !== "number" ? route.target : this.isPrivate(route) ? -1 : route;
  }

  isOpen(fd: number): boolean {
    const route = this.route(fd);
    if (typeof route !== "number") return route.file !== undefined || route.capture !== undefined;
    return !this.isPrivate(route) && os.fcntl(route, F_GETFD, 0) >= 0;
  }

  /** Makes `fd` a copy of the script's `source`, which is open. */
  copy(fd: number, source: number, final: boolean): number {
    if (this.layered) {
      this.addLayer(fd, final).source = source;
      return 0;
    }
    const prepared = this.prepare(fd, final);
    return prepared < 0 ? prepared : os.dup2(source, fd);
  }

  close(fd: number, final: boolean): number {
    if (this.layered) {
      this.addLayer(fd, final);
      return 0;
    }
    const prepared = this.prepare(fd, final);
    if (prepared === 0) os.close(fd);
    return prepared;
  }

  /** Takes over `opened`, a new descriptor of the process, as the script's `fd`. */
  install(fd: number, opened: number, exposure: Exposure, final: boolean): number {
    if (this.layered) {
      this.lend(fd, this.adopt(opened), exposure, final).ownsFile = true;
      return 0;
    }
    // It has taken the very number that it is meant for, so that was closed.
    if (opened === fd) {
      if (!final) this.closeOnRestore(fd);
      return os.fcntl(fd, F_SETFD, 0);
    }
    const result = this.copy(fd, opened, final);
    os.close(opened);
    return result;
  }

  /** For a subshell in place: leads `fd` to a file that stays its owner's. */
  lend(fd: number, file: Held, exposure: Exposure, final = true): Layer {
    const layer = this.addLayer(fd, final);
    layer.file = file;
    layer.exposure = exposure;
    return layer;
  }

  /** For a subshell in place: leads standard output to `capture`. */
  captureOutput(capture: Capture): void {
    this.addLayer(1, true).capture = capture;
  }

  closeOnRestore(fd: number): void {
    this.saved.push({ fd, copy: undefined, closeOnExec: false });
  }

  restore(mark: number): void {
    while (this.mark > mark) {
      if (this.layers.length > 0) this.dispose(this.layers.pop() as Layer);
      else this.undo(this.saved.pop() as Saved);
    }
  }

  /** Makes the process's redirections since `mark` permanent. */
  keep(mark: number): void {
    for (const { copy } of this.saved.splice(mark)) if (copy) this.release(copy);
  }

  /** The capture among the layers below `mark`, if there is one. */
  captureBelow(mark: number): Capture | undefined {
    return this.layers.findLast(({ capture }, i) => capture !== undefined && this.saved.length + i < mark)?.capture;
  }

  /** The layers, as `os.spawn` takes them. */
  changesForProgram(): number[] {
    const changes: number[] = [];
    for (const layer of this.layers) changes.push(layer.fd, layer.source < 0 ? layer.target : layer.source);
    return changes;
  }

  /** The same for `os.spawnUnderStandIn`, where the layers below `mark` are the stand-in's. */
  changesAround(mark: number): [number[], number[], number[]] {
    const before = this.changesForProgram();
    const program = before.splice(2 * (mark - this.saved.length));
    return [before, program, this.closings()];
  }

  /** In a new process: makes the layers below `end` real. Those below `start` belong to subshells that it has left. */
  realise(start: number, end: number): number {
    while (this.saved.length < end) {
      const layer = this.layers.shift() as Layer;
      const final = layer.final || this.saved.length < start;
      if (final) this.saved.push(NOTHING);
      let result = this.prepare(layer.fd, final);
      const source = layer.source < 0 ? layer.target : layer.source;
      if (result === 0 && source >= 0) result = os.dup2(source, layer.fd);
      else if (result === 0) os.close(layer.fd);
      this.dispose(layer);
      if (result < 0) return result;
    }
    return 0;
  }

  private addLayer(fd: number, final: boolean): Layer {
    const layer = new Layer(fd, final);
    this.layers.push(layer);
    return layer;
  }

  private dispose({ file, ownsFile, capture }: Layer): void {
    if (file && ownsFile) this.release(file);
    if (capture?.pipe) this.release(capture.pipe);
  }

  /** Call before the process's `fd` is replaced or closed. */
  private prepare(fd: number, final: boolean): number {
    const vacated = this.vacate(fd);
    if (vacated < 0 || final) return vacated;
    const copy = this.hold(fd);
    if (typeof copy === "number" && copy !== -EBADF) return copy;
    const open = typeof copy !== "number";
    const closeOnExec = open && fd > 2 && os.fcntl(fd, F_GETFD, 0) === FD_CLOEXEC;
    this.saved.push({ fd, copy: open ? copy : undefined, closeOnExec });
    return 0;
  }

  private undo({ fd, copy, closeOnExec }: Saved): void {
    if (fd < 0) return;
    if (copy === undefined) {
      if (!this.isPrivate(fd)) os.close(fd);
      return;
    }
    this.vacate(fd);
    os.dup2(copy.fd, fd);
    if (closeOnExec) os.fcntl(fd, F_SETFD, FD_CLOEXEC);
    this.release(copy);
  }
}
