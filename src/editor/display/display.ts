/** The editor's part of the screen: the prompt, the line, and making way for other output. */
import type { Bytes } from "../../os/bytes.ts";
import type { Terminal } from "../host.ts";
import type { Settings } from "../settings.ts";
import { layOut, withoutBrackets, type View } from "./layout.ts";
import { WrappingRenderer, type Renderer } from "./renderer.ts";
import { ScrollingRenderer } from "./scrolling-renderer.ts";

const FLASH_MILLISECONDS = 100;

/** OSC 133, by which a terminal knows where a prompt starts and ends. */
const PROMPT_START = "\x1b]133;A\x1b\\";
const PROMPT_END = "\x1b]133;B\x1b\\";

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
    private readonly marks: boolean,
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
    this.terminal.write(this.takeHeading() + this.renderer.draw(this.marked(view), this.terminal.size()));
  }

  /** Leaves the view on the screen, with the cursor under it. The next drawing has the whole prompt. */
  finish(view: View, newline = true): void {
    const output = this.takeHeading() + this.renderer.finish(this.marked(view), this.terminal.size());
    this.terminal.write(newline ? output : output.replace(/\n$/, ""));
    this.headingShown = false;
  }

  erase(resized = false): void {
    this.terminal.write(
      this.renderer.erase(resized && this.terminal.reflows ? this.terminal.size().columns : undefined),
    );
  }

  /** Removes the upper lines of the prompt too. */
  eraseAll(): void {
    this.erase();
    if (this.heading === "" || !this.headingShown || this.plain) return;
    const view = { prompt: this.heading, text: "", point: 0, styles: [], suggestion: "", below: [] };
    const { rows } = layOut(view, this.terminal.size().columns);
    // A line that just fills its row takes no further one.
    const height = rows.slice(0, -1).filter(({ cells }, row) => cells.length > 0 || !rows[row - 1]?.wraps).length;
    this.control(`\x1b[${height}A \x1b[J\r\x1b[K`);
    this.headingShown = false;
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
    if (this.headingShown) return "";
    this.headingShown = true;
    if (!this.marks || this.prompt === "") return this.marks ? PROMPT_START + this.heading + PROMPT_END : this.heading;
    return this.heading === "" ? "" : PROMPT_START + this.heading;
  }

  /** The marks are part of the prompt, so that they are there again whenever it is. */
  private marked(view: View): View {
    if (!this.marks || this.prompt === "") return view;
    return { ...view, prompt: `${this.heading === "" ? PROMPT_START : ""}${view.prompt}${PROMPT_END}` };
  }
}
