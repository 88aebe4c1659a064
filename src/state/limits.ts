/** Bounds that turn runaway scripts into one message. The manual's page on limits states them. */

/** Functions, `source`, `eval` and traps, counted together. */
export const MAX_CALL_DEPTH = 5000;
export const MAX_STRING_BYTES = 512 * 1024 * 1024;
/** The words of one command, or the elements of one array. */
export const MAX_WORDS = 16_000_000;
/** Variables whose values name other variables, in arithmetic. */
export const MAX_ARITHMETIC_DEPTH = 1024;
/** Subshells that are processes. The kernel's cost of a fork grows with the chain of forks behind it. */
export const MAX_SUBSHELL_DEPTH = 400;
