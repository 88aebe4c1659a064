/**
 * The key decoder. Bytes come from a queue (macros, and bytes read too far), then from the terminal,
 * one at a time: whatever follows the Return that ends a line is left for the program that it starts.
 */
import type { Bytes } from "../../os/bytes.ts";
import type { Terminal } from "../host.ts";
import type { Settings } from "../settings.ts";
import type { Binding, Keymap } from "./keymap.ts";
import { ESC } from "./notation.ts";

export interface Key {
  readonly keys: Bytes;
  readonly binding: Binding | undefined;
}

export class EndOfInput extends Error {}

const PASTE_END = ESC + "[201~";
/** Macros run since the last real key; more means that one calls itself. */
const MAX_MACRO_CALLS = 1000;
/** The bytes of one character or one function key come together, or at worst this far apart. */
const BURST_MILLISECONDS = 100;

export function commandOf({ binding }: Key): string | undefined {
  return binding?.kind === "command" ? binding.name : undefined;
}

export class KeyInput {
  /** The bytes typed since a keyboard macro was begun. */
  recording: Bytes | undefined;
  private queue: Bytes = "";
  private macroCalls = 0;

  constructor(
    private readonly terminal: Pick<Terminal, "read" | "hasInput">,
    private readonly settings: Settings,
  ) {}

  /** Whether the latest key came from a macro. */
  get inMacro(): boolean {
    return this.macroCalls > 0;
  }

  /** Takes the byte from the terminal, since only a read tells input from its end; so a key must be read next. */
  available(milliseconds = 0): boolean {
    if (this.queue === "" && this.terminal.hasInput(milliseconds)) this.queue = this.receive(1);
    return this.queue !== "";
  }

  unread(bytes: Bytes): void {
    this.queue = bytes + this.queue;
  }

  /** False if macros have run away, in which case all of them are dropped. */
  play(keys: Bytes): boolean {
    this.unread(keys);
    if (++this.macroCalls <= MAX_MACRO_CALLS) return true;
    this.discard();
    return false;
  }

  discard(): void {
    this.queue = "";
  }

  private readBytes(count: number): Bytes {
    if (this.queue !== "") {
      const queued = this.queue.slice(0, count);
      this.queue = this.queue.slice(count);
      return queued;
    }
    const bytes = this.receive(count);
    if (bytes === "") throw new EndOfInput();
    return bytes;
  }

  private receive(count: number): Bytes {
    const bytes = this.terminal.read(count);
    this.macroCalls = 0;
    if (this.recording !== undefined) this.recording += bytes;
    return bytes;
  }

  peek(): Bytes {
    const byte = this.readBytes(1);
    this.unread(byte);
    return byte;
  }

  /** Whether the next key is ESC itself, and not the start of a function key or a meta key. It is consumed if so. */
  takeLoneEscape(): boolean {
    if (this.peek() !== ESC) return false;
    this.readBytes(1);
    if (!this.available(BURST_MILLISECONDS)) return true;
    this.unread(ESC);
    return false;
  }

  /** One code point, whatever it is bound to. */
  readCharacter(): Bytes {
    return this.finishCharacter(this.readBytes(1));
  }

  private finishCharacter(lead: Bytes): Bytes {
    const length = lead < "\xc2" ? 1 : lead < "\xe0" ? 2 : lead < "\xf0" ? 3 : 4;
    let character = lead;
    while (character.length < length && this.available(BURST_MILLISECONDS) && /[\x80-\xbf]/.test(this.peek())) {
      character += this.readBytes(1);
    }
    return character;
  }

  /** The longest bound sequence. Where a bound one could go on, the rest must come within `keyseq-timeout`. */
  readKey(keymap: Keymap): Key {
    let keys = this.readBytes(1);
    if (keys >= "\x80" && this.settings["convert-meta"]) {
      this.unread(String.fromCharCode(keys.charCodeAt(0) & 0x7f));
      keys = ESC;
    }
    let longest: Key | undefined;
    for (;;) {
      const binding = keymap.lookup(keys);
      if (binding !== undefined) longest = { keys, binding };
      const timeout = this.settings["keyseq-timeout"];
      if (!keymap.isPrefix(keys) || (longest !== undefined && timeout > 0 && !this.available(timeout))) break;
      keys += this.readBytes(1);
    }
    // An unknown function key is dropped whole, or its tail would be typed into the line.
    if (longest?.keys !== keys && keys.startsWith(ESC + "[")) {
      return { keys: this.finishControlSequence(keys), binding: undefined };
    }
    if (longest === undefined) return { keys, binding: undefined };
    this.unread(keys.slice(longest.keys.length));
    return longest.keys.length === 1 ? { ...longest, keys: this.finishCharacter(longest.keys) } : longest;
  }

  /** Reads on to the final byte of a sequence that begins with `ESC [`. */
  finishControlSequence(start: Bytes): Bytes {
    let keys = start;
    while (!/[^ -?]/.test(keys.slice(2)) && this.available(BURST_MILLISECONDS)) keys += this.readBytes(1);
    return keys;
  }

  /** The text of a bracketed paste. No read is longer than what is still due of the closing sequence. */
  readPaste(): Bytes {
    let text = "";
    let tail = "";
    while (tail !== PASTE_END) {
      tail += this.readBytes(PASTE_END.length - tail.length);
      const escape = tail.lastIndexOf(ESC);
      const textLength = escape >= 0 && PASTE_END.startsWith(tail.slice(escape)) ? escape : tail.length;
      text += tail.slice(0, textLength);
      tail = tail.slice(textLength);
    }
    return text.replace(/\r\n?/g, "\n").replaceAll("\0", "");
  }
}
