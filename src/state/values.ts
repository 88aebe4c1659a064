/** What a variable can hold. */
import type { Bytes } from "../os/bytes.ts";
import { PACK_SIZE, packEnd, type Pack } from "./packed.ts";

/** A 64-bit integer: a number whenever it is safe, a bigint only beyond. */
export type Integer = number | bigint;

/** A number stands for its decimal text, so results of arithmetic need no conversion between uses. */
export type Scalar = Bytes | number;

export type Value = Scalar | IndexedArray | AssociativeArray | undefined;

export function toText(value: Scalar): Bytes {
  return typeof value === "string" ? value : `${value}`;
}

export function toScalar(value: Integer): Scalar {
  return typeof value === "number" ? value : String(value);
}

/** Wraps to 64 bits. */
export function toInteger(value: bigint): Integer {
  const wrapped = BigInt.asIntN(64, value);
  const number = Number(wrapped);
  return Number.isSafeInteger(number) ? number : wrapped;
}

/** What `$name` means for any value: an array stands for its element 0. */
export function scalarOf(value: Value): Scalar | undefined {
  if (typeof value !== "object") return value;
  return value instanceof IndexedArray ? value.get(0) : value.get("0");
}

/** How many holes the dense part may gain at once. */
const DENSE_GAP = 1024;

/** Smaller arrays are not worth the slower reading. */
const FIRST_PACKED = 32 * PACK_SIZE;

/** Low indices live in a plain array, far ones in a map whose keys all lie beyond it. */
export class IndexedArray {
  size: number;
  /** The journal's epoch in which the array may be changed in place; in any other it is copied first. */
  epoch = 0;
  private sparse: Map<Integer, Scalar> | undefined = undefined;
  private sparseLast: Integer = -1;
  /** The greatest length at which the end was packed, lest a stack that hovers there be packed over and over. */
  private packedAt = FIRST_PACKED;

  /** Takes over `dense`, which has no holes. */
  constructor(private readonly dense: (Scalar | Pack | undefined)[] = []) {
    this.size = dense.length;
  }

  /** -1 if empty. */
  get lastIndex(): Integer {
    return this.sparse === undefined ? this.dense.length - 1 : this.sparseLast;
  }

  get(index: Integer): Scalar | undefined {
    if (typeof index !== "number" || index >= this.dense.length) return this.sparse?.get(index);
    const value = this.dense[index];
    return typeof value === "object" ? value.at(index) : value;
  }

  set(index: Integer, value: Scalar): void {
    const { dense } = this;
    if (typeof index === "number" && index < dense.length) {
      if (dense[index] === undefined) this.size++;
      dense[index] = value;
    } else if (typeof index === "number" && this.sparse === undefined && index <= dense.length + DENSE_GAP) {
      while (dense.length < index) dense.push(undefined);
      dense.push(value);
      this.size++;
      if (dense.length > this.packedAt && dense.length % PACK_SIZE === 0) {
        packEnd(dense);
        this.packedAt = dense.length;
      }
    } else {
      this.sparse ??= new Map();
      if (!this.sparse.has(index)) this.size++;
      this.sparse.set(index, value);
      if (index > this.sparseLast) this.sparseLast = index;
    }
  }

  delete(index: Integer): void {
    if (this.get(index) === undefined) return;
    this.size--;
    const { dense, sparse } = this;
    if (sparse?.delete(index)) {
      if (sparse.size === 0) this.sparse = undefined;
      if (index === this.sparseLast) this.sparseLast = this.lastSparseIndexBelow(index);
    } else {
      dense[Number(index)] = undefined;
    }
    while (dense.length > 0 && dense[dense.length - 1] === undefined) dense.pop();
  }

  indices(): Integer[] {
    const indices: Integer[] = [];
    for (let i = 0; i < this.dense.length; i++) if (this.dense[i] !== undefined) indices.push(i);
    return this.sparse === undefined ? indices : indices.concat(this.sparseIndices());
  }

  keys(): Bytes[] {
    return this.indices().map(String);
  }

  /** At most `count` values, from index `from` on. */
  values(from: Integer = 0, count = Infinity): Bytes[] {
    const values: Bytes[] = [];
    for (let i = Number(from); i < this.dense.length && values.length < count; i++) {
      const value = this.dense[i];
      if (value !== undefined) values.push(typeof value === "object" ? value.at(i) : toText(value));
    }
    if (this.sparse === undefined) return values;
    for (const index of this.sparseIndices()) {
      if (index >= from && values.length < count) values.push(toText(this.sparse.get(index) ?? ""));
    }
    return values;
  }

  clone(): IndexedArray {
    const copy = new IndexedArray(this.dense.slice());
    copy.size = this.size;
    copy.sparse = this.sparse && new Map(this.sparse);
    copy.sparseLast = this.sparseLast;
    return copy;
  }

  private sparseIndices(): Integer[] {
    return [...(this.sparse?.keys() ?? [])].sort((a, b) => (a < b ? -1 : 1));
  }

  private lastSparseIndexBelow(limit: Integer): Integer {
    // Popping a run of neighbours must not scan the map each time.
    if (typeof limit === "number" && this.sparse?.has(limit - 1)) return limit - 1;
    let last: Integer = -1;
    for (const index of this.sparse?.keys() ?? []) if (index > last) last = index;
    return last;
  }
}

const ASSOCIATIVE_BUCKETS = 1024;

export class AssociativeArray {
  /** As in `IndexedArray`. */
  epoch = 0;
  private order: Bytes[] | undefined = undefined;

  constructor(
    private readonly entries = new Map<Bytes, Scalar>(),
    private readonly buckets = ASSOCIATIVE_BUCKETS,
  ) {}

  get size(): number {
    return this.entries.size;
  }

  get(key: Bytes): Scalar | undefined {
    return this.entries.get(key);
  }

  set(key: Bytes, value: Scalar): void {
    this.entries.set(key, value);
    if (this.order?.length !== this.entries.size) this.order = undefined;
  }

  delete(key: Bytes): void {
    if (this.entries.delete(key)) this.order = undefined;
  }

  keys(): Bytes[] {
    return (this.order ??= hashOrder([...this.entries.keys()], this.buckets)).slice();
  }

  values(): Bytes[] {
    return this.keys().map((key) => toText(this.entries.get(key) ?? ""));
  }

  clone(): AssociativeArray {
    return new AssociativeArray(new Map(this.entries), this.buckets);
  }

  /** In the order of insertion, from which an equal array can be rebuilt. */
  toEntries(): [Bytes, Scalar][] {
    return [...this.entries];
  }
}

/**
 * Scripts come to depend on the order in which bash lists a hash table, so this replays it: FNV-1,
 * new keys at the head of their chain, and four times the buckets at two keys a bucket.
 */
export function hashOrder(keysAsInserted: readonly Bytes[], buckets: number): Bytes[] {
  const hashes = keysAsInserted.map(hash);
  let listed: number[] = [];
  const list = (): void => {
    const mask = buckets - 1;
    listed = listed.reverse().sort((a, b) => ((hashes[a] as number) & mask) - ((hashes[b] as number) & mask));
  };
  for (let i = 0; i < hashes.length; i++) {
    if (i >= buckets * 2) {
      list();
      buckets *= 4;
    }
    listed.push(i);
  }
  list();
  return listed.map((i) => keysAsInserted[i] as Bytes);
}

function hash(key: Bytes): number {
  let value = 0x811c9dc5;
  for (let i = 0; i < key.length; i++) value = Math.imul(value, 0x01000193) ^ ((key.charCodeAt(i) << 24) >> 24);
  return value;
}
