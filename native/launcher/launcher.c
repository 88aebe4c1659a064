/*
 * The launcher: notes all that the engine would disturb, makes the process fit for the engine, and execs it.
 * The addon's start() puts everything back.
 */
#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdbool.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/uio.h>

#include "../handover.h"
#include "runtime.h"

#define MEGABYTES(count) ((rlim_t)(count) << 20)
#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Enough for the largest environment that exec accepts and a million descriptors; only what is used is paid for. */
#define MEMORY_SIZE MEGABYTES(32)
#define MOST_DESCRIPTORS (1 << 20)

static const char ENGINE_FROM_PREFIX[] = "/lib/42sh";

static char *const ENGINE_SETTINGS[] = {
    /* One thread, which is what makes fork safe. */
    "BUN_JSC_useConcurrentJIT=0",
    "BUN_JSC_useConcurrentGC=0",
    "BUN_JSC_numberOfGCMarkers=1",
    "BUN_JSC_useWarmUpMarkedBlocks=0",
    "MIMALLOC_SCAVENGER=0",
    /* On one thread the shell waits for every compilation, so code must be far hotter than usual to repay it. */
    "BUN_JSC_thresholdForJITAfterWarmUp=4000",
    "BUN_JSC_thresholdForJITSoon=1000",
    "BUN_JSC_thresholdForOptimizeAfterWarmUp=40000",
    "BUN_JSC_thresholdForOptimizeAfterLongWarmUp=40000",
    "BUN_JSC_thresholdForOptimizeSoon=40000",
    "BUN_JSC_maximumExecutionCountsBetweenCheckpointsForBaseline=30000",
    "BUN_JSC_thresholdForFTLOptimizeAfterWarmUp=8000000",
    "BUN_JSC_thresholdForFTLOptimizeSoon=8000000",
    /* Room for deep recursion, a little under the stack limit below. */
    "BUN_JSC_maxPerThreadStackUsage=67108864",
#ifdef SANITIZER_RUNTIME
    /* A sanitized addon needs its runtime loaded before all else. */
    "LD_PRELOAD=" SANITIZER_RUNTIME,
#else
    /* See mmap and abort in the addon. */
    "LD_PRELOAD=$ORIGIN/42sh.node",
#endif
};

/* Left alone, the engine reserves 6 GB of addresses, or under a limit all that it can get, and leaves its heap none. */
static char *const FRUGAL_SETTINGS[] = {
    "BUN_JSC_jitMemoryReservationSize=33554432",
    "BUN_JSC_structureHeapSizeInKB=65536",
    "MIMALLOC_ARENA_RESERVE=32768",
};

/* In the order of RAISED_LIMITS. */
static const struct {
  rlim_t wanted;
  rlim_t least;
  const char *complaint;
} NEEDS[RAISED_LIMIT_COUNT] = {
    {MEGABYTES(72), 512 << 10, "the hard limit on the stack (ulimit -Hs) is below the 512 KB that the shell needs"},
    {RLIM_INFINITY, 500000 << 10, "the hard limit on memory (ulimit -Hv) is below the 500000 KB that the shell needs"},
    {RLIM_INFINITY, 300000 << 10, "the hard limit on data (ulimit -Hd) is below the 300000 KB that the shell needs"},
    {RLIM_INFINITY, 8, "the hard limit on open files (ulimit -Hn) is below the 8 that the shell needs"},
};

static _Noreturn void fail(const char *what, const char *why) {
  const char *parts[] = {"42sh: cannot start: ", what, *why ? ": " : "", why, "\n"};
  struct iovec line[COUNT(parts)];
  for (size_t i = 0; i < COUNT(parts); i++) line[i] = (struct iovec){(void *)parts[i], length_of(parts[i])};
  SYSTEM(writev, STDERR_FILENO, line, COUNT(parts));
  for (;;) SYSTEM(exit_group, 126);
}

static const char *describe(long error) {
  if (error == ENOENT) return "No such file or directory";
  if (error == EACCES) return "Permission denied";
  if (error == E2BIG) return "Argument list too long";
  if (error == ENOMEM) return "Cannot allocate memory";
  if (error == EMFILE) return "Too many open files";
  return "Refused by the system";
}

static long check(long result, const char *what) {
  if (result < 0) fail(what, describe(-result));
  return result;
}

/* The launcher is PREFIX/bin/42sh, wherever the links to it are. */
static void find_engine(char *path) {
  char *end = path + check(SYSTEM(readlinkat, AT_FDCWD, "/proc/self/exe", path, PATH_MAX), "/proc/self/exe");
  for (int slashes = 0; slashes < 2 && end > path;) slashes += *--end == '/';
  copy(end, ENGINE_FROM_PREFIX);
}

/* Returns whether memory is still limited. */
static bool raise_limits(struct rlimit *inherited) {
  bool limited = false;
  for (size_t i = 0; i < RAISED_LIMIT_COUNT; i++) {
    SYSTEM(prlimit64, 0, RAISED_LIMITS[i], NULL, &inherited[i]);
    rlim_t hard = inherited[i].rlim_max;
    if (hard < NEEDS[i].least) fail(NEEDS[i].complaint, "");
    struct rlimit raised = {NEEDS[i].wanted < hard ? NEEDS[i].wanted : hard, hard};
    if (raised.rlim_cur != inherited[i].rlim_cur) SYSTEM(prlimit64, 0, RAISED_LIMITS[i], &raised, NULL);
    limited |= (RAISED_LIMITS[i] == RLIMIT_AS || RAISED_LIMITS[i] == RLIMIT_DATA) && hard != RLIM_INFINITY;
  }
  return limited;
}

/* Signals stay blocked while the engine starts, so that none meets the engine's handlers. */
static void note_signals(struct handover *state) {
  uint64_t all = UINT64_MAX;
  SYSTEM(rt_sigprocmask, SIG_SETMASK, &all, &state->blocked_signals, sizeof all);
  for (int signal = 1; signal < SIGNAL_COUNT; signal++) {
    /* The kernel's struct sigaction: four words, of which the first is the handler. */
    sighandler_t action[4];
    if (SYSTEM(rt_sigaction, signal, NULL, action, sizeof all) == 0 && action[0] == SIG_IGN)
      state->ignored_signals |= SIGNAL_BIT(signal);
  }
}

static void note_descriptors(struct handover *state) {
  long listing = check(SYSTEM(openat, AT_FDCWD, "/proc/self/fd", O_RDONLY), "/proc/self/fd");
  _Alignas(struct dirent64) char buffer[1024];
  for (long size; (size = SYSTEM(getdents64, listing, buffer, sizeof buffer)) > 0;) {
    for (char *entry = buffer; entry < buffer + size; entry += ((struct dirent64 *)entry)->d_reclen) {
      const char *digit = entry + offsetof(struct dirent64, d_name);
      if (*digit == '.') continue;
      int fd = 0;
      while (*digit) fd = fd * 10 + (*digit++ - '0');
      if (state->descriptor_count == MOST_DESCRIPTORS) fail(describe(EMFILE), "");
      if (fd != listing) state->descriptors[state->descriptor_count++] = fd;
    }
  }
  SYSTEM(close, listing);
}

/* The engine refuses to start in a folder that has no usable name. Returns the way back, or a negative number. */
static int leave_nameless_folder(void) {
  char path[PATH_MAX];
  if (SYSTEM(getcwd, path, sizeof path) > 0 && path[0] == '/') return -1;
  int folder = (int)SYSTEM(openat, AT_FDCWD, ".", O_PATH);
  check(SYSTEM(chdir, "/"), "/");
  return folder;
}

/* Writes the handover entry at `text`, and returns its end. */
static char *encode(char *text, const unsigned char *state, size_t size) {
  text = copy(text, HANDOVER_PREFIX);
  for (size_t i = 0; i < size; i++) {
    *text++ = (char)('a' + (state[i] >> 4));
    *text++ = (char)('a' + (state[i] & 15));
  }
  return text + 1;
}

/* The dynamic loader's variables apply to the shell as to any program; the loader ignores them if set-uid. */
static bool is_for_loader(const char *entry) { return entry[0] == 'L' && entry[1] == 'D' && entry[2] == '_'; }

/* Built in the zeroed memory that follows `state`. */
static char **engine_environment(struct handover *state, char **inherited, bool frugal) {
  size_t count = 0;
  while (inherited[count]) count++;
  size_t state_size = sizeof *state + state->descriptor_count * sizeof(int);
  char **entries = (char **)state + state_size / sizeof(char *) + 1, **next = entries;
  char *text = (char *)(entries + COUNT(ENGINE_SETTINGS) + COUNT(FRUGAL_SETTINGS) + count + 2);
  for (size_t i = 0; i < COUNT(ENGINE_SETTINGS); i++) *next++ = ENGINE_SETTINGS[i];
  for (size_t i = 0; frugal && i < COUNT(FRUGAL_SETTINGS); i++) *next++ = FRUGAL_SETTINGS[i];
  *next++ = text;
  text = encode(text, (const unsigned char *)state, state_size);
  for (size_t i = 0; i < count; i++) {
    *next++ = text;
    if (!is_for_loader(inherited[i])) *text++ = HIDDEN_MARK;
    text = copy(text, inherited[i]) + 1;
  }
  return entries;
}

static _Noreturn void launch(char **argv, char **environment) {
  char engine[PATH_MAX + sizeof ENGINE_FROM_PREFIX];
  find_engine(engine);
  struct rlimit limits[RAISED_LIMIT_COUNT];
  bool frugal = raise_limits(limits);
  long memory =
      SYSTEM(mmap, NULL, MEMORY_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1);
  struct handover *state = (struct handover *)check(memory, "mmap");
  for (size_t i = 0; i < RAISED_LIMIT_COUNT; i++) state->limits[i] = limits[i];
  SYSTEM(prctl, PR_GET_NAME, state->name);
  note_signals(state);
  note_descriptors(state);
  state->folder = leave_nameless_folder();
  char *default_argv[] = {"42sh", NULL};
  long result = SYSTEM(execve, engine, argv[0] ? argv : default_argv, engine_environment(state, environment, frugal));
  fail(engine, describe(-result));
}
