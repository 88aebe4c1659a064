/**
 * Reads no further than asked, as seen from outside. A regular file is read a block at a time, and
 * its offset is put right by `release` before anyone else can see it. A pipe cannot be put right, so it is
 * previewed to learn where the line ends, and just that much is read. Anything else is read byte by byte.
 */
import { os, type Failure } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { EAGAIN, EINTR, F_GETFL, O_ACCMODE, O_RDONLY, SEEK_CUR, S_IFIFO, S_IFMT, S_IFREG } from "../os/constants.ts";

/** Blocks grow, so that reading one line before starting a program stays cheap. */
const FIRST_BLOCK = 512;
const LARGEST_BLOCK = 65536;
const UNPLAIN = /[\0\\]/g;

export class ReadAhead {
  private fd = -1;
  private type = 0;
  /** A descriptor that can also be written to must not stay ahead between reads. */
  private writable = false;
  /** What has been read ahead starts at `position`. After `plainLineEnd`, the caller moves that on. */
  block: Bytes = "";
  position = 0;
  /** The first NUL or backslash of the block from `position` on, if known. */
  private unplain = -1;
  private blockSize = FIRST_BLOCK;
  /** What a pipe was last seen to hold, of which `previewed` bytes have been read since. */
  private preview: Bytes = "";
  private previewed = 0;
  /** What was read before `readUntil` failed, for the caller to keep. */
  partial: Bytes = "";

  /** Up to and including the byte `delimiter`, but at most `limit` bytes. Without the delimiter, the input has ended. */
  readUntil(fd: number, delimiter: Bytes, limit = Infinity): Bytes | Failure {
    if (fd !== this.fd) this.attach(fd);
    let text = "";
    while (text.length < limit) {
      if (this.position === this.block.length) {
        const failure = this.fill(delimiter, limit - text.length);
        if (failure < 0) {
          this.partial = text;
          return failure;
        }
        if (this.block === "") break;
      }
      const found = delimiter === "" ? -1 : this.block.indexOf(delimiter, this.position);
      const end = Math.min(found < 0 ? this.block.length : found + 1, this.position + limit - text.length);
      text += this.block.slice(this.position, end);
      this.position = end;
      if (end === found + 1) break;
    }
    if (this.writable) this.release();
    return text;
  }

  /** The delimiter's index in `block`, if the next line is there whole and has no NUL or backslash; otherwise -1. */
  plainLineEnd(fd: number, delimiter: Bytes): number {
    const { block, position } = this;
    if (fd !== this.fd) return -1;
    if (this.unplain < position) {
      UNPLAIN.lastIndex = position;
      this.unplain = UNPLAIN.test(block) ? UNPLAIN.lastIndex - 1 : block.length;
    }
    const end = block.indexOf(delimiter, position);
    return end < this.unplain || (end === this.unplain && delimiter === "\0") ? end : -1;
  }

  /** Whether a read from `fd` would be served from the block. */
  holds(fd: number): boolean {
    return fd === this.fd && this.position < this.block.length;
  }

  /** Gives back what was read ahead: of `fd`, or of any descriptor. */
  release(fd: number = this.fd): void {
    if (fd !== this.fd || fd < 0) return;
    if (this.position < this.block.length) os.seek(fd, this.position - this.block.length, SEEK_CUR);
    this.fd = -1;
    this.block = this.preview = "";
    this.position = this.previewed = 0;
  }

  private attach(fd: number): void {
    this.release();
    const status = os.fstat(fd);
    this.type = typeof status === "number" ? 0 : status.mode & S_IFMT;
    this.writable =
      typeof status === "number" || (this.type === S_IFREG && (os.fcntl(fd, F_GETFL, 0) & O_ACCMODE) !== O_RDONLY);
    this.fd = fd;
    this.blockSize = FIRST_BLOCK;
  }

  private fill(delimiter: Bytes, limit: number): Failure {
    for (;;) {
      const block =
        this.type === S_IFIFO && limit > 1
          ? this.readPipe(delimiter, limit)
          : os.read(this.fd, this.type === S_IFREG ? this.nextBlockSize() : 1);
      if (typeof block === "string") {
        this.block = block;
        this.position = 0;
        this.unplain = -1;
        if (this.preview.startsWith(block, this.previewed)) this.previewed += block.length;
        // Someone else has read from the pipe.
        else this.previewed = this.preview.length;
        return 0;
      }
      const failure = block === -EAGAIN ? os.waitReadable(this.fd, -1) : block;
      if (failure < 0) return failure;
    }
  }

  private readPipe(delimiter: Bytes, limit: number): Bytes | Failure {
    if (this.previewed === this.preview.length) {
      const preview = os.peekPipe(this.fd, this.nextBlockSize());
      if (preview === "" || preview === -EINTR || preview === -EAGAIN) return preview;
      // A preview needs spare descriptors; reading does not.
      if (typeof preview === "number") return os.read(this.fd, 1);
      this.preview = preview;
      this.previewed = 0;
    }
    const found = delimiter === "" ? -1 : this.preview.indexOf(delimiter, this.previewed);
    return os.read(this.fd, Math.min((found < 0 ? this.preview.length : found + 1) - this.previewed, limit));
  }

  private nextBlockSize(): number {
    const size = this.blockSize;
    this.blockSize = Math.min(size * 4, LARGEST_BLOCK);
    return size;
  }
}
