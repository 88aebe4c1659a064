/**
 * Commands back to text, laid out as bash lays them out, down to its trailing blanks: scripts compare and edit the
 * output of `declare -f`. A here-document's text waits until the line that names it can end.
 */

import { delimiterOf } from "./documents.ts";
import { isName, isReservedWord } from "./names.ts";
import type {
  ArithmeticFor,
  Case,
  Command,
  Compound,
  FunctionDefinition,
  If,
  List,
  Redirect,
  SimpleCommand,
  Word,
  WordPart,
} from "./tree.ts";
import { walk } from "./walk.ts";
import { WordPrinter, type Spelling } from "./word-printer.ts";

/** Where the text goes, which decides whether the commands of a list get a line each. */
type Layout = "function" | "exported" | "inline" | "substitution";

const INDENT = "    ";

export class Printer extends WordPrinter {
  text = "";
  private layout: Layout;
  private depth = 0;
  private documents: Redirect[] = [];
  /** Bash leaves out the first `;` after the text of a here-document. */
  private afterDocument = false;
  /** The last piece written: asking a long text for its end would copy it. */
  private last = "";

  constructor(
    spelling: Spelling,
    layout: Layout,
    private readonly posix = false,
  ) {
    super(spelling);
    this.layout = layout;
  }

  protected override substitution(body: List): string {
    return new Printer(this.spelling, "substitution").whole(body);
  }

  whole(command: Command): string {
    this.command(command);
    this.flushDocuments();
    return this.text;
  }

  private write(text: string): void {
    this.text += text;
    if (text !== "") this.last = text;
  }

  private newline(): void {
    this.flushDocuments();
    this.write("\n" + (this.layout === "exported" && this.depth > 0 ? " " : INDENT.repeat(this.depth)));
  }

  private flushDocuments(): boolean {
    if (this.documents.length === 0) return false;
    this.write("\n");
    for (const { target, body } of this.documents.splice(0)) {
      const text = body === undefined ? "" : this.spelling === "bash" ? body.text : this.word(body);
      this.write(`${text}${delimiterOf(target).text}\n`);
    }
    return (this.afterDocument = true);
  }

  /** Ends a list before a keyword. */
  private terminate(): void {
    if (!this.flushDocuments() && this.last !== " &" && !this.last.endsWith("\n")) this.write(";");
  }

  private connector(text: string): void {
    this.write(text);
    if (this.flushDocuments()) this.write(" ");
  }

  private command(command: Command): void {
    switch (command.kind) {
      case "List":
        return this.list(command);
      case "Background":
        this.command(command.command);
        return this.connector(" &");
      case "AndOr":
        return command.commands.forEach((operand, index) => {
          if (index > 0) this.connector(` ${command.operators[index - 1] ?? ""} `);
          this.command(operand);
          if (index > 0) this.flushDocuments();
        });
      case "Pipeline":
        if (command.timed !== undefined) this.write(command.timed === "posix" ? "time -p " : "time ");
        if (command.negated) this.write("! ");
        else if (command.timed === undefined && command.commands.length < 2 && this.spelling !== "bash")
          this.write("! ! ");
        command.commands.forEach((stage, index) => {
          if (index > 0) this.connector(" |");
          if (index > 0) this.write(" ");
          this.command(stage);
        });
        if (command.commands.length > 1) this.flushDocuments();
        return;
      case "SimpleCommand":
        return this.simple(command);
      case "FunctionDefinition":
        return this.definition(command);
      case "Coproc":
        this.write("coproc ");
        if (command.name !== undefined) this.write(this.word(command.name) + " ");
        else if (this.spelling === "bash") this.write("COPROC ");
        return this.command(command.command);
      default:
        this.compound(command);
        return this.redirects(command.redirects, " ");
    }
  }

  private list({ commands, breaks = [] }: List): void {
    const linePerCommand = this.layout === "function" || this.layout === "exported";
    let nextBreak = 0;
    commands.forEach((command, index) => {
      this.command(command);
      if (index > 0) this.flushDocuments();
      if (index === commands.length - 1) return;
      const broken = breaks[nextBreak] === index;
      if (broken) nextBreak++;
      if (linePerCommand && this.spelling !== "bash") {
        this.newline();
      } else if (command.kind === "Background") {
        this.write(" ");
      } else if (linePerCommand) {
        if (!this.flushDocuments()) {
          if (!this.afterDocument) this.write(";");
          this.afterDocument = false;
        }
        this.newline();
      } else if (broken && this.layout === "substitution") {
        this.flushDocuments();
        this.write("\n");
      } else {
        this.terminate();
        this.write(" ");
      }
    });
  }

  private simple({ assignments, words, redirects }: SimpleCommand): void {
    const fields = assignments.map((assignment) => this.assignment(assignment));
    const text = fields.concat(words.map((word) => this.word(word))).join(" ");
    this.write(text);
    this.redirects(redirects, text === "" ? "" : " ");
  }

  private redirects(redirects: readonly Redirect[], before: string): void {
    if (redirects.length === 0) return;
    this.afterDocument = false;
    this.write(before + redirects.map((redirect) => this.redirect(redirect)).join(" "));
    this.documents.push(...redirects.filter(({ operator }) => operator === "<<" || operator === "<<-"));
  }

  /** A redirection without the text of its here-document. */
  redirect({ operator, descriptor, target }: Redirect): string {
    let word = this.word(target);
    const duplicates = operator === "<&" || operator === ">&";
    const document = operator === "<<" || operator === "<<-";
    if (this.spelling === "bash") {
      const usual = operator.startsWith("<") ? 0 : 1;
      if (duplicates && /^(\d+-?|-)$|.-$/.test(word)) descriptor ??= usual;
      else if (operator === "<>") descriptor = descriptor === 1 ? undefined : (descriptor ?? usual);
      else if (descriptor === usual) descriptor = undefined;
      if (duplicates && word === "-") operator = ">&";
      if (document && delimiterOf(target).quoted) word = `'${delimiterOf(target).text}'`;
    }
    const prefix = typeof descriptor === "string" ? `{${descriptor}}` : String(descriptor ?? "");
    const tight = (duplicates || document) && !/^(-.|[<>])/.test(word);
    return prefix + operator + (tight ? "" : " ") + word;
  }

  /** An indented list, and the start of the line after it. */
  private block(body: Command, terminated: boolean): void {
    this.depth++;
    this.newline();
    this.command(body);
    if (terminated && this.spelling === "bash") this.terminate();
    this.depth--;
    this.newline();
  }

  private definition({ name, body }: FunctionDefinition): void {
    const text = this.word(name);
    if (this.spelling === "bash") {
      this.write(`${this.posix ? "" : "function "}${text} () `);
      this.newline();
      this.functionBody(body);
    } else {
      this.write(isName(text) && !isReservedWord(text) ? `${text}() ` : `function ${text} () `);
      this.command(body);
    }
  }

  functionBody(body: Compound): void {
    const { layout } = this;
    if (layout !== "exported") this.layout = "function";
    this.write("{ ");
    this.block(body.kind === "Group" ? body.body : body, false);
    this.write("}");
    this.layout = layout;
    this.afterDocument = false;
    if (body.kind === "Group") this.redirects(body.redirects, " ");
    this.flushDocuments();
  }

  private compound(command: Compound): void {
    switch (command.kind) {
      case "Group":
        if (this.layout === "function" || this.layout === "exported") {
          this.write(this.spelling === "bash" ? "{ " : "{");
          this.block(command.body, false);
        } else {
          this.write("{ ");
          this.command(command.body);
          this.terminate();
          this.write(" ");
        }
        return this.write("}");
      case "Subshell":
        this.write("( ");
        this.command(command.body);
        this.flushDocuments();
        return this.write(" )");
      case "If":
        return this.conditional(command);
      case "While":
        this.write(command.until ? "until " : "while ");
        this.command(command.condition);
        this.terminate();
        this.write(" ");
        return this.loopBody(command.body);
      case "For":
      case "Select":
      case "ArithmeticFor":
        this.write(this.heading(command));
        if (command.kind !== "ArithmeticFor") this.write(";");
        if (this.spelling === "bash") this.newline();
        else this.write(" ");
        return this.loopBody(command.body);
      case "Case":
        return this.cases(command);
      case "ArithmeticCommand":
        return this.write(`((${this.word(command.expression)}))`);
      case "ConditionalCommand":
        return this.write(`[[ ${this.test(command.test)} ]]`);
    }
  }

  heading(command: Extract<Compound, { kind: "For" | "Select" | "ArithmeticFor" | "Case" }>): string {
    if (command.kind === "Case") return `case ${this.word(command.subject)} in${this.spelling === "bash" ? " " : ""}`;
    if (command.kind === "ArithmeticFor") return this.arithmeticHeading(command);
    const start = `${command.kind.toLowerCase()} ${this.word(command.variable)}`;
    if (command.words !== undefined) return `${start} in ${this.words(command.words, " ")}`;
    return this.spelling === "bash" ? `${start} in "$@"` : start;
  }

  private arithmeticHeading({ initial, condition, step }: ArithmeticFor): string {
    if (this.spelling !== "bash") return `for ((${this.words([initial, condition, step], ";")}))`;
    const tidy = (word: Word): string => this.word(word).replace(/^[ \t]+/, "") || "1";
    return `for ((${[initial, condition, step].map(tidy).join("; ")}))`;
  }

  private loopBody(body: List): void {
    this.write("do");
    this.block(body, true);
    this.write("done");
  }

  /** Bash shows `elif` as an `if` inside `else`. */
  private conditional({ branches, otherwise }: If): void {
    const nests = this.spelling === "bash";
    branches.forEach(({ condition, body }, index) => {
      if (index > 0 && nests) {
        this.write("else");
        this.depth++;
        this.newline();
      }
      this.write(index > 0 && !nests ? "elif " : "if ");
      this.command(condition);
      this.terminate();
      this.write(" then");
      this.block(body, true);
    });
    if (otherwise !== undefined) {
      this.write("else");
      this.block(otherwise, true);
    }
    for (let open = nests ? branches.length : 1; open > 1; open--) {
      this.write("fi;");
      this.depth--;
      this.newline();
    }
    this.write("fi");
  }

  private cases(command: Case): void {
    this.write(this.heading(command));
    this.depth++;
    for (const { patterns, body, terminator } of command.items) {
      this.newline();
      this.write(`${patterns[0]?.text === "esac" ? "(" : ""}${this.words(patterns, " | ")})`);
      if (body.commands.length > 0) {
        this.block(body, false);
      } else {
        this.write("\n");
        this.newline();
      }
      this.write(terminator);
    }
    this.depth--;
    this.newline();
    this.write("esac");
  }
}

/** As `declare -f` and `type` show it, without a final newline. */
export function printFunction(name: string, body: Compound, posix: boolean): string {
  const printer = new Printer("bash", "function", posix);
  printer.functionBody(body);
  return `${isReservedWord(name) ? "function " : ""}${name} () \n${printer.text}`;
}

/** The value of the environment variable that carries a function to a child. */
export function printExportedFunction(body: Compound): string {
  const printer = new Printer("bash", "exported");
  printer.functionBody(body);
  // The first command shares the line of the opening brace.
  return "() { " + printer.text.slice("{ \n".length);
}

/** As `BASH_COMMAND` and `jobs` show it. */
export function printCommand(command: Command, posix = false): string {
  return new Printer("bash", "inline", posix).whole(command);
}

export function printParts(parts: readonly WordPart[]): string {
  return new Printer("bash", "inline").parts(parts);
}

/** The commands inside `$( )`, as bash keeps them. */
export function printSubstitution(body: List): string {
  return new Printer("bash", "substitution").whole(body);
}

/** The first line of a loop or `case`, as `set -x` and `BASH_COMMAND` show it: `for i in a b`. */
export function printHeading(command: Parameters<Printer["heading"]>[0]): string {
  return new Printer("bash", "inline").heading(command);
}

/** The commands of a substitution as text, if one of them starts with what is now an alias. */
export function printIfAliased(body: List, isAlias: (name: string) => boolean): string | undefined {
  const aliased: Command[] = [];
  walk(body, (node) => {
    if (node.kind === "SimpleCommand" && isAlias(node.words[0]?.text ?? "")) aliased.push(node);
    return node.kind !== "Word";
  });
  return aliased.length > 0 ? new Printer("text", "substitution").whole(body) : undefined;
}
