/*
 * The launcher: notes all that the engine would disturb, makes the process fit for the engine, and execs it.
 * The addon's start() puts everything back.
 */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#include "handover.h"

#define MEGABYTES(count) ((rlim_t)(count) << 20)
#define COUNT(array) (sizeof(array) / sizeof *(array))

static const char ENGINE_FROM_PREFIX[] = "/lib/42sh";

static char *const ENGINE_SETTINGS[] = {
    /* One thread, which is what makes fork safe. */
    "BUN_JSC_useConcurrentJIT=0",
    "BUN_JSC_useConcurrentGC=0",
    "BUN_JSC_numberOfGCMarkers=1",
    "BUN_JSC_useWarmUpMarkedBlocks=0",
    "MIMALLOC_SCAVENGER=0",
    /* Room for deep recursion, a little under the stack limit below. */
    "BUN_JSC_maxPerThreadStackUsage=67108864",
};

/* In the order of RAISED_LIMITS. */
static const struct {
  rlim_t wanted;
  rlim_t least;
  const char *complaint;
} NEEDS[RAISED_LIMIT_COUNT] = {
    {MEGABYTES(72), MEGABYTES(1), "the hard limit on the stack (ulimit -Hs) is below the 1024 KB that the shell needs"},
    {RLIM_INFINITY, MEGABYTES(3000), "the hard limit on memory (ulimit -Hv) is below the 3 GB that the shell reserves"},
    {RLIM_INFINITY, MEGABYTES(3000), "the hard limit on data (ulimit -Hd) is below the 3 GB that the shell reserves"},
    {RLIM_INFINITY, 8, "the hard limit on open files (ulimit -Hn) is below the 8 that the shell needs"},
};

static _Noreturn void fail(const char *what, const char *detail) {
  const char *parts[] = {"42sh: cannot start: ", what, *detail ? ": " : "", detail, "\n"};
  struct iovec line[COUNT(parts)];
  for (size_t i = 0; i < COUNT(parts); i++) line[i] = (struct iovec){(void *)parts[i], strlen(parts[i])};
  while (writev(STDERR_FILENO, line, COUNT(parts)) < 0 && errno == EINTR) continue;
  _exit(126);
}

static void *resize(void *memory, size_t size) {
  memory = realloc(memory, size);
  if (!memory) fail(strerror(errno), "");
  return memory;
}

/* The launcher is PREFIX/bin/42sh, wherever the links to it are. */
static const char *find_engine(void) {
  static char path[PATH_MAX + sizeof ENGINE_FROM_PREFIX];
  if (readlink("/proc/self/exe", path, PATH_MAX) < 0) fail("/proc/self/exe", strerror(errno));
  for (int level = 0; level < 2; level++) {
    char *slash = strrchr(path, '/');
    if (slash) *slash = '\0';
  }
  return strcat(path, ENGINE_FROM_PREFIX);
}

/* Signals stay blocked while the engine starts, so that none meets the engine's handlers. */
static void note_signals(struct handover *state) {
  uint64_t all = UINT64_MAX;
  syscall(SYS_rt_sigprocmask, SIG_SETMASK, &all, &state->blocked_signals, sizeof all);
  for (int signal = 1; signal < SIGNAL_COUNT; signal++) {
    struct sigaction action;
    if (sigaction(signal, NULL, &action) == 0 && action.sa_handler == SIG_IGN)
      state->ignored_signals |= SIGNAL_BIT(signal);
  }
}

static void raise_limits(struct handover *state) {
  for (size_t i = 0; i < RAISED_LIMIT_COUNT; i++) {
    getrlimit(RAISED_LIMITS[i], &state->limits[i]);
    struct rlimit limit = state->limits[i];
    if (limit.rlim_max < NEEDS[i].least) fail(NEEDS[i].complaint, "");
    limit.rlim_cur = NEEDS[i].wanted < limit.rlim_max ? NEEDS[i].wanted : limit.rlim_max;
    if (limit.rlim_cur != state->limits[i].rlim_cur) setrlimit(RAISED_LIMITS[i], &limit);
  }
}

static struct handover *note_descriptors(struct handover *state) {
  DIR *listing = opendir("/proc/self/fd");
  if (!listing) fail("/proc/self/fd", strerror(errno));
  for (struct dirent *entry; (entry = readdir(listing));) {
    int fd = atoi(entry->d_name);
    if (entry->d_name[0] == '.' || fd == dirfd(listing)) continue;
    state = resize(state, sizeof *state + (state->descriptor_count + 1) * sizeof fd);
    state->descriptors[state->descriptor_count++] = fd;
  }
  closedir(listing);
  return state;
}

/* The engine refuses to start in a folder that has no usable name. Returns the way back, or -1. */
static int leave_nameless_folder(void) {
  char path[PATH_MAX];
  if (getcwd(path, sizeof path)) return -1;
  int folder = open(".", O_PATH);
  if (chdir("/") < 0) fail("/", strerror(errno));
  return folder;
}

static char *encode(const struct handover *state) {
  const unsigned char *bytes = (const unsigned char *)state;
  size_t size = sizeof *state + state->descriptor_count * sizeof(int);
  char *entry = resize(NULL, sizeof HANDOVER_PREFIX + 2 * size);
  char *end = stpcpy(entry, HANDOVER_PREFIX);
  for (size_t i = 0; i < size; i++) {
    *end++ = (char)('a' + (bytes[i] >> 4));
    *end++ = (char)('a' + (bytes[i] & 15));
  }
  *end = '\0';
  return entry;
}

/* The dynamic loader's variables apply to the shell as to any program; the loader ignores them if set-uid. */
static char *hide(char *entry) {
  if (strncmp(entry, "LD_", 3) == 0) return entry;
  char *hidden = resize(NULL, strlen(entry) + 2);
  hidden[0] = HIDDEN_MARK;
  strcpy(hidden + 1, entry);
  return hidden;
}

static char **engine_environment(const struct handover *state) {
  size_t inherited = 0;
  while (environ[inherited]) inherited++;
  char **entries = resize(NULL, (COUNT(ENGINE_SETTINGS) + inherited + 2) * sizeof *entries);
  char **next = mempcpy(entries, ENGINE_SETTINGS, sizeof ENGINE_SETTINGS);
  *next++ = encode(state);
  for (size_t i = 0; i < inherited; i++) *next++ = hide(environ[i]);
  *next = NULL;
  return entries;
}

int main(int argc, char **argv) {
  const char *engine = find_engine();
  struct handover *state = memset(resize(NULL, sizeof *state), 0, sizeof *state);
  note_signals(state);
  raise_limits(state);
  prctl(PR_GET_NAME, state->name);
  state = note_descriptors(state);
  state->folder = leave_nameless_folder();
  execve(engine, argc > 0 ? argv : (char *[]){"42sh", NULL}, engine_environment(state));
  fail(engine, strerror(errno));
}
