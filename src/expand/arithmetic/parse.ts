/** Parses arithmetic by precedence climbing. */
import { MAX_EXPANSION_DEPTH } from "../../state/limits.ts";
import type { Integer } from "../../state/values.ts";
import { ArithmeticSyntaxError, Tokens } from "./tokens.ts";

export interface Name {
  kind: "name";
  name: string;
  subscript: string | undefined;
  position: number;
}

/** `position` is that of the token to blame if the operation fails. */
export type Expression =
  | Name
  | { kind: "number"; value: Integer }
  | { kind: "hole"; index: number }
  | { kind: "unary"; operator: string; operand: Expression }
  | { kind: "binary"; operator: string; left: Expression; right: Expression; position: number }
  | { kind: "choice"; condition: Expression; ifTrue: Expression; ifFalse: Expression }
  | { kind: "assign"; operator: string; target: Name; value: Expression; position: number }
  | { kind: "step"; target: Name; delta: number; prefix: boolean };

const LOWEST_BINARY = 1;
const POWER = 11;

/** 0 for what is no binary operator. */
function precedenceOf(operator: string): number {
  // prettier-ignore
  switch (operator) {
    case "||": return LOWEST_BINARY;
    case "&&": return 2;
    case "|": return 3;
    case "^": return 4;
    case "&": return 5;
    case "==": case "!=": return 6;
    case "<": case "<=": case ">": case ">=": return 7;
    case "<<": case ">>": return 8;
    case "+": case "-": return 9;
    case "*": case "/": case "%": return 10;
    case "**": return POWER;
    default: return 0;
  }
}

/** Throws `ArithmeticSyntaxError`. */
export function parseArithmetic(text: string): Expression {
  return new ArithmeticParser(new Tokens(text), undefined).parse();
}

/** Of a text with a syntax error: the largest parts that are complete before it, and depend on no condition. */
export function partsBeforeError(text: string): Expression[] {
  const parts: Expression[] = [];
  try {
    new ArithmeticParser(new Tokens(text), parts).parse();
  } catch (error) {
    if (!(error instanceof ArithmeticSyntaxError)) throw error;
  }
  return parts;
}

class ArithmeticParser {
  private depth = 0;

  constructor(
    private readonly tokens: Tokens,
    private complete: Expression[] | undefined,
  ) {}

  /** Notes a part, which takes the place of the `operands` noted last. */
  private made(part: Expression, operands: number): Expression {
    const { complete } = this;
    if (complete) complete.splice(complete.length - operands, operands, part);
    return part;
  }

  /** For an operand that may never be evaluated. */
  private conditional(parse: () => Expression): Expression {
    const { complete } = this;
    this.complete = undefined;
    const part = this.nested(parse);
    this.complete = complete;
    return part;
  }

  parse(): Expression {
    if (this.at("end")) return { kind: "number", value: 0 };
    const expression = this.comma();
    if (this.at("end")) return expression;
    const { start } = this.tokens;
    // After a name bash looks one token ahead, and an error there comes first.
    const last = this.complete?.pop();
    if (this.at("name")) this.tokens.advance();
    if (last) this.made(last, 0);
    throw new ArithmeticSyntaxError("syntax error in expression", start);
  }

  private at(kind: string): boolean {
    return this.tokens.kind === kind;
  }

  private accept(kind: string): boolean {
    if (!this.at(kind)) return false;
    this.tokens.advance();
    return true;
  }

  private nested(parse: () => Expression): Expression {
    if (++this.depth > MAX_EXPANSION_DEPTH) this.tokens.fail("expression recursion level exceeded");
    const expression = parse();
    this.depth--;
    return expression;
  }

  private comma(): Expression {
    let left = this.assignment();
    while (this.accept(","))
      left = this.made({ kind: "binary", operator: ",", left, right: this.assignment(), position: 0 }, 2);
    return left;
  }

  private assignment(): Expression {
    const { tokens } = this;
    const parenthesised = this.at("(") || this.at("+");
    const target = this.choice();
    const { kind } = tokens;
    if (!kind.endsWith("=") || precedenceOf(kind) > 0) return target;
    if (target.kind !== "name" || parenthesised) return tokens.fail("attempted assignment to non-variable");
    this.complete?.pop();
    tokens.advance();
    const value = this.nested(() => this.assignment());
    return this.made({ kind: "assign", operator: kind.slice(0, -1), target, value, position: tokens.start }, 1);
  }

  private choice(): Expression {
    const condition = this.binary(LOWEST_BINARY);
    if (!this.accept("?")) return condition;
    if (this.at("end") || this.at(":")) this.tokens.fail("expression expected");
    const ifTrue = this.conditional(() => this.comma());
    if (!this.accept(":")) this.tokens.fail("`:' expected for conditional expression");
    if (this.at("end")) this.tokens.fail("expression expected");
    return this.made({ kind: "choice", condition, ifTrue, ifFalse: this.conditional(() => this.choice()) }, 1);
  }

  private binary(lowest: number): Expression {
    const { tokens } = this;
    let left = this.unary();
    for (let level = precedenceOf(tokens.kind); level >= lowest; level = precedenceOf(tokens.kind)) {
      const operator = tokens.kind;
      tokens.advance();
      const { start } = tokens;
      const logical = operator === "&&" || operator === "||";
      let right: Expression;
      if (logical) right = this.conditional(() => this.binary(level + 1));
      else right = level === POWER ? this.nested(() => this.binary(POWER)) : this.binary(level + 1);
      left = this.made(
        { kind: "binary", operator, left, right, position: level === POWER ? tokens.start : start },
        logical ? 1 : 2,
      );
    }
    return left;
  }

  private unary(): Expression {
    const { tokens } = this;
    const operator = tokens.kind;
    if (operator === "++x" || operator === "--x") {
      tokens.advance();
      const target = this.name();
      if (this.at("++") || this.at("--")) tokens.fail(`${tokens.kind}: assignment requires lvalue`);
      return this.made({ kind: "step", target, delta: operator === "++x" ? 1 : -1, prefix: true }, 0);
    }
    if (operator.length !== 1 || !"+-!~".includes(operator)) return this.operand();
    tokens.advance();
    const operand = this.nested(() => this.unary());
    if (operator === "+") return operand;
    return this.made({ kind: "unary", operator, operand }, 1);
  }

  private operand(): Expression {
    const { tokens } = this;
    const { value } = tokens;
    if (this.accept("number")) return this.made({ kind: "number", value }, 0);
    if (this.accept("hole")) return { kind: "hole", index: Number(value) };
    if (this.accept("(")) {
      const inner = this.nested(() => this.comma());
      return this.accept(")") ? inner : tokens.fail("missing `)'");
    }
    if (!this.at("name")) return tokens.fail("syntax error: operand expected");
    const target = this.name();
    const delta = this.accept("++") ? 1 : this.accept("--") ? -1 : 0;
    return this.made(delta === 0 ? target : { kind: "step", target, delta, prefix: false }, 0);
  }

  private name(): Name {
    const { name, subscript, start } = this.tokens;
    this.tokens.advance();
    return { kind: "name", name, subscript, position: start };
  }
}
