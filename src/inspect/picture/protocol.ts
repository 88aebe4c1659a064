/** What the shell and the drawing helper agree on. */

/** The argument that makes the engine the helper. The format follows it. */
export const DRAW = "draw";

export const FORMATS = ["png", "svg", "dot", "json"];

/** The helper's status when its output is a reason in words rather than a picture. */
export const REFUSED = 3;
