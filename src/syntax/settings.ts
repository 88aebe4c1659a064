/** What the shell's state decides about parsing. The parser reads each field when it needs it, so they may be getters. */
import { UTF8, type Charset } from "../os/charset.ts";
export interface ParserSettings {
  readonly extglob: boolean;
  readonly posix: boolean;
  /** Whether `$'…'` works inside `"${…}"`. */
  readonly extquote: boolean;
  /** What `$'\u…'` gives. */
  readonly charset: Charset;
  /** The same, if it is neither UTF-8 nor that of C. This is cheaper to ask. */
  readonly legacy: Charset | undefined;
  /** Whether `${ commands; }` is a substitution. */
  readonly inlineSubstitutions: boolean;
  /** The source is JavaScript text, as it is for the library, and not bytes. */
  readonly decoded?: boolean;
  /** Whether `#` starts a comment. */
  readonly comments: boolean;
  /** As in csh: `>& word` names a file, and a digit before `>` is an argument. */
  readonly cshOperators: boolean;
  /** Whether `>>&` is `&>>`. */
  readonly appendBoth: boolean;
  /** Whether the text of an alias is searched for further aliases. */
  readonly nestedAliases: boolean;
  alias(name: string): string | undefined;
  warn(message: string, line: number): void;
}

const nothing = (): undefined => undefined;

export const DEFAULT_SETTINGS: ParserSettings = {
  extglob: false,
  posix: false,
  extquote: true,
  charset: UTF8,
  legacy: undefined,
  inlineSubstitutions: true,
  comments: true,
  cshOperators: false,
  appendBoth: false,
  nestedAliases: true,
  alias: nothing,
  warn: nothing,
};

/** The settings as they are now, without aliases or warnings. Spreading would miss the getters of a class. */
export function frozen(settings: ParserSettings): ParserSettings {
  return {
    extglob: settings.extglob,
    posix: settings.posix,
    extquote: settings.extquote,
    charset: settings.charset,
    legacy: settings.legacy,
    inlineSubstitutions: settings.inlineSubstitutions,
    comments: settings.comments,
    cshOperators: settings.cshOperators,
    appendBoth: settings.appendBoth,
    nestedAliases: settings.nestedAliases,
    alias: nothing,
    warn: nothing,
  };
}
