/** The parser's view of the shell. It is live, since one line of a script can change how the next is read. */
import type { Charset } from "../os/charset.ts";
import type { ParserSettings } from "../syntax/settings.ts";
import type { Shell } from "./shell.ts";

export class LiveSettings implements ParserSettings {
  constructor(private readonly shell: Shell) {}

  get extglob(): boolean {
    return this.shell.state.options.extglob;
  }

  get posix(): boolean {
    return this.shell.state.options.posix;
  }

  get extquote(): boolean {
    return this.shell.state.options.extquote;
  }

  get charset(): Charset {
    return this.shell.state.locale.charset;
  }

  get legacy(): Charset | undefined {
    return this.shell.state.locale.legacy;
  }

  get inlineSubstitutions(): boolean {
    return this.shell.launch.dialect.newer;
  }

  get comments(): boolean {
    const { shell } = this;
    return shell.state.options.interactive_comments || !shell.forgiving || shell.stack.callDepth > 0;
  }

  get cshOperators(): boolean {
    return this.shell.launch.dialect.cshOperators;
  }

  get appendBoth(): boolean {
    return this.shell.launch.dialect.appendBoth;
  }

  get nestedAliases(): boolean {
    return this.shell.launch.dialect.aliases !== "csh";
  }

  alias(name: string): string | undefined {
    const { options, aliases } = this.shell.state;
    return options.expand_aliases ? aliases.get(name) : undefined;
  }

  warn(message: string, line: number): void {
    this.shell.write(2, `${this.shell.errorPrefix(line)}warning: ${message}\n`);
    if (this.shell.state.options.explain) this.shell.write(2, this.shell.services.explainer().warning(message));
  }
}
