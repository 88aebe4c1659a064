/* What the addon has to know of the engine's insides. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "addon.h"

#ifndef __SANITIZE_ADDRESS__

#define MEGABYTE ((size_t)1 << 20)
#define HEAP_MEGABYTES 1024

/*
 * The parts of the heap that start-up fills densely, and the part that the heap grows into. Start-up only touches
 * the gaps here and there, and the engine's own switch, which covers them too, adds 10 MB to every shell.
 */
static const struct {
  size_t from, to;
} HUGE_PAGE_MEGABYTES[] = {{2, 6}, {20, 24}, {26, HEAP_MEGABYTES}};

/*
 * Page faults are a third of start-up and of a short script, so the heap gets huge pages where the kernel offers
 * them. The launcher preloads the addon so that the engine reserves its heap through this function. Nothing but
 * speed depends on that.
 */
__attribute__((visibility("default"))) void *mmap(void *hint, size_t size, int access, int flags, int fd, off_t at) {
  char *start = (char *)syscall(SYS_mmap, hint, size, access, flags, fd, at);
  if (start == MAP_FAILED || size != HEAP_MEGABYTES * MEGABYTE || !(flags & MAP_ANONYMOUS)) return start;
  for (size_t i = 0; i < COUNT(HUGE_PAGE_MEGABYTES); i++) {
    size_t from = HUGE_PAGE_MEGABYTES[i].from * MEGABYTE, to = HUGE_PAGE_MEGABYTES[i].to * MEGABYTE;
    madvise(start + from, to - from, MADV_HUGEPAGE);
  }
  return start;
}

#endif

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
