/** The options that `set -o` and `shopt` name, and the forms in which both list them. */
import type { Bytes } from "../../os/bytes.ts";
import type { OptionName } from "../../state/options.ts";

export type NamedOptions = ReadonlyMap<string, OptionName>;

export function tableLine(name: string, on: boolean): Bytes {
  return `${name.padEnd(15)}\t${on ? "on" : "off"}\n`;
}

export function setCommand(name: string, on: boolean): Bytes {
  return `set ${on ? "-" : "+"}o ${name}\n`;
}

export function shoptCommand(name: string, on: boolean): Bytes {
  return `shopt ${on ? "-s" : "-u"} ${name}\n`;
}
