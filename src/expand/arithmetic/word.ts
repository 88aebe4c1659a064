/**
 * Arithmetic as it stands in a script, with expansions in it. The text of `$(( $a + 1 ))` is known only
 * at run time, but `$a` nearly always gives a number. So the expression is compiled once with a hole
 * for each expansion, and parsed afresh only when a hole gets something else.
 */
import type { Bytes } from "../../os/bytes.ts";
import type { Shell } from "../../state/shell.ts";
import { type Integer, type Scalar } from "../../state/values.ts";
import type { WordPart } from "../../syntax/tree.ts";
import { escapeForSubscript, needsExpanding, subscriptFromText, type Subscript } from "../subscript.ts";
import { fillIn, hasStandIn, standIn, standInIndex } from "../template.ts";
import type { Calculation, Origin } from "./compile.ts";
import { tryCompile, compileArithmeticText, evaluateArithmetic, failArithmetic } from "./evaluate.ts";
import { plainDecimal, wideDecimal } from "./operations.ts";

type Filling = Scalar | Integer;

export class ArithmeticWord {
  private template = "";
  private readonly expansions: (() => Scalar)[] = [];
  /** By hole: whether it stands between brackets. */
  private readonly inSubscript: boolean[] = [];
  private bracketDepth = 0;

  constructor(
    private readonly shell: Shell,
    parts: readonly WordPart[],
    private readonly compilePart: (part: WordPart) => () => Scalar,
  ) {
    this.addParts(parts);
  }

  /** The expression's text now. */
  expand(): Bytes {
    return this.fill(
      this.template,
      this.expansions.map((expansion) => expansion()),
    );
  }

  compile(): Calculation {
    const { shell, template, expansions } = this;
    if (expansions.length === 0) return compileArithmeticText(shell, template);
    const [only] = expansions;
    if (only && template.trim().length === 1) {
      return () => {
        const value = only();
        if (typeof value === "number") return value;
        return plainDecimal(value) ?? evaluateArithmetic(shell, this.fill(template, [value]));
      };
    }
    return this.compileWithHoles() ?? (() => evaluateArithmetic(shell, this.expand()));
  }

  private addParts(parts: readonly WordPart[]): void {
    for (const part of parts) {
      if (part.kind === "Literal") this.addText(part.value);
      else if (part.kind === "DoubleQuoted") this.addParts(part.parts);
      else if (part.kind === "SingleQuoted") this.template += `'${part.value}'`;
      else if (part.kind === "Escaped") {
        this.template += this.bracketDepth === 0 && '$`"\\'.includes(part.value) ? part.value : `\\${part.value}`;
      } else {
        this.template += standIn(this.expansions.length);
        this.expansions.push(this.compilePart(part));
        this.inSubscript.push(this.bracketDepth > 0);
      }
    }
  }

  private addText(text: Bytes): void {
    this.template += text;
    for (let i = 0; i < text.length; i++) {
      if (text[i] === "[") this.bracketDepth++;
      else if (text[i] === "]" && this.bracketDepth > 0) this.bracketDepth--;
    }
  }

  /** A subscript is expanded again when it is evaluated, so what went into it is quoted: `a[$key]` runs nothing. */
  private fill(template: string, values: readonly Filling[]): Bytes {
    return fillIn(template, (index) => {
      const text = String(values[index] ?? "");
      return this.inSubscript[index] ? escapeForSubscript(text) : text;
    });
  }

  private compileWithHoles(): Calculation | undefined {
    const { shell, template, expansions, inSubscript } = this;
    const { length } = expansions;
    let values: Filling[] = [];
    const origin: Origin = {
      hole: (index) => () => values[index] as Integer,
      subscript: (text) => (hasStandIn(text) ? this.subscript(text, () => values) : subscriptFromText(shell, text)),
      fail: (message, position) =>
        failArithmetic(shell, this.fill(template, values), message, this.fill(template.slice(position), values)),
    };
    const calculate = tryCompile(shell, template, origin);
    if (calculate === undefined) return undefined;
    // In `a-$b`, a negative number would make a `--` of the two signs.
    const afterMinus = expansions.map((_, i) => template.includes(`-${standIn(i)}`));
    return () => {
      const expanded = new Array<Filling>(length);
      let numeric = true;
      for (let i = 0; i < length; i++) {
        const value = (expansions[i] as () => Scalar)();
        const number = typeof value === "number" ? value : (plainDecimal(value) ?? wideDecimal(value));
        expanded[i] = number ?? value;
        if (number === undefined ? !inSubscript[i] : number < 0 && afterMinus[i]) numeric = false;
      }
      if (!numeric) return evaluateArithmetic(shell, this.fill(template, expanded));
      // A variable's value may run a command that comes back to this very expression.
      const outer = values;
      values = expanded;
      try {
        return calculate();
      } finally {
        values = outer;
      }
    };
  }

  private subscript(template: string, values: () => readonly Filling[]): Subscript {
    const { shell } = this;
    const general = (): Subscript => subscriptFromText(shell, this.fill(template, values()));
    const hole = standInIndex(template, 0);
    const lone = template.length === 1;
    const plain = !needsExpanding(template);
    return {
      get text(): Bytes {
        return general().text;
      },
      index() {
        const value = lone ? values()[hole] : undefined;
        return typeof value === "number" ? value : general().index();
      },
      key() {
        if (lone) return String(values()[hole] ?? "");
        return plain ? fillIn(template, (index) => String(values()[index] ?? "")) : general().key();
      },
    };
  }
}
