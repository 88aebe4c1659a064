/** The ways of writing keys: `"\C-x\e[A"` in quotes, and `Control-u` or `M-DEL` by name. Meta is always ESC. */
import type { Bytes } from "../../os/bytes.ts";

export const ESC = "\x1b";

const ESCAPES: Record<string, Bytes> = {
  a: "\x07",
  b: "\b",
  d: "\x7f",
  e: ESC,
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

const NAMES = new Map([
  ["del", "\x7f"],
  ["rubout", "\x7f"],
  ["esc", ESC],
  ["escape", ESC],
  ["lfd", "\n"],
  ["newline", "\n"],
  ["ret", "\r"],
  ["return", "\r"],
  ["spc", " "],
  ["space", " "],
  ["tab", "\t"],
]);

function modify(key: Bytes, control: boolean, meta: boolean): Bytes {
  const controlled = key === "?" ? "\x7f" : String.fromCharCode(key.charCodeAt(0) & 0x1f);
  return (meta ? ESC : "") + (control ? controlled : key);
}

function unescape(text: Bytes): Bytes {
  if (text.length === 1) return text;
  const body = text.slice(1);
  if (/^[0-7]/.test(body)) return String.fromCharCode(parseInt(body, 8) & 0xff);
  if (/^x./.test(body)) return String.fromCharCode(parseInt(body.slice(1), 16));
  return ESCAPES[body] ?? body;
}

export function parseKeys(notation: Bytes): Bytes {
  return notation.replace(
    /((?:\\[CM]-)*)(\\[0-7]{1,3}|\\x[0-9a-fA-F]{1,2}|\\.|.)/gs,
    (_, modifiers: string, key: string) => modify(unescape(key), modifiers.includes("C"), modifiers.includes("M")),
  );
}

/** Undefined if a modifier is unknown. */
export function parseKeyName(name: Bytes): Bytes | undefined {
  const [, prefix = "", key = ""] = /^((?:[^-]+-)*)(.+)$/s.exec(name) ?? [];
  const modifiers = prefix.toLowerCase().split("-").slice(0, -1);
  const isControl = (modifier: string): boolean => /^\\?(c|ctrl|control)$/.test(modifier);
  const isMeta = (modifier: string): boolean => /^\\?(m|meta)$/.test(modifier);
  if (!modifiers.every((modifier) => isControl(modifier) || isMeta(modifier))) return undefined;
  return modify(NAMES.get(key.toLowerCase()) ?? key.charAt(0), modifiers.some(isControl), modifiers.some(isMeta));
}

export function formatKeys(keys: Bytes): Bytes {
  return keys.replace(/[^ -~]|["\\]/g, (key) => {
    const code = key.charCodeAt(0);
    if (key === ESC) return "\\e";
    if (code > 0x7f) return "\\" + code.toString(8);
    if (key === '"' || key === "\\") return "\\" + key;
    return "\\C-" + formatKeys(String.fromCharCode(code ^ 0x40).toLowerCase());
  });
}
