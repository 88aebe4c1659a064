/*
 * What the launcher tells the addon across exec. The engine's environment is, in order: the engine's settings,
 * the launcher's path, the handover entry, and the inherited entries, each hidden from the engine behind HIDDEN_MARK.
 *
 * For a moment, an upgrade can put one release's launcher before another's addon. So none of this may change;
 * what is new goes into an entry of its own.
 */
#ifndef HANDOVER_H
#define HANDOVER_H

#include <stdint.h>
#include <sys/resource.h>

/* Its value is a struct handover and then its descriptors, each byte as two letters from 'a' to 'p'. */
#define HANDOVER_PREFIX "SH42_HANDOVER="
#define LAUNCHER_VARIABLE "SH42_LAUNCHER"
#define HIDDEN_MARK '+'

#define SIGNAL_COUNT 65
#define SIGNAL_BIT(signal) (UINT64_C(1) << ((signal)-1))

/* The limits that the engine needs raised. */
static const int RAISED_LIMITS[] = {RLIMIT_STACK, RLIMIT_DATA, RLIMIT_AS, RLIMIT_NOFILE};
#define RAISED_LIMIT_COUNT (sizeof RAISED_LIMITS / sizeof *RAISED_LIMITS)

struct handover {
  uint64_t ignored_signals;
  uint64_t blocked_signals;
  struct rlimit limits[RAISED_LIMIT_COUNT];
  /* What `ps` calls the process. */
  char name[16];
  /* The working folder, if the launcher had to leave it; otherwise negative. */
  int folder;
  int descriptor_count;
  int descriptors[];
};

#endif
