/* Refuses a machine that is too old, on which the engine would die of a signal or of the loader's jargon. */
#ifndef MACHINE_H
#define MACHINE_H

#include <fcntl.h>
#include <limits.h>

#include "failure.h"

#define OLDEST_GLIBC_MINOR 17
#define NEEDS_GLIBC "the shell needs glibc 2.17 or later"

#ifdef __x86_64__

#include <cpuid.h>

#define LOADER "/lib64/ld-linux-x86-64.so.2"

static void check_processor(void) {
  static const struct {
    unsigned bit;
    const char *name;
  } FEATURES[] = {{bit_SSE4_2, "SSE4.2"}, {bit_POPCNT, "POPCNT"}, {bit_SSE4_1, "SSE4.1"},
                  {bit_SSSE3, "SSSE3"},   {bit_SSE3, "SSE3"},     {bit_CMPXCHG16B, "CMPXCHG16B"}};
  unsigned a, b, present, d;
  __cpuid(1, a, b, present, d);
  for (size_t i = 0; i < COUNT(FEATURES); i++) {
    if (!(present & FEATURES[i].bit))
      FAIL("this processor lacks ", FEATURES[i].name,
           ". The shell needs x86-64-v2, as in Intel's Nehalem, AMD's Bulldozer and all since. In a virtual machine, "
           "choose a newer model of processor.");
  }
}

#else

#define LOADER "/lib/ld-linux-aarch64.so.1"

/* The engine runs on the first cores of the architecture. */
static void check_processor(void) {}

#endif

/* Up to 2.33 the loader is a link to a name with the version in it, such as ld-2.12.so. */
static void check_libc(void) {
  char target[PATH_MAX];
  long length = SYSTEM(readlinkat, AT_FDCWD, LOADER, target, sizeof target - 1);
  if (length < 0) return;
  target[length] = '\0';
  char *name = last_name(target);
  if (!starts_with(name, "ld-2.")) return;
  int minor = 0;
  char *digit = name + length_of("ld-2.");
  while (*digit >= '0' && *digit <= '9' && minor < OLDEST_GLIBC_MINOR) minor = minor * 10 + (*digit++ - '0');
  *digit = '\0';
  if (minor < OLDEST_GLIBC_MINOR) FAIL(NEEDS_GLIBC ", and this system has ", name + length_of("ld-"), ".");
}

#endif
