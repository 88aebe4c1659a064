/** A memo of what was worked out from some text. It is bounded, so that a long run's memory stays flat. */
export class TextCache<Value> {
  private readonly entries = new Map<string, Value>();
  private version = 0;

  constructor(
    private readonly capacity: number,
    private readonly compute: (text: string) => Value,
  ) {}

  /** Everything is forgotten when `version` differs from the last one. */
  get(text: string, version = 0): Value {
    if (version !== this.version) {
      this.entries.clear();
      this.version = version;
    }
    let value = this.entries.get(text);
    if (value === undefined) {
      if (this.entries.size >= this.capacity) this.entries.clear();
      this.entries.set(text, (value = this.compute(text)));
    }
    return value;
  }
}

/** Gives a function that makes one `Value` for each owner, on first use. */
export function perOwner<Owner extends object, Value>(create: (owner: Owner) => Value): (owner: Owner) => Value {
  let lastOwner: Owner | undefined;
  let last: Value;
  return (owner) => {
    if (owner !== lastOwner) {
      last = create(owner);
      lastOwner = owner;
    }
    return last;
  };
}
