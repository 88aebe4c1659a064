/** The package's face for Node programs. The parser is plain JavaScript; only running a script starts the shell. */
export { ParseError } from "../syntax/errors.ts";
export type * from "../syntax/tree.ts";
export { children, walk } from "../syntax/walk.ts";
export { Result, ShellError, type Cancellation, type Place } from "./result.ts";
export { openShell, sh } from "./shells.ts";
export { parse, print, type ParseOptions } from "./tree.ts";
export type { Call, Input, OpenShell, Options, Pipeline, Scalar, SyncTag, Tag, Value } from "./types.ts";
