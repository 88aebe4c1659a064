/** A small library packaged with autoconf, automake and libtool. Generating it is slow, so it is kept in build/. */
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, runTool, step } from "../../scripts/build/steps.js";

export const AUTOTOOLS = ["autoreconf", "automake", "libtoolize", "make"];

const FILES = {
  "configure.ac": `AC_INIT([greeter], [1.0])
AC_CONFIG_HEADERS([config.h])
AC_CONFIG_MACRO_DIRS([m4])
AM_INIT_AUTOMAKE([foreign])
AC_PROG_CC
AM_PROG_AR
LT_INIT
AC_CHECK_HEADERS([fcntl.h sys/wait.h no_such_header.h])
AC_CHECK_FUNCS([fork strndup no_such_function])
AC_CHECK_SIZEOF([long])
AC_SEARCH_LIBS([cos], [m])
AC_C_BIGENDIAN
AC_ARG_WITH([greeting], [AS_HELP_STRING([--with-greeting=TEXT], [what to say])], [], [with_greeting=hello])
AC_DEFINE_UNQUOTED([GREETING], ["$with_greeting"], [What to say.])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT
`,
  "Makefile.am": `lib_LTLIBRARIES = libgreeter.la
libgreeter_la_SOURCES = greeter.c
check_PROGRAMS = greets
greets_LDADD = libgreeter.la
TESTS = greets
`,
  "greeter.c": `#include <config.h>
const char *greeting(void) { return GREETING; }
`,
  "greets.c": `#include <config.h>
#include <string.h>
const char *greeting(void);
int main(void) { return strcmp(greeting(), GREETING) != 0; }
`,
};

/** Puts the package, ready for `./configure`, into `folder`. */
export async function unpackAutoconfPackage(folder) {
  const source = join(ROOT, "build/autoconf");
  await step({ output: "build/autoconf/configure", inputs: [], settings: FILES }, async () => {
    rmSync(source, { recursive: true });
    mkdirSync(join(source, "m4"), { recursive: true });
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(source, name), text);
    await runTool("autoreconf", ["--install", source]);
  });
  // With new dates, make would generate everything again.
  cpSync(source, folder, { recursive: true, preserveTimestamps: true });
}
