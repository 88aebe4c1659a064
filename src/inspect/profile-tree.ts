/** Time by calling context: a tree in which functions and sourced files alternate with the lines that run in them. */
import type { Bytes } from "../os/bytes.ts";

export interface Site {
  kind: "function" | "line";
  /** A function's or sourced file's name, or a line's text. */
  name: Bytes;
  file: Bytes;
  line: number;
}

/** Times are in microseconds. */
export interface Cost {
  calls: number;
  /** In the shell itself. */
  shell: number;
  /** Waiting for programs. */
  waiting: number;
}

export function noCost(): Cost {
  return { calls: 0, shell: 0, waiting: 0 };
}

export function siteKey({ kind, name, file, line }: Site): string {
  return `${file}:${line}:${kind === "line" ? "" : name}`;
}

export class Context {
  cost = noCost();
  readonly children = new Map<string, Context>();

  constructor(
    readonly site: Site,
    readonly parent: Context | undefined,
  ) {}

  child(site: Site): Context {
    const key = siteKey(site);
    let child = this.children.get(key);
    if (child === undefined) this.children.set(key, (child = new Context(site, this)));
    return child;
  }

  /** The sites from below the root down to here. */
  path(): Site[] {
    if (this.parent === undefined) return [];
    const sites = this.parent.path();
    sites.push(this.site);
    return sites;
  }

  /** Adds what another process measured at the end of `path`. */
  merge(path: readonly Site[], cost: Cost): void {
    const sum = path.reduce<Context>((context, site) => context.child(site), this).cost;
    sum.calls += cost.calls;
    sum.shell += cost.shell;
    sum.waiting += cost.waiting;
  }
}
