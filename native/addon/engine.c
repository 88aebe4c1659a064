/* What the addon has to know of the engine's insides. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sysexits.h>
#include <unistd.h>

#include "addon.h"

static bool refused_memory;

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

static void on_fault(int signal, siginfo_t *info, void *context) {
  (void)context;
  if (refused_memory && info->si_code > 0) out_of_memory();
  raise(signal);
}

/* Parts of the engine use the memory that they were refused. A SEGV from any other cause still kills. */
static void expect_fault(void) {
  struct sigaction current, once = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_RESETHAND};
  if (sigaction(SIGSEGV, NULL, &current) == 0 && current.sa_handler == SIG_DFL) sigaction(SIGSEGV, &once, NULL);
}

/*
 * Page faults are a third of start-up and of a short script, so the heap gets huge pages where the kernel offers
 * them. The launcher preloads the addon so that the engine reserves its heap through this function.
 */
__attribute__((visibility("default"))) void *mmap(void *hint, size_t size, int access, int flags, int fd, off_t at) {
  char *start = (char *)syscall(SYS_mmap, hint, size, access, flags, fd, at);
  refused_memory = start == MAP_FAILED && errno == ENOMEM;
  if (refused_memory) expect_fault();
  if (start == MAP_FAILED || size != HEAP_MEGABYTES * MEGABYTE || !(flags & MAP_ANONYMOUS)) return start;
  for (size_t i = 0; i < COUNT(HUGE_PAGE_MEGABYTES); i++) {
    size_t from = HUGE_PAGE_MEGABYTES[i].from * MEGABYTE, to = HUGE_PAGE_MEGABYTES[i].to * MEGABYTE;
    madvise(start + from, to - from, MADV_HUGEPAGE);
  }
  return start;
}

#endif

void out_of_memory(void) {
  end_gathering();
  dprintf(STDERR_FILENO, "42sh: out of memory\n");
  _exit(2);
}

/* The engine gives up through this, after a report about its own source that `silence_engine` drops. */
__attribute__((visibility("default"))) void abort(void) {
  if (refused_memory) out_of_memory();
  end_gathering();
  dprintf(STDERR_FILENO, "42sh: internal error (a bug in 42sh): the engine gave up\n");
  _exit(EX_SOFTWARE);
}

void silence_engine(void) {
  FILE *nowhere = fopencookie(NULL, "w", (cookie_io_functions_t){0});
  if (nowhere) stderr = nowhere;
}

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
