/* What the addon has to know of the engine's insides. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "addon.h"

/*
 * The engine keeps the region of its compiled code out of forked children, which then crash. It is the one
 * mapping that is both writable and executable, and is reserved whole at start-up, so once is enough.
 */
bool make_engine_forkable(void) {
  static bool done;
  if (done) return true;
  FILE *maps = fopen("/proc/self/maps", "re");
  if (!maps) return false;
  char *line = NULL;
  for (size_t capacity = 0; getline(&line, &capacity, maps) > 0;) {
    char *rest;
    uintptr_t start = strtoull(line, &rest, 16);
    uintptr_t end = strtoull(rest + 1, &rest, 16);
    if (strncmp(rest, " rwx", 4) == 0) madvise((void *)start, end - start, MADV_DOFORK);
  }
  free(line);
  fclose(maps);
  return done = true;
}
