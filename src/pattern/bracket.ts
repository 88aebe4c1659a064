/** Bracket expressions: `[a-z]`, `[![:digit:]]`, `[[=a=]]` and `[[.hyphen.]]`, each read into a set of characters. */
import { codePointAt, encodeCodePoint, isRawByte, type Bytes } from "../os/bytes.ts";
import { CharacterSet, foldCase, lengthAt, namedClass, type CharacterTest } from "./characters.ts";
import { PatternFlag, type Collation } from "./types.ts";

export interface Bracket {
  readonly set: CharacterSet;
  /** Just past the closing `]`. */
  readonly end: number;
}

/** POSIX's names for the ASCII characters, in code order. Letters have none; synonyms are joined by a slash. */
const SYMBOL_NAMES =
  "NUL SOH STX ETX EOT ENQ ACK alert/BEL backspace/BS tab/HT newline/LF vertical-tab/VT form-feed/FF " +
  "carriage-return/CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC IS4/FS IS3/GS IS2/RS IS1/US space " +
  "exclamation-mark quotation-mark number-sign dollar-sign percent-sign ampersand apostrophe left-parenthesis " +
  "right-parenthesis asterisk plus-sign comma hyphen/hyphen-minus/minus/dash period/full-stop slash/solidus " +
  "zero one two three four five six seven eight nine colon semicolon less-than-sign equals-sign " +
  "greater-than-sign question-mark commercial-at A B C D E F G H I J K L M N O P Q R S T U V W X Y Z " +
  "left-square-bracket backslash/reverse-solidus right-square-bracket circumflex/circumflex-accent " +
  "underscore/low-line grave-accent a b c d e f g h i j k l m n o p q r s t u v w x y z " +
  "left-brace/left-curly-bracket vertical-line right-brace/right-curly-bracket tilde DEL";

const NO_CHARACTER = -1;

class BracketReader {
  private readonly text: Bytes;
  private readonly utf8: boolean;
  private readonly fold: (point: number) => number;
  private readonly collation: Collation | undefined;
  private index: number;

  constructor(text: Bytes, start: number, flags: number, collation: Collation | undefined) {
    this.text = text;
    this.index = start + 1;
    this.utf8 = (flags & PatternFlag.Utf8) !== 0;
    this.fold = flags & PatternFlag.IgnoreCase ? foldCase : (point): number => point;
    this.collation = collation;
  }

  read(): Bracket | undefined {
    const { text } = this;
    const negated = text[this.index] === "!" || text[this.index] === "^";
    if (negated) this.index++;
    const members: CharacterTest[] = [];
    // The first member may be `]` itself.
    do {
      if (this.index >= text.length) return undefined;
      members.push(this.characterClass() ?? this.equivalenceClass() ?? this.range());
    } while (text[this.index] !== "]");
    const set = new CharacterSet((point) => members.some((member) => member(point)) !== negated);
    return { set, end: this.index + 1 };
  }

  /** Takes `[:name:]` or its like, and gives the name. */
  private delimited(mark: string): Bytes | undefined {
    const { text, index } = this;
    if (text[index] !== "[" || text[index + 1] !== mark) return undefined;
    const close = text.indexOf(mark + "]", index + 2);
    if (close < 0) return undefined;
    this.index = close + 2;
    return text.slice(index + 2, close);
  }

  private characterClass(): CharacterTest | undefined {
    const name = this.delimited(":");
    if (name === undefined) {
      // The `[` of a class that never closes is no member.
      if (this.text.startsWith("[:", this.index)) this.index++;
      return undefined;
    }
    const members = namedClass(name.replaceAll("\\", ""));
    return (point) => members?.test(String.fromCodePoint(point)) === true;
  }

  private equivalenceClass(): CharacterTest | undefined {
    const { text, index, fold } = this;
    if (!text.startsWith("[=", index)) return undefined;
    const length = lengthAt(text, index + 2, this.utf8);
    if (!text.startsWith("=]", index + 2 + length)) return undefined;
    this.index += length + 4;
    const member = fold(codePointAt(text, index + 2, length));
    return (point) => fold(point) === member;
  }

  private range(): CharacterTest {
    const { text, fold, collation } = this;
    const low = this.character();
    if (text[this.index] !== "-" || text[this.index + 1] === "]") return (point) => fold(point) === low;
    this.index++;
    const high = this.character();
    if (low === NO_CHARACTER || high === NO_CHARACTER) return () => false;
    const compare = (left: number, right: number): number =>
      collation === undefined || isRawByte(left) || isRawByte(right)
        ? left - right
        : collation(encodeCodePoint(left), encodeCodePoint(right));
    return (point) => compare(low, fold(point)) <= 0 && compare(fold(point), high) <= 0;
  }

  private character(): number {
    const symbol = this.delimited(".");
    if (symbol !== undefined) {
      return this.fold(
        symbol.length === lengthAt(symbol, 0, this.utf8)
          ? codePointAt(symbol, 0, symbol.length)
          : SYMBOL_NAMES.split(" ").findIndex((names) => names.split("/").includes(symbol)),
      );
    }
    // A symbol that never closes takes the rest of the pattern with it.
    if (this.text.startsWith("[.", this.index)) this.index = this.text.length;
    if (this.text[this.index] === "\\") this.index++;
    if (this.index >= this.text.length) return NO_CHARACTER;
    const length = lengthAt(this.text, this.index, this.utf8);
    this.index += length;
    return this.fold(codePointAt(this.text, this.index - length, length));
  }
}

/** The bracket expression whose `[` is at `start`; undefined if it never closes, and so is an ordinary character. */
export function readBracket(text: Bytes, start: number, flags: number, collation?: Collation): Bracket | undefined {
  return text.includes("]", start + 2) ? new BracketReader(text, start, flags, collation).read() : undefined;
}
