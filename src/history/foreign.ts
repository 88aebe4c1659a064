/** Reads the history files of other shells. */
import type { Bytes } from "../os/bytes.ts";
import { parseEntries } from "./format.ts";
import type { Entry } from "./list.ts";

/** Only where nearly every command has a timestamp do the lines between two make one command. */
export function parseBashHistory(text: Bytes): Entry[] {
  const entries = parseEntries(text, false);
  const stamped = entries.filter(({ time }) => time !== undefined).length;
  return stamped * 2 > entries.length ? parseEntries(text, true) : entries;
}

/** A line may start with `: TIME:DURATION;`, a backslash continues it, and byte 131 marks one with a bit flipped. */
export function parseZshHistory(text: Bytes): Entry[] {
  return text.split(/(?<!\\|\r)\r?\n/).flatMap((record) => {
    const [, time, command = ""] = /^(?:: *(\d+):\d+;)?(.*)/s.exec(record) ?? [];
    const plain = command
      .replace(/\\\r?\n/g, "\n")
      .replace(/\x83(.)/gs, (_, byte: Bytes) => String.fromCharCode(byte.charCodeAt(0) ^ 0x20));
    return plain === "" ? [] : { text: plain, time: time === undefined ? undefined : Number(time) };
  });
}

export function parseFishHistory(text: Bytes): Entry[] {
  return [...text.matchAll(/^- cmd: ([^\r\n]+)(?:\r?\n +when: (\d+))?/gm)].map(([, command = "", time]) => ({
    text: command.replace(/\\([\\n])/g, (_, letter: Bytes) => (letter === "n" ? "\n" : "\\")),
    time: time === undefined ? undefined : Number(time),
  }));
}
