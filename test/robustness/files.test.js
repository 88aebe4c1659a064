/** Scripts as people save them. */
import { cases } from "../support/shell.js";

const SCRIPT = "v=caf\u00e9\nif true; then\n  echo $v \\\n    end\nfi\n/bin/cat <<END\nline $v\nEND\necho last\n";
const OUTPUT = "caf\u00e9 end\nline caf\u00e9\nlast\n";
const crlf = SCRIPT.replaceAll("\n", "\r\n");
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

const FORMS = {
  CRLF: crlf,
  "a byte-order mark": `\ufeff${SCRIPT}`,
  "a mark and CRLF": `\ufeff${crlf}`,
  "UTF-16LE with CRLF": utf16(crlf),
  "UTF-16BE": utf16(SCRIPT).swap16(),
  "no final newline": SCRIPT.trimEnd(),
  "CRLF and no final newline": crlf.trimEnd(),
  "CR line ends": `# a comment\n${SCRIPT}`.trimEnd().replaceAll("\n", "\r"),
  "blank lines in front": `\n\n${crlf}`,
};

for (const [form, text] of Object.entries(FORMS)) {
  cases(
    `a file with ${form}`,
    [
      ...["42sh", "ush", "ish", "shellby"].map((name) => [
        `is a script for ${name}`,
        text,
        OUTPUT,
        { name, via: "file" },
      ]),
      ["is standard input", text, OUTPUT, { via: "stdin" }],
      ["is sourced", ". ./lib", OUTPUT, { files: { lib: text } }],
      ["is run without #!", "chmod +x lib; ./lib", OUTPUT, { files: { lib: text } }],
      ["is a start-up file", ":", OUTPUT, { name: "ush", files: { ".ushrc": text } }],
    ],
    { stderr: "", bash: false },
  );
}

cases("bytes that are data", [
  ["Latin-1", Buffer.from("echo caf\xe9\r\n", "latin1"), "caf\xe9\n", { via: "file", encoding: "latin1", bash: false }],
  ["a CR in a file of LF lines", ":\necho 'a\r'\necho b\r\n", "a\r\nb\r\n", { via: "file" }],
  [
    "a payload after exit",
    Buffer.from('tail -c 4 "$0"; exit\n\0\xff\r\n(', "latin1"),
    "\xff\r\n(",
    { via: "file", encoding: "latin1" },
  ],
  ["CRLF, for a stand-in for bash", "echo a\r\n", "a\r\n", { via: "file", name: "bash" }],
]);

cases(
  "what cannot be run",
  [
    ["a binary file", "42sh /bin/true", "", { status: 126, stderr: /cannot execute binary file/ }],
    ["a folder", "42sh /", "", { status: 126, stderr: /Is a directory/ }],
    ["a #! line that ends in CR", "printf '#!/bin/sh\\r\\n' >s; chmod +x s; ./s", "", { stderr: /carriage return/ }],
    ["a missing interpreter", "echo '#!/no/such' >s; chmod +x s; ./s", "", { stderr: /\/no\/such was not found/ }],
  ],
  { status: 127, bash: false },
);
