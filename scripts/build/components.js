/**
 * What others wrote of the files that ship, as `[name, holder of the copyright, ...SPDX licences]`. Where there is a
 * choice of licence, one is taken. Go through it when the pin of the engine or of resvg moves.
 */

/** Bun ships no notices, so this follows its documentation. The compiler leaves some of these out, but does not say which. */
export const IN_BUN = [
  ["Bun", "Oven and the Bun contributors", "MIT"],
  ["JavaScriptCore, WTF and parts of WebCore", "Apple Inc. and others", "LGPL-2.0-or-later", "BSD-2-Clause"],
  ["BoringSSL", "The BoringSSL Authors, The OpenSSL Project Authors", "Apache-2.0"],
  ["Brotli", "The Brotli Authors", "MIT"],
  ["c-ares", "Massachusetts Institute of Technology, Daniel Stenberg and others", "MIT"],
  ["esbuild, of which parts are ported", "Evan Wallace", "MIT"],
  ["HdrHistogram_c", "Gil Tene, Michael Barker and others", "BSD-2-Clause"],
  ["Highway", "Google LLC", "Apache-2.0"],
  ["ICU", "Unicode, Inc. and others", "Unicode-3.0"],
  ["libarchive", "Tim Kientzle and others", "BSD-2-Clause"],
  ["libbase64", "Alfred Klomp and others", "BSD-2-Clause"],
  ["libdeflate", "Eric Biggers", "MIT"],
  [
    "libjpeg-turbo, based in part on the work of the Independent JPEG Group",
    "its authors",
    "BSD-3-Clause",
    "IJG",
    "Zlib",
  ],
  ["libspng", "its authors", "BSD-2-Clause", "libpng-2.0"],
  [
    "libstdc++ and libgcc, with the GCC Runtime Library Exception",
    "Free Software Foundation, Inc.",
    "GPL-3.0-or-later",
  ],
  ["libwebp", "Google Inc.", "BSD-3-Clause"],
  ["Lightning CSS and Servo, of which parts are ported", "their authors", "MPL-2.0"],
  ["llhttp", "Fedor Indutny", "MIT"],
  ["lol-html", "Cloudflare, Inc.", "BSD-3-Clause"],
  ["ls-hpack, ls-qpack and lsquic", "LiteSpeed Technologies Inc., The Chromium Authors", "MIT", "BSD-3-Clause"],
  ["mimalloc", "Microsoft Corporation, Daan Leijen", "MIT"],
  ["Node.js modules, and packages that stand in for them", "The Node.js contributors and others", "MIT"],
  ["picohttpparser", "Kazuho Oku and others", "MIT"],
  ["The Rust standard library", "The Rust Project Contributors", "MIT"],
  ["simdutf", "The simdutf authors", "Apache-2.0"],
  ["SQLite", "nobody: it is in the public domain", "blessing"],
  ["TigerBeetle's I/O code", "its authors", "Apache-2.0"],
  ["TinyCC", "Fabrice Bellard and others", "LGPL-2.1-or-later"],
  ["uSockets and uWebSockets", "Alex Hultman and others", "Apache-2.0"],
  ["xxHash", "Yann Collet", "BSD-2-Clause"],
  ["zlib-ng", "Jean-loup Gailly, Mark Adler and others", "Zlib"],
  ["Zstandard", "Meta Platforms, Inc. and affiliates", "BSD-3-Clause"],
];

const MIT_CRATES = `arrayvec base64 bitvec bytemuck bytes data-url deflate flate2 fontdb gif hashbrown imagesize
  jpeg-decoder kurbo miniz_oxide pathfinder_content png rctree roxmltree rustybuzz serde_json simplecss smallvec
  svgtypes tinyvec ttf-parser unicode-bidi weezl xmlparser xmlwriter`;

/** The crates are those that its WebAssembly names. */
export const IN_RESVG = [
  ["resvg, usvg and resvg-js", "their authors", "MPL-2.0"],
  ["tiny-skia and tiny-skia-path", "Google Inc., Yevhenii Reizner", "BSD-3-Clause"],
  ["alloc-no-stdlib and brotli-decompressor", "Dropbox, Inc.", "BSD-3-Clause"],
  ["adler32 and slotmap", "their authors", "Zlib"],
  ["unicode-general-category and woff2", "their authors", "Apache-2.0"],
  [MIT_CRATES.split(/\s+/).join(", "), "their authors", "MIT"],
];

/** These bring their own notice, in `LICENSE`. */
export const PACKAGES = {
  "d3-hierarchy": "d3-hierarchy",
  "DejaVu Sans Mono": "dejavu-fonts-ttf",
  "GNU Unifont, by the GNU Unifont Authors": "@fontsource/unifont",
};
