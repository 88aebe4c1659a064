/** Why `set -e` has ended the shell. There is no message, so what the command was given is all that can be looked at. */
import { expandLeadingTilde } from "../../expand/tilde.ts";
import { fileType } from "../../os/files.ts";
import { FAILURE } from "../../state/flow.ts";
import { brokenContinuation, pastedHint, unquoted } from "./pasted.ts";
import { splitValue, splitWord, variablesIn, type Rule } from "./slip.ts";

export const ERREXIT: readonly Rule[] = [
  ({ text }) => /(^|\s)\xe2\x80[\x93\x94]\w|\xe2\x80[\x9c\x9d]|\xc2\xa0/.test(unquoted(text)) && pastedHint(text),
  ({ text }) => brokenContinuation(text),
  ({ shell, words }) => {
    const word = words.find(
      (text) => /^["']~\//.test(text) && fileType(expandLeadingTilde(shell, text.slice(1, -1))) !== 0,
    );
    return word && `a tilde in quotes is not expanded; write "$HOME${word.slice(2, -1)}"`;
  },
  ({ shell, words }) => {
    const word = splitWord(shell, words);
    return word && variablesIn(shell, word).some(({ value = "" }) => fileType(value) !== 0) && splitValue(word);
  },
  ({ shell, text }) => {
    const name = /^(?:\(\( *|let "?)(\w+)\+\+(?: *\)\)|"?)$/.exec(text)?.[1];
    const fromZero = name && shell.state.variables.get(name) === "1";
    return (
      fromZero && `${name}++ gives the old value, and a sum of 0 counts as failure; write: ${name}=$((${name} + 1))`
    );
  },
  ({ status, words, text }) =>
    status === FAILURE &&
    words[0] === "grep" &&
    !words.includes("-q") &&
    `grep fails when it finds nothing; if that is no error, write: ${text} || true`,
  ({ status, words, text }) =>
    status === FAILURE &&
    words[0] === "read" &&
    /\s-r?d ?(''|"")/.test(text) &&
    "read fails at the end of its input, though it has read it; add || true",
];
