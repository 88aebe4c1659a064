/**
 * The syntax tree: plain data, so it can be printed, drawn and sent to another process.
 * Inside the shell every string in it is bytes.
 */

/** Offsets into the source, `end` exclusive. Text that came from an alias has the span of the alias's name. */
export interface Span {
  start: number;
  end: number;
}

export interface Located extends Span {
  /** The line that bash reports for this node in messages and `LINENO`. */
  line: number;
}

// Words

export interface Word extends Span {
  kind: "Word";
  parts: WordPart[];
  /** As written, less line continuations. */
  text: string;
}

export type WordPart =
  | Literal
  | Escaped
  | SingleQuoted
  | DoubleQuoted
  | Parameter
  | NameList
  | CommandSubstitution
  | InlineSubstitution
  | Backquoted
  | ProcessSubstitution
  | ArithmeticExpansion
  | ArrayLiteral
  | BadSubstitution;

/** Text quoted only by what encloses it. Tildes, braces, globs and `@(a|b)` stay text. Never two in a row. */
export interface Literal extends Span {
  kind: "Literal";
  value: string;
}

/** The byte after a backslash that quotes it. A backslash that quotes nothing, as in `"\a"`, is literal text. */
export interface Escaped extends Span {
  kind: "Escaped";
  value: string;
}

/** `'…'`, or `$'…'` with its escapes decoded. */
export interface SingleQuoted extends Span {
  kind: "SingleQuoted";
  value: string;
  dollar: boolean;
}

/** `"…"` or `$"…"`. */
export interface DoubleQuoted extends Span {
  kind: "DoubleQuoted";
  parts: WordPart[];
  dollar: boolean;
}

export interface Parameter extends Span {
  kind: "Parameter";
  /** A variable's name, digits, or one of `@ * # ? - $ !`. */
  name: string;
  braced: boolean;
  /** `${#x}` or `${!x}`. The keys `${!a[@]}` are `!` with a subscript of `@` or `*` and no operation. */
  prefix: "#" | "!" | undefined;
  subscript: Word | undefined;
  operation: Operation | undefined;
}

/**
 * Inside double quotes, the word of a `Default` is read by the rules of double quotes (a `'` is text);
 * patterns and replacements are always read as unquoted words. Offsets are arithmetic text.
 */
export type Operation =
  | { kind: "Default"; operator: "-" | "=" | "?" | "+"; colon: boolean; word: Word }
  | { kind: "Trim"; operator: "#" | "##" | "%" | "%%"; pattern: Word }
  | { kind: "Replace"; operator: "/" | "//" | "/#" | "/%"; pattern: Word; replacement: Word | undefined }
  | { kind: "ChangeCase"; operator: "^" | "^^" | "," | ",," | "~" | "~~"; pattern: Word }
  | { kind: "Slice"; offset: Word; length: Word | undefined }
  | { kind: "Transform"; operator: string };

/** `${!prefix@}` or `${!prefix*}`. */
export interface NameList extends Span {
  kind: "NameList";
  prefix: string;
  suffix: "@" | "*";
}

export interface CommandSubstitution extends Span {
  kind: "CommandSubstitution";
  body: List;
  /** As written, if it begins with `$((`: `declare -f` leaves such a one alone. */
  text?: string;
}

/** `${ …; }`, which runs in the shell itself; or `${| …; }`, whose result is its `reply` and not its output. */
export interface InlineSubstitution extends Span {
  kind: "InlineSubstitution";
  reply: boolean;
  body: List;
}

/** `` `…` ``. Like bash, the shell parses it only when it runs. `source` has lost one level of backslashes. */
export interface Backquoted extends Located {
  kind: "Backquoted";
  source: string;
  /** What stands between the backquotes, as written. */
  text: string;
}

export interface ProcessSubstitution extends Span {
  kind: "ProcessSubstitution";
  operator: "<" | ">";
  body: List;
  /** As for a `CommandSubstitution`. */
  text?: string;
}

/** `$((…))` or `$[…]`. Arithmetic text is a word read by the rules of double quotes, evaluated once expanded. */
export interface ArithmeticExpansion extends Span {
  kind: "ArithmeticExpansion";
  bracketed: boolean;
  expression: Word;
}

/** The `(…)` of `a=(…)`: an assignment's whole value, or the last part of an argument such as that of `declare a=(…)`. */
export interface ArrayLiteral extends Span {
  kind: "ArrayLiteral";
  elements: ArrayElement[];
}

/** `value`, `[key]=value` or `[key]+=value`. */
export interface ArrayElement extends Span {
  kind: "ArrayElement";
  key: Word | undefined;
  append: boolean;
  value: Word;
}

/** A `${…}` that means nothing, which is an error only if it is expanded. */
export interface BadSubstitution extends Span {
  kind: "BadSubstitution";
  text: string;
  /** For a syntax error in a here-document, such as an unclosed `$(`: what to say instead of "bad substitution". */
  message?: string | undefined;
  /** The line of that error, if it lies in a command substitution. */
  line?: number | undefined;
}

// Parts of commands

export interface Assignment extends Span {
  kind: "Assignment";
  name: string;
  /** Read as an unquoted word in which blanks and operators are text. */
  subscript: Word | undefined;
  append: boolean;
  value: Word | ArrayLiteral;
}

/** The parser turns `>>&` and csh's `>&` into `&>>` and `&>`. */
export type RedirectOperator = "<" | ">" | ">>" | ">|" | "<>" | "<&" | ">&" | "&>" | "&>>" | "<<" | "<<-" | "<<<";

export interface Redirect extends Span {
  kind: "Redirect";
  operator: RedirectOperator;
  /** The number before the operator, or the name in `{name}>`. */
  descriptor: number | string | undefined;
  /** For a here-document, its delimiter. */
  target: Word;
  /** A here-document's text, read by the rules of double quotes; one `Literal` if the delimiter is quoted. */
  body: Word | undefined;
}

export interface CaseItem extends Span {
  kind: "CaseItem";
  patterns: Word[];
  body: List;
  terminator: ";;" | ";&" | ";;&";
}

/** An expression of `[[ ]]`. A lone word is `-n word`. */
export type Test =
  | (Span & { kind: "UnaryTest"; operator: string; operand: Word })
  | (Span & { kind: "BinaryTest"; operator: string; left: Word; right: Word })
  | (Span & { kind: "LogicalTest"; operator: "&&" | "||"; left: Test; right: Test })
  | (Span & { kind: "NotTest"; operand: Test })
  | (Span & { kind: "GroupedTest"; operand: Test });

// Commands

export type Command = List | Background | AndOr | Pipeline | SimpleCommand | FunctionDefinition | Coproc | Compound;

export type Compound =
  Group | Subshell | If | While | For | Select | ArithmeticFor | Case | ArithmeticCommand | ConditionalCommand;

/** Commands in sequence; possibly none, as in `$()`. */
export interface List extends Located {
  kind: "List";
  commands: Command[];
  /** Inside `$(…)`, where `declare -f` keeps them: the indexes of the commands that a newline ends. */
  breaks?: number[];
}

export interface Background extends Located {
  kind: "Background";
  command: Command;
}

/** Two or more commands; `operators[i]` stands between `commands[i]` and the next. */
export interface AndOr extends Located {
  kind: "AndOr";
  commands: Command[];
  operators: ("&&" | "||")[];
}

/** Only where there is a `|`, `!` or `time`; a bare `!` or `time` has no commands. `a |& b` is `a 2>&1 | b`. */
export interface Pipeline extends Located {
  kind: "Pipeline";
  commands: Command[];
  negated: boolean;
  timed: "default" | "posix" | undefined;
}

interface Redirected extends Located {
  redirects: Redirect[];
}

export interface SimpleCommand extends Redirected {
  kind: "SimpleCommand";
  assignments: Assignment[];
  words: Word[];
}

export interface FunctionDefinition extends Located {
  kind: "FunctionDefinition";
  name: Word;
  body: Compound;
}

export interface Coproc extends Located {
  kind: "Coproc";
  name: Word | undefined;
  command: Command;
}

export interface Group extends Redirected {
  kind: "Group";
  body: List;
}

export interface Subshell extends Redirected {
  kind: "Subshell";
  body: List;
}

export interface If extends Redirected {
  kind: "If";
  /** The `if` and each `elif`. */
  branches: { condition: List; body: List }[];
  otherwise: List | undefined;
}

export interface While extends Redirected {
  kind: "While";
  until: boolean;
  condition: List;
  body: List;
}

interface WordLoop extends Redirected {
  /** Checked when the loop runs, as in bash. */
  variable: Word;
  /** Absent without `in`. */
  words: Word[] | undefined;
  body: List;
}

export interface For extends WordLoop {
  kind: "For";
}

export interface Select extends WordLoop {
  kind: "Select";
}

export interface ArithmeticFor extends Redirected {
  kind: "ArithmeticFor";
  initial: Word;
  condition: Word;
  step: Word;
  body: List;
}

export interface Case extends Redirected {
  kind: "Case";
  subject: Word;
  items: CaseItem[];
}

export interface ArithmeticCommand extends Redirected {
  kind: "ArithmeticCommand";
  expression: Word;
}

export interface ConditionalCommand extends Redirected {
  kind: "ConditionalCommand";
  test: Test;
}

export type Node = Command | Word | WordPart | ArrayElement | Assignment | Redirect | CaseItem | Test;
