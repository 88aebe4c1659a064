import type { ParserSettings } from "../syntax/settings.ts";
import type { Shell } from "./shell.ts";

/** The parser's view of the shell. It is live, since one line of a script can change how the next is read. */
export function parserSettings(shell: Shell): ParserSettings {
  return {
    get extglob(): boolean {
      return shell.state.options.extglob;
    },
    get posix(): boolean {
      return shell.state.options.posix;
    },
    get utf8(): boolean {
      return shell.state.locale.utf8;
    },
    get comments(): boolean {
      return shell.state.options.interactive_comments || !shell.forgiving || shell.stack.callDepth > 0;
    },
    get cshOperators(): boolean {
      return shell.launch.dialect.cshOperators;
    },
    get appendBoth(): boolean {
      return shell.launch.dialect.appendBoth;
    },
    get nestedAliases(): boolean {
      return shell.launch.dialect.aliases !== "csh";
    },
    alias: (name) => (shell.state.options.expand_aliases ? shell.state.aliases.get(name) : undefined),
    warn(message, line): void {
      shell.write(2, `${shell.errorPrefix(line)}warning: ${message}\n`);
    },
  };
}
