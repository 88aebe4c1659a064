/** Shell text that several groups of rows share. */

/** Runs `body` $1 times, in a form that every shell knows. */
export const loop = (body) => `i=0; while [ $i -lt $1 ]; do ${body}; i=$((i + 1)); done`;
