/** Turns a parsed expression into closures. Each operator has its own, so that none is looked up at run time. */
import type { Bytes } from "../../os/bytes.ts";
import { ArithmeticFailure } from "../../state/flow.ts";
import { MAX_EXPANSION_DEPTH } from "../../state/limits.ts";
import type { Shell } from "../../state/shell.ts";
import { ABSENT, ASSOCIATIVE, DYNAMIC, NAMEREF, READONLY, UNASSIGNABLE, type Slot } from "../../state/slot.ts";
import { toScalar, type Integer, type Scalar } from "../../state/values.ts";
import { assignableArray, assignElement, assignSlot } from "../assign.ts";
import { expandNested } from "../nesting.ts";
import { failUnbound, readElement, readScalar } from "../reference.ts";
import { elementOf, evaluateKey, isWholeArray, type Subscript } from "../subscript.ts";
import * as op from "./operations.ts";
import type { Expression, Name } from "./parse.ts";

type Binary = Extract<Expression, { kind: "binary" }>;

export type Calculation = () => Integer;

/** What an expression needs to know about the text that it came from. */
export interface Origin {
  hole(index: number): Calculation;
  subscript(text: string): Subscript;
  /** Reports an error at an offset of the text, and throws. */
  fail(message: string, position: number): never;
}

/** A longer chain such as `a + b + c` runs as a loop, so that its length needs no stack. */
const LONGEST_NESTED_CHAIN = 32;

export class ArithmeticCompiler {
  constructor(
    private readonly shell: Shell,
    private readonly origin: Origin,
  ) {}

  compile(node: Expression): Calculation {
    switch (node.kind) {
      case "number": {
        const { value } = node;
        return () => value;
      }
      case "hole":
        return this.origin.hole(node.index);
      case "name":
        return node.subscript === undefined ? this.variable(node) : this.element(node, node.subscript);
      case "unary": {
        const operand = this.compile(node.operand);
        if (node.operator === "!") return () => (operand() === 0 ? 1 : 0);
        const minuend = node.operator === "-" ? 0 : -1;
        return () => op.subtract(minuend, operand());
      }
      case "binary":
        return this.chain(node);
      case "choice": {
        const condition = this.compile(node.condition);
        const ifTrue = this.compile(node.ifTrue);
        const ifFalse = this.compile(node.ifFalse);
        return () => (condition() !== 0 ? ifTrue() : ifFalse());
      }
      case "assign":
        return this.assignment(node.target, node.operator, this.compile(node.value), node.position);
      case "step":
        return this.step(node.target, node.delta, node.prefix);
    }
  }

  private chain(last: Binary): Calculation {
    const links: Binary[] = [];
    let start: Expression = last;
    for (; start.kind === "binary"; start = start.left) links.push(start);
    const first = this.compile(start);
    const link = (left: Calculation, { operator, right, position }: Binary): Calculation =>
      this.binary(operator, left, this.compile(right), position);
    if (links.length <= LONGEST_NESTED_CHAIN) return links.reduceRight(link, first);
    // Each step takes the value so far before it evaluates anything else.
    let value: Integer = 0;
    const steps = links.reverse().map((node) => link(() => value, node));
    return () => {
      value = first();
      for (const step of steps) value = step();
      return value;
    };
  }

  private binary(operator: string, left: Calculation, right: Calculation, position: number): Calculation {
    const { origin } = this;
    // prettier-ignore
    switch (operator) {
      case "+": return () => op.add(left(), right());
      case "-": return () => op.subtract(left(), right());
      case "*": return () => op.multiply(left(), right());
      case "/": return () => op.divide(left(), right() || origin.fail("division by 0", position));
      case "%": return () => op.remainder(left(), right() || origin.fail("division by 0", position));
      case "<<": return () => op.shiftLeft(left(), right());
      case ">>": return () => op.shiftRight(left(), right());
      case "&": return () => op.and(left(), right());
      case "|": return () => op.or(left(), right());
      case "^": return () => op.xor(left(), right());
      case "<": return () => (left() < right() ? 1 : 0);
      case "<=": return () => (left() <= right() ? 1 : 0);
      case ">": return () => (left() > right() ? 1 : 0);
      case ">=": return () => (left() >= right() ? 1 : 0);
      case "==": return () => (left() === right() ? 1 : 0);
      case "!=": return () => (left() !== right() ? 1 : 0);
      case "&&": return () => (left() !== 0 && right() !== 0 ? 1 : 0);
      case "||": return () => (left() !== 0 || right() !== 0 ? 1 : 0);
      case ",": return () => (left(), right());
      default: return () => {
        const base = left();
        const exponent = right();
        return exponent < 0 ? origin.fail("exponent less than 0", position) : op.power(base, exponent);
      };
    }
  }

  private variable(node: Name): Calculation {
    const { shell } = this;
    const slot = shell.state.variables.slot(node.name);
    return () => {
      const { variable } = slot;
      const { value, flags } = variable;
      if (typeof value === "number" && !(flags & DYNAMIC)) return value;
      const plain = typeof value === "string" && !(flags & (DYNAMIC | NAMEREF));
      return this.valueOf(plain ? value : readScalar(shell, variable), slot, node);
    };
  }

  private element(node: Name, text: string): Calculation {
    const { shell } = this;
    const slot = shell.state.variables.slot(node.name);
    const subscript = this.origin.subscript(text);
    if (text !== "" && !isWholeArray(text)) {
      return () => this.valueOf(readElement(shell, slot.variable, subscript), slot, node);
    }
    return () => {
      if (text !== "" && slot.variable.flags & ASSOCIATIVE) {
        return this.valueOf(readElement(shell, slot.variable, subscript), slot, node);
      }
      failToRead(shell, node.name, text);
      return 0;
    };
  }

  /** A variable's text is an expression in its own right. */
  private valueOf(value: Scalar | undefined, slot: Slot, node: Name): Integer {
    if (typeof value === "number") return value;
    if (value !== undefined) return op.plainDecimal(value) ?? this.evaluateNested(value, node);
    if (!this.shell.state.options.nounset) return 0;
    const variable = this.shell.state.variables.resolve(slot.variable);
    const unbound = variable === undefined || variable.flags & ABSENT || variable.value === undefined;
    return unbound ? failUnbound(this.shell, node.name) : 0;
  }

  private evaluateNested(text: Bytes, node: Name): Integer {
    const { shell } = this;
    if (shell.stack.expansionDepth >= MAX_EXPANSION_DEPTH - 1) {
      this.origin.fail("expression recursion level exceeded", node.position);
    }
    return expandNested(shell, shell.services.expander.evaluate, text);
  }

  private assignment(target: Name, operator: string, value: Calculation, position: number): Calculation {
    if (target.subscript !== undefined)
      return this.elementAssignment(target, target.subscript, operator, value, position);
    const { shell } = this;
    const slot = shell.state.variables.slot(target.name);
    const result = operator === "" ? value : this.binary(operator, this.variable(target), value, position);
    return () => {
      const stored = result();
      store(shell, slot, stored);
      return stored;
    };
  }

  private step(target: Name, delta: number, prefix: boolean): Calculation {
    if (target.subscript !== undefined) {
      const stepped = this.assignment(target, "+", () => delta, 0);
      return prefix ? stepped : () => op.subtract(stepped(), delta);
    }
    const { shell } = this;
    const slot = shell.state.variables.slot(target.name);
    const read = this.variable(target);
    return () => {
      const before = read();
      const after = op.add(before, delta);
      store(shell, slot, after);
      return prefix ? after : before;
    };
  }

  /** The subscript is evaluated once: after the value in `a[i]=x`, before it in `a[i]+=x`. */
  private elementAssignment(
    target: Name,
    text: string,
    operator: string,
    value: Calculation,
    position: number,
  ): Calculation {
    const { shell } = this;
    const slot = shell.state.variables.slot(target.name);
    const subscript = this.origin.subscript(text);
    let old: Integer = 0;
    const combine = operator === "" ? undefined : this.binary(operator, () => old, value, position);
    return () => {
      let result = combine ? 0 : value();
      const variable = assignableArray(shell, slot.variable);
      if (variable === undefined) throw new ArithmeticFailure();
      const meaningless = text === "" || (isWholeArray(text) && !(variable.flags & ASSOCIATIVE));
      const key = meaningless ? undefined : evaluateKey(shell, variable, subscript);
      if (combine && key === undefined) failToRead(shell, target.name, subscript.text);
      if (combine) {
        old = key === undefined ? 0 : this.valueOf(elementOf(variable.value, key), slot, target);
        result = combine();
      }
      if (key === undefined && subscript.text === "") shell.complain(`\`${target.name}[]': not a valid identifier`);
      else if (key === undefined) shell.error(`${target.name}[${subscript.text}]: bad array subscript`);
      else assignElement(shell, variable, key, toScalar(result));
      return result;
    };
  }
}

/** bash says so twice where the subscript is empty. */
function failToRead(shell: Shell, name: Bytes, subscript: Bytes): void {
  const message = `${subscript === "" || isWholeArray(subscript) ? `${name}[${subscript}]` : name}: bad array subscript`;
  shell.error(message);
  if (subscript === "") shell.error(message);
}

function store(shell: Shell, slot: Slot, value: Integer): void {
  if (assignSlot(shell, slot, toScalar(value))) return;
  const { flags, value: old } = slot.variable;
  const dropped = flags & UNASSIGNABLE || (flags & NAMEREF && old === undefined);
  if (flags & READONLY || !dropped) throw new ArithmeticFailure();
}
