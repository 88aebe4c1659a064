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

/* The engine asks for its memory through this, because the launcher preloads the addon. */
__attribute__((visibility("default"))) void *mmap(void *hint, size_t size, int access, int flags, int fd, off_t at) {
  char *start = (char *)syscall(SYS_mmap, hint, size, access, flags, fd, at);
  refused_memory = start == MAP_FAILED && errno == ENOMEM;
  if (refused_memory) expect_fault();
  return start;
}

#endif

/* The collector asks how large the process is, on the lowest free descriptor, where others see it. It can do without.
 */
__attribute__((visibility("default"))) FILE *fopen(const char *path, const char *mode) {
  if (strcmp(path, "/proc/self/statm") != 0) return fopen64(path, mode);
  errno = ENOENT;
  return NULL;
}

void out_of_memory(void) {
  dprintf(STDERR_FILENO, "42sh: out of memory\n");
  _exit(2);
}

/* The engine gives up through this, after a report about its own source that `silence_engine` drops. */
__attribute__((visibility("default"))) void abort(void) {
  if (refused_memory) out_of_memory();

  dprintf(STDERR_FILENO, "42sh: internal error (a bug in 42sh): the engine gave up\n");
  _exit(EX_SOFTWARE);
}

/* At the limit on addresses the engine says so in its own terms, and exits. */
static ssize_t overhear(void *cookie, const char *words, size_t length) {
  (void)cookie;
  if (memmem(words, length, "ulimit -v", strlen("ulimit -v"))) out_of_memory();
  return length;
}

void silence_engine(void) {
  FILE *nowhere = fopencookie(NULL, "w", (cookie_io_functions_t){.write = overhear});
  if (nowhere && setvbuf(nowhere, NULL, _IONBF, 0) == 0) stderr = nowhere;
}

/*
 * Under a limit on addresses, the engine keeps a part of its heap out of forked children, which then crash. It is
 * reserved at start-up, so it is enough to clear the mark once, everywhere. madvise passes over the gaps but stops at
 * the kernel's own pages just below the vDSO, hence the second call.
 */
void make_engine_forkable(void) {
  static bool done;
  if (done) return;
  done = true;
  uintptr_t stack = (uintptr_t)__builtin_frame_address(0), vdso = getauxval(AT_SYSINFO_EHDR);
  madvise(NULL, stack, MADV_DOFORK);
  if (vdso < stack) madvise((void *)vdso, stack - vdso, MADV_DOFORK);
}

/* The engine's heap of objects, which it fills from one end. */
#define OBJECT_HEAP_SIZE ((size_t)32 << 30)

/* The engine refuses huge pages for its objects, but one costs no more than 50 of the 512 faults that it saves. */
__attribute__((visibility("default"))) int madvise(void *start, size_t size, int advice) {
  bool is_heap = advice == MADV_NOHUGEPAGE && size == OBJECT_HEAP_SIZE;
  return syscall(SYS_madvise, start, size, is_heap ? MADV_HUGEPAGE : advice);
}
