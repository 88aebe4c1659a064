/** WebAssembly that is imported as a file is compiled with the engine. The import gives its path there. */
declare module "*.wasm" {
  const path: string;
  export default path;
}
