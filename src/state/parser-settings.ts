import type { ParserSettings } from "../syntax/settings.ts";
import type { Shell } from "./shell.ts";

/** The parser's view of the shell. It is live, since one line of a script can change how the next is read. */
export function parserSettings(shell: Shell): ParserSettings {
  return {
    get extglob(): boolean {
      return shell.options.extglob;
    },
    get posix(): boolean {
      return shell.options.posix;
    },
    get utf8(): boolean {
      return shell.locale.utf8;
    },
    get comments(): boolean {
      return shell.options.interactive_comments || !shell.forgiving || shell.callDepth > 0;
    },
    get cshOperators(): boolean {
      return shell.dialect.cshOperators;
    },
    get appendBoth(): boolean {
      return shell.dialect.appendBoth;
    },
    get nestedAliases(): boolean {
      return shell.dialect.aliases !== "csh";
    },
    alias: (name) => (shell.options.expand_aliases ? shell.aliases.get(name) : undefined),
    warn(message, line): void {
      shell.write(2, `${shell.errorPrefix(line)}warning: ${message}\n`);
    },
  };
}
