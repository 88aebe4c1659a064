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

#include "../handover.h"
#include "failure.h"
#include "installation.h"
#include "machine.h"
#include "runtime.h"

#define MEGABYTES(count) ((rlim_t)(count) << 20)

/* Enough for the largest environment that exec accepts and a million descriptors; only what is used is paid for. */
#define MEMORY_SIZE MEGABYTES(32)
#define MOST_DESCRIPTORS (1 << 20)
/* Without /proc each number has to be tried, and the limit may be a billion. */
#define MOST_TRIED_DESCRIPTORS (1 << 14)

static char *const ENGINE_SETTINGS[] = {
    /* One thread, which is what makes fork safe. */
    "BUN_JSC_useConcurrentGC=0",
    "BUN_JSC_numberOfGCMarkers=1",
    "BUN_JSC_useWarmUpMarkedBlocks=0",
    "MIMALLOC_SCAVENGER=0",
    /* A full collection comes before much garbage has grown old, so that a long loop stays small. */
    "BUN_JSC_minEdenToOldGenerationRatio=0.8",
    /* Room for deep recursion, a little under the stack limit below. */
    "BUN_JSC_maxPerThreadStackUsage=67108864",
#ifdef INTERPRETED_ENGINE
    /* An engine that was not compiled ahead of time has a JIT, whose threads and memory do not survive a fork. */
    "BUN_JSC_useJIT=0",
#endif
};

/* The addon is preloaded: see engine.c. A sanitized one needs its runtime loaded before all else. */
#define PRELOAD_PREFIX "LD_PRELOAD="
#ifdef SANITIZER_RUNTIME
#define PRELOADED SANITIZER_RUNTIME " $ORIGIN/42sh.node"
#else
#define PRELOADED "$ORIGIN/42sh.node"
#endif

/* In the order of RAISED_LIMITS. */
static const struct {
  rlim_t wanted;
  rlim_t least;
  const char *complaint;
} NEEDS[RAISED_LIMIT_COUNT] = {
    {MEGABYTES(72), 512 << 10, "the hard limit on the stack (ulimit -Hs) is below the 512 KB that the shell needs"},
    {RLIM_INFINITY, 262144 << 10, "the hard limit on data (ulimit -Hd) is below the 262144 KB that the shell needs"},
    {RLIM_INFINITY, 262144 << 10, "the hard limit on memory (ulimit -Hv) is below the 262144 KB that the shell needs"},
    {RLIM_INFINITY, 5, "the hard limit on open files (ulimit -Hn) leaves less than the 2 free that the shell needs"},
};

static void raise_limits(struct rlimit *inherited) {
  rlim_t data = RLIM_INFINITY;
  for (size_t i = 0; i < RAISED_LIMIT_COUNT; i++) {
    SYSTEM(prlimit64, 0, RAISED_LIMITS[i], NULL, &inherited[i]);
    rlim_t hard = inherited[i].rlim_max, wanted = NEEDS[i].wanted;
    if (hard < NEEDS[i].least) FAIL(NEEDS[i].complaint);
    /* The engine fits its reservations to a limit on addresses, but would let the first use up one on data. */
    if (RAISED_LIMITS[i] == RLIMIT_DATA) data = hard;
    if (RAISED_LIMITS[i] == RLIMIT_AS) wanted = data;
    struct rlimit raised = {wanted < hard ? wanted : hard, hard};
    if (raised.rlim_cur != inherited[i].rlim_cur) SYSTEM(prlimit64, 0, RAISED_LIMITS[i], &raised, NULL);
  }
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
  long listing = SYSTEM(openat, AT_FDCWD, "/proc/self/fd", O_RDONLY);
  if (listing < 0) {
    for (int fd = 0; fd < MOST_TRIED_DESCRIPTORS; fd++)
      if (SYSTEM(fcntl, fd, F_GETFD) >= 0) state->descriptors[state->descriptor_count++] = fd;
    return;
  }
  _Alignas(struct dirent64) char buffer[1024];
  for (long size; (size = SYSTEM(getdents64, listing, buffer, sizeof buffer)) > 0;) {
    for (char *entry = buffer; entry < buffer + size; entry += ((struct dirent64 *)entry)->d_reclen) {
      const char *digit = entry + offsetof(struct dirent64, d_name);
      if (*digit == '.') continue;
      int fd = 0;
      while (*digit) fd = fd * 10 + (*digit++ - '0');
      if (state->descriptor_count == MOST_DESCRIPTORS) FAIL(describe(EMFILE));
      if (fd != listing) state->descriptors[state->descriptor_count++] = fd;
    }
  }
  SYSTEM(close, listing);
}

/* The engine fills any gap among the standard descriptors, and opens two more. */
static void check_free_descriptors(const struct handover *state) {
  rlim_t limit = state->limits[RAISED_LIMIT_COUNT - 1].rlim_max, needed = NEEDS[RAISED_LIMIT_COUNT - 1].least;
  for (int i = 0; i < state->descriptor_count; i++)
    needed += state->descriptors[i] > STDERR_FILENO && (rlim_t)state->descriptors[i] < limit;
  if (limit < needed) FAIL(NEEDS[RAISED_LIMIT_COUNT - 1].complaint);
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
static bool is_for_loader(const char *entry) {
  return starts_with(entry, "LD_") && !starts_with(entry, PRELOAD_PREFIX) && !starts_with(entry, "LD_ORIGIN_PATH=");
}

/* Writes our entry at `text`, with the inherited libraries in it, and returns its end. */
static char *preload(char *text, char **inherited) {
  text = copy(text, PRELOAD_PREFIX);
  for (; *inherited; inherited++)
    if (starts_with(*inherited, PRELOAD_PREFIX)) text = copy(copy(text, *inherited + length_of(PRELOAD_PREFIX)), " ");
  return copy(text, PRELOADED) + 1;
}

/* Built in the zeroed memory that follows `state`. */
static char **engine_environment(struct handover *state, char **inherited, const struct installation *files) {
  size_t count = 0;
  while (inherited[count]) count++;
  size_t state_size = sizeof *state + state->descriptor_count * sizeof(int);
  char **entries = (char **)state + state_size / sizeof(char *) + 1, **next = entries;
  char *text = (char *)(entries + COUNT(ENGINE_SETTINGS) + count + 5);

  for (size_t i = 0; i < COUNT(ENGINE_SETTINGS); i++) *next++ = ENGINE_SETTINGS[i];
  *next++ = text;
  text = preload(text, inherited);
  if (!files->has_proc) {
    char *entry = *next++ = text;
    text = copy(copy(text, "LD_ORIGIN_PATH="), files->engine) + 1;
    *last_name(entry) = '\0';
  }
  *next++ = text;
  text = copy(copy(text, LAUNCHER_VARIABLE "="), files->launcher) + 1;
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
  char *default_argv[] = {"42sh", NULL};
  if (!argv[0]) argv = default_argv;
  check_processor();
  check_libc();
  struct installation files;
  find_installation(&files, argv[0], environment);

  struct rlimit limits[RAISED_LIMIT_COUNT];
  raise_limits(limits);
  long memory =
      SYSTEM(mmap, NULL, MEMORY_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1);
  struct handover *state = (struct handover *)check(memory, "mmap");
  for (size_t i = 0; i < RAISED_LIMIT_COUNT; i++) state->limits[i] = limits[i];
  SYSTEM(prctl, PR_GET_NAME, state->name);
  note_signals(state);
  note_descriptors(state);
  check_free_descriptors(state);
  state->folder = leave_nameless_folder();

  long result = SYSTEM(execve, files.engine, argv, engine_environment(state, environment, &files));
  explain_refusal(&files, -result);
}
