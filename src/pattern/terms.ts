/**
 * Regular expressions with complement, matched by derivatives: the derivative of a term by a character
 * is the term for what may follow that character. Equal terms are shared and derivatives remembered, which
 * builds just the part of a deterministic automaton that a text visits. `!( )` costs no more than the rest.
 */
import { codePointAt } from "../os/bytes.ts";
import { lengthAt, type CharacterSet } from "./characters.ts";
import type { Element } from "./parse.ts";

type Shape =
  | { readonly kind: "nothing" | "empty" }
  | { readonly kind: "character"; readonly point: number }
  | { readonly kind: "set"; readonly set: CharacterSet }
  | { readonly kind: "sequence"; readonly head: Term; readonly tail: Term }
  | { readonly kind: "choice"; readonly options: readonly Term[] }
  | { readonly kind: "repeat" | "not"; readonly body: Term };

export interface Term {
  readonly id: number;
  readonly shape: Shape;
  /** Whether it matches the empty text. */
  readonly accepts: boolean;
  derivatives: Map<number, Term> | undefined;
}

const PERIOD = 0x2e;
/** Past this many remembered derivatives all are forgotten, so that no pattern can fill the memory. */
const MEMORY_LIMIT = 20_000;

export class Terms {
  private count = 0;
  private readonly shared = new Map<string, Term>();
  private derived: Term[] = [];
  private remembered = 0;
  readonly nothing = this.create({ kind: "nothing" }, false);
  readonly empty = this.create({ kind: "empty" }, true);
  readonly everything = this.create({ kind: "not", body: this.nothing }, true);

  /** The term for `elements`, or for their mirror image, which reads a text from its end. */
  build(elements: readonly Element[], utf8: boolean, mirrored: boolean): Term {
    const terms = elements.flatMap((element) => this.termsOf(element, utf8, mirrored));
    if (!mirrored) terms.reverse();
    return terms.reduce((tail, head) => this.sequence(head, tail), this.empty);
  }

  sequence(head: Term, tail: Term): Term {
    if (head === this.nothing || tail === this.empty) return head;
    if (tail === this.nothing || head === this.empty) return tail;
    return this.share(`${head.id}.${tail.id}`, { kind: "sequence", head, tail }, head.accepts && tail.accepts);
  }

  /** What may follow the character `point`. */
  step(term: Term, point: number): Term {
    const known = term.derivatives?.get(point);
    if (known !== undefined) return known;
    if (this.remembered > MEMORY_LIMIT) this.forget();
    return this.derive(term, point);
  }

  /** What may follow a file name's leading period, which no wildcard may take or step aside for. */
  stepLeadingPeriod(term: Term): Term {
    const { shape } = term;
    switch (shape.kind) {
      case "character":
        return this.step(term, PERIOD);
      case "sequence": {
        const within = this.sequence(this.stepLeadingPeriod(shape.head), shape.tail);
        const skipped = shape.head.accepts && shape.head.shape.kind !== "not";
        return skipped ? this.choice([within, this.stepLeadingPeriod(shape.tail)]) : within;
      }
      case "choice":
        return this.choice(shape.options.map((option) => this.stepLeadingPeriod(option)));
      case "repeat":
        return this.sequence(this.stepLeadingPeriod(shape.body), term);
      default:
        return this.nothing;
    }
  }

  private termsOf(element: Element, utf8: boolean, mirrored: boolean): Term[] {
    switch (element.kind) {
      case "star":
        return [this.everything];
      case "set":
        return [this.create(element, false)];
      case "text": {
        const terms: Term[] = [];
        for (let index = 0; index < element.text.length;) {
          const length = lengthAt(element.text, index, utf8);
          const point = codePointAt(element.text, index, length);
          terms.push(this.share(`'${point}`, { kind: "character", point }, false));
          index += length;
        }
        return terms;
      }
      case "group": {
        const body = this.choice(element.alternatives.map((elements) => this.build(elements, utf8, mirrored)));
        return [this.group(element.operator, body)];
      }
    }
  }

  private group(operator: string, body: Term): Term {
    if (operator === "@") return body;
    if (operator === "!") return this.not(body);
    if (operator === "?") return this.choice([body, this.empty]);
    const repeat = this.share(`*${body.id}`, { kind: "repeat", body }, true);
    return operator === "*" ? repeat : this.sequence(body, repeat);
  }

  private not(body: Term): Term {
    if (body === this.nothing) return this.everything;
    if (body === this.everything) return this.nothing;
    return this.share(`!${body.id}`, { kind: "not", body }, !body.accepts);
  }

  /** Flat, sorted and without repeats: that is what keeps the number of derivatives finite. */
  private choice(terms: readonly Term[]): Term {
    const distinct = new Set(terms.flatMap((term) => this.optionsOf(term)));
    distinct.delete(this.nothing);
    const options = [...distinct].sort((left, right) => left.id - right.id);
    if (options.length <= 1) return options[0] ?? this.nothing;
    const accepts = options.some((option) => option.accepts);
    return this.share(options.map((option) => option.id).join("|"), { kind: "choice", options }, accepts);
  }

  private optionsOf(term: Term): readonly Term[] {
    return term.shape.kind === "choice" ? term.shape.options : [term];
  }

  private derive(term: Term, point: number): Term {
    let result = term.derivatives?.get(point);
    if (result !== undefined) return result;
    result = this.computeDerivative(term, point);
    if (term.derivatives === undefined) this.derived.push(term);
    (term.derivatives ??= new Map()).set(point, result);
    this.remembered++;
    return result;
  }

  private computeDerivative(term: Term, point: number): Term {
    const { shape } = term;
    switch (shape.kind) {
      case "nothing":
      case "empty":
        return this.nothing;
      case "character":
        return shape.point === point ? this.empty : this.nothing;
      case "set":
        return shape.set.has(point) ? this.empty : this.nothing;
      case "sequence": {
        const options = this.followedBy(this.derive(shape.head, point), shape.tail);
        if (shape.head.accepts) options.push(this.derive(shape.tail, point));
        return this.choice(options);
      }
      case "choice":
        return this.choice(shape.options.map((option) => this.derive(option, point)));
      case "repeat":
        return this.choice(this.followedBy(this.derive(shape.body, point), term));
      case "not":
        return this.not(this.derive(shape.body, point));
    }
  }

  private followedBy(head: Term, tail: Term): Term[] {
    return this.optionsOf(head).map((option) => this.sequence(option, tail));
  }

  private share(key: string, shape: Shape, accepts: boolean): Term {
    let term = this.shared.get(key);
    if (term === undefined) this.shared.set(key, (term = this.create(shape, accepts)));
    return term;
  }

  private create(shape: Shape, accepts: boolean): Term {
    return { id: this.count++, shape, accepts, derivatives: undefined };
  }

  private forget(): void {
    for (const term of this.derived) term.derivatives = undefined;
    this.derived = [];
    this.remembered = 0;
    this.shared.clear();
  }
}
