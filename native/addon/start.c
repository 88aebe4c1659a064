/* Undoes what the launcher and the engine did to the process, from the launcher's notes. */
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/auxv.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "addon.h"

/* The engine opens up to three standard descriptors and two of its own, each on the lowest free number. */
#define ENGINE_DESCRIPTORS_AT_MOST 8

static char **process_arguments;

/* The engine's own copy of the arguments has been through a decoder; glibc hands constructors the real ones. */
__attribute__((constructor)) static void note_arguments(int argc, char **argv) {
  (void)argc;
  process_arguments = argv;
}

static bool starts_with(const char *string, const char *prefix) { return strncmp(string, prefix, strlen(prefix)) == 0; }

static const struct handover *decode(const char *letters) {
  size_t size = strlen(letters) / 2;
  unsigned char *state = scratch(size);
  for (size_t i = 0; i < size; i++)
    state[i] = (unsigned char)((letters[2 * i] - 'a') << 4 | (letters[2 * i + 1] - 'a'));
  return (const struct handover *)state;
}

static void restore_descriptors(const struct handover *state) {
  for (int i = 0; i < state->descriptor_count; i++) fcntl(state->descriptors[i], F_SETFD, 0);
  int inherited = 0;
  for (int fd = 0; fd - inherited < ENGINE_DESCRIPTORS_AT_MOST; fd++) {
    if (inherited < state->descriptor_count && state->descriptors[inherited] == fd) inherited++;
    else close(fd);
  }
}

bool is_for_engine(const char *entry) {
  return starts_with(entry, "BUN_") || starts_with(entry, "JSC_") || starts_with(entry, "MIMALLOC_") ||
         starts_with(entry, "NODE_") || starts_with(entry, "WTF_");
}

/*
 * Rewrites the kernel's block of strings, which is what /proc/PID/environ shows, to hold the inherited entries
 * alone. libc gets them too, for such variables as LOCPATH and TZDIR.
 */
static value restore_environment(char **handover) {
  value inherited = new_array();
  char **last = handover;
  while (last[1]) last++;
  char *end = strchr(*last, '\0');
  char *next = environ[0];
  char **visible = environ;
  for (char **entry = handover + 1; *entry; entry++) {
    const char *original = *entry + (**entry == HIDDEN_MARK);
    size_t length = strlen(original);
    memmove(next, original, length + 1);
    append(inherited, bytes(next, length));
    if (!is_for_engine(next) && !getauxval(AT_SECURE)) *visible++ = next;
    next += length + 1;
  }
  *visible = NULL;
  memset(next, 0, end - next);
  return inherited;
}

/* Without /proc, the launcher knew only a roundabout way to itself. */
static value launcher_path(void) {
  const char *given = getenv(LAUNCHER_VARIABLE);
  char *resolved = getenv("LD_ORIGIN_PATH") ? realpath(given, scratch(PATH_MAX)) : NULL;
  return text(resolved ? resolved : given);
}

CALL(start) {
  char **handover = environ;
  while (*handover && !starts_with(*handover, HANDOVER_PREFIX)) handover++;
  if (!*handover || !getenv(LAUNCHER_VARIABLE)) return NULL;
  const struct handover *state = decode(*handover + strlen(HANDOVER_PREFIX));
  if (state->folder >= 0 && fchdir(state->folder) < 0) perror("42sh: cannot return to the working folder");
  silence_engine();
  restore_descriptors(state);
  restore_inherited_limits(state->limits);
  prctl(PR_SET_NAME, state->name);
  restore_inherited_signals(state->ignored_signals, state->blocked_signals);

  value executable = launcher_path(), argv = new_array(), ignored = new_array();
  for (char **argument = process_arguments; *argument; argument++) append(argv, text(*argument));
  for (int signal = 1; signal < SIGNAL_COUNT; signal++)
    if (state->ignored_signals & SIGNAL_BIT(signal)) append(ignored, integer(signal));
  return RECORD({"argv", argv}, {"environment", restore_environment(handover)}, {"executable", executable},
                {"ignoredSignals", ignored});
}

CALL(exit) { _exit(int_argument(0)); }

const struct call start_calls[] = {ROW(start), ROW(exit), {0}};
