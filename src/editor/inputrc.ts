/** The language of `~/.inputrc`, which is also that of `bind`'s operands: bindings, `set`, `$if` and `$include`. */
import type { Bytes } from "../os/bytes.ts";
import { canonicalName } from "./commands/table.ts";
import type { Configuration } from "./configuration.ts";
import type { Binding } from "./keys/keymap.ts";
import { parseKeyName, parseKeys } from "./keys/notation.ts";
import { formatSetting, isSettingName } from "./settings.ts";

export interface InputrcContext {
  configuration: Configuration;
  /** The value of TERM. */
  terminal: Bytes;
  /** Undefined if the file cannot be read. A leading `~` is the reader's to expand. */
  readFile(path: Bytes): Bytes | undefined;
  warn(message: Bytes): void;
}

/** The readline that `$if version` compares with, times ten. */
const VERSION = 82;
const MAX_INCLUDE_DEPTH = 16;

export class InputrcReader {
  /** For each open `$if`, whether its current branch is taken. */
  private conditions: boolean[] = [];
  private place = "";
  private depth = 0;

  constructor(private readonly context: InputrcContext) {}

  /** False if the file cannot be read. */
  readFile(path: Bytes): boolean {
    const text = this.context.readFile(path);
    if (text === undefined) return false;
    const { conditions, place } = this;
    this.conditions = [];
    this.depth++;
    text.split(/\r?\n/).forEach((line, index) => {
      this.place = `${path}: line ${index + 1}: `;
      this.readLine(line);
    });
    this.depth--;
    this.conditions = conditions;
    this.place = place;
    return true;
  }

  /** False if the line is wrong, which has then been reported. */
  readLine(source: Bytes): boolean {
    const problem = this.interpret(source.replace(/^[ \t]+|[ \t]+$/g, ""));
    if (problem !== undefined) this.context.warn(`readline: ${this.place}${problem}`);
    return problem === undefined;
  }

  private interpret(line: Bytes): Bytes | undefined {
    if (line === "" || line.startsWith("#")) return undefined;
    const directive = /^\$[ \t]*([^ \t]*)[ \t]*(.*)/s.exec(line);
    if (directive) return this.directive(directive[1] ?? "", directive[2] ?? "");
    if (this.conditions.includes(false)) return undefined;
    const setting = /^set[ \t]+([^ \t]+)[ \t]*(.*)/is.exec(line);
    return setting ? this.context.configuration.set(setting[1] ?? "", setting[2] ?? "") : this.bind(line);
  }

  private directive(name: Bytes, argument: Bytes): Bytes | undefined {
    const { conditions } = this;
    switch (name.toLowerCase()) {
      case "if":
        conditions.push(this.holds(argument));
        return undefined;
      case "else":
        if (conditions.length === 0) return "$else found without matching $if";
        conditions.push(conditions.pop() === false);
        return undefined;
      case "endif":
        return conditions.pop() === undefined ? "$endif without matching $if" : undefined;
      case "include":
        if (this.depth >= MAX_INCLUDE_DEPTH) return `${argument}: files are included too deeply`;
        if (!conditions.includes(false)) this.readFile(argument);
        return undefined;
      default:
        return `${name}: unknown parser directive`;
    }
  }

  private holds(condition: Bytes): boolean {
    const parts = /^([^ \t=!<>]*)[ \t]*([=!<>]*)[ \t]*([^ \t]*)/.exec(condition.toLowerCase()) ?? [];
    const [, subject = "", operator = "", value = ""] = parts;
    const { settings } = this.context.configuration;
    if (operator === "") return subject === "bash" || subject === "42sh";
    if (subject === "version") {
      const difference = VERSION - Math.round(parseFloat(value) * 10);
      if (operator === "!=") return difference !== 0;
      return operator.includes(difference === 0 ? "=" : difference < 0 ? "<" : ">");
    }
    const terminal = this.context.terminal.toLowerCase();
    const variable = subject === "mode" ? "editing-mode" : subject;
    let equal: boolean;
    if (subject === "term") equal = value === terminal || value === terminal.split("-")[0];
    else if (isSettingName(variable)) equal = formatSetting(settings, variable).toLowerCase() === value;
    else return false;
    return equal !== (operator === "!=");
  }

  private bind(line: Bytes): Bytes | undefined {
    const quoted = line.startsWith('"');
    const head = quoted ? /^"((?:\\.|[^"\\])*)"[^: \t]*/s.exec(line) : /^(.[^: \t]*)/s.exec(line);
    if (!head) return `${line}: no closing \`"' in key binding`;
    if (head[0] === line) return `${line}: no key sequence terminator`;
    const keys = quoted ? parseKeys(head[1] ?? "") : parseKeyName(head[0]);
    if (keys === undefined) return `${head[0]}: unknown key modifier`;
    const target = line.slice(head[0].length).replace(/^[ \t]*:?[ \t]*/, "");
    let binding: Binding | undefined;
    if (/^["']/.test(target)) {
      const macro = /^(["'])((?:\\.|(?!\1)[^\\])*)\1/s.exec(target);
      if (!macro) return `\`${target}': missing closing quote for macro`;
      binding = { kind: "macro", keys: parseKeys(macro[2] ?? "") };
    } else {
      // A name that is no command unbinds the key, which is how inputrc files do that.
      const name = canonicalName(/^[^ \t]*/.exec(target)?.[0] ?? "");
      if (name !== undefined) binding = { kind: "command", name };
    }
    const { keymap, prefix } = this.context.configuration.selected;
    if (keys !== "") keymap.bind(prefix + keys, binding);
    return undefined;
  }
}
