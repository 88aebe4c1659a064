/** The editor's part of the screen: the prompt, the line, and making way for other output. */
import type { Bytes } from "../../os/bytes.ts";
import type { Terminal } from "../host.ts";
import type { Settings } from "../settings.ts";
import { withoutBrackets, type View } from "./layout.ts";
import { WrappingRenderer, type Renderer } from "./renderer.ts";
import { ScrollingRenderer } from "./scrolling-renderer.ts";

const FLASH_MILLISECONDS = 100;

export class Display {
  /** The prompt's last line, which is all of it that is ever redrawn in place. */
  readonly prompt: Bytes;
  /** Whether only plain text can be drawn, on one row. */
  readonly plain: boolean;
  private readonly heading: Bytes;
  private headingShown = false;
  private readonly renderer: Renderer;

  constructor(
    private readonly terminal: Terminal,
    private readonly settings: Settings,
    prompt: Bytes,
  ) {
    const lastLine = prompt.lastIndexOf("\n") + 1;
    this.heading = withoutBrackets(prompt.slice(0, lastLine));
    this.prompt = prompt.slice(lastLine);
    this.plain = terminal.dumb || settings["horizontal-scroll-mode"];
    this.renderer = this.plain ? new ScrollingRenderer() : new WrappingRenderer();
  }

  /** Takes the terminal for editing. */
  open(): void {
    this.terminal.enter();
    if (this.settings["enable-bracketed-paste"]) this.control("\x1b[?2004h");
    if (this.settings["enable-keypad"]) this.control("\x1b[?1h\x1b=");
  }

  close(): void {
    if (this.settings["enable-keypad"]) this.control("\x1b[?1l\x1b>");
    if (this.settings["enable-bracketed-paste"]) this.control("\x1b[?2004l\r");
    this.terminal.leave();
  }

  draw(view: View): void {
    this.terminal.write(this.takeHeading() + this.renderer.draw(view, this.terminal.size()));
  }

  /** Leaves the view on the screen, with the cursor under it. The next drawing has the whole prompt. */
  finish(view: View, newline = true): void {
    const output = this.takeHeading() + this.renderer.finish(view, this.terminal.size());
    this.terminal.write(newline ? output : output.replace(/\n$/, ""));
    this.headingShown = false;
  }

  erase(resized = false): void {
    this.terminal.write(
      this.renderer.erase(resized && this.terminal.reflows ? this.terminal.size().columns : undefined),
    );
  }

  clear(scrollback: boolean): void {
    this.erase();
    if (this.terminal.dumb) return;
    this.terminal.write("\x1b[H\x1b[2J" + (scrollback ? "\x1b[3J" : ""));
    this.headingShown = false;
  }

  bell(): void {
    const style = this.settings["bell-style"];
    if (style === "none") return;
    if (style === "audible" || this.terminal.dumb) {
      this.terminal.write("\x07");
      return;
    }
    this.control("\x1b[?5h");
    try {
      this.terminal.hasInput(FLASH_MILLISECONDS);
    } finally {
      this.control("\x1b[?5l");
    }
  }

  private control(sequence: Bytes): void {
    if (!this.terminal.dumb) this.terminal.write(sequence);
  }

  private takeHeading(): Bytes {
    const heading = this.headingShown ? "" : this.heading;
    this.headingShown = true;
    return heading;
  }
}
