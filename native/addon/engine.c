/* What the addon has to know of the engine's insides. */
#include <sys/auxv.h>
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
 * The engine keeps some regions, such as that of its compiled code, out of forked children, which then crash. All
 * are reserved at start-up, so it is enough to clear the mark once, everywhere. madvise passes over the gaps but
 * stops at the kernel's own pages just below the vDSO, hence the second call.
 */
void make_engine_forkable(void) {
  static bool done;
  if (done) return;
  done = true;
  uintptr_t stack = (uintptr_t)__builtin_frame_address(0), vdso = getauxval(AT_SYSINFO_EHDR);
  madvise(NULL, stack, MADV_DOFORK);
  if (vdso < stack) madvise((void *)vdso, stack - vdso, MADV_DOFORK);
}
