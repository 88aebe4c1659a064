/** Bounds that turn runaway scripts into one message. The manual's page on limits states them. */

/** Functions, `source`, `eval`, `command` and traps, counted together. */
export const MAX_CALL_DEPTH = 5000;
export const MAX_STRING_BYTES = 512 * 1024 * 1024;
/** The words of one command, or the elements of one array. */
export const MAX_WORDS = 16_000_000;
/** Nested arithmetic, and text that is expanded again: values in arithmetic, subscripts, prompts and word lists. */
export const MAX_EXPANSION_DEPTH = 1024;
/** Subshells that are processes. The kernel's cost of a fork grows with the chain of forks behind it. */
export const MAX_SUBSHELL_DEPTH = 400;
