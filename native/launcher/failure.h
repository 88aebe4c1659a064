/* How the launcher gives up: one line, and the status of a command that cannot be run. */
#ifndef FAILURE_H
#define FAILURE_H

#include <sys/uio.h>

#include "runtime.h"

#define MOST_PARTS 12

/* Takes the parts of the message. */
#define FAIL(...) fail((const char *[]){"42sh: cannot start: ", __VA_ARGS__, "\n", NULL})

static _Noreturn void fail(const char **parts) {
  struct iovec line[MOST_PARTS];
  size_t count = 0;
  for (; count < MOST_PARTS && parts[count]; count++)
    line[count] = (struct iovec){(void *)parts[count], length_of(parts[count])};
  SYSTEM(writev, STDERR_FILENO, line, count);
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
  if (result < 0) FAIL(what, ": ", describe(-result));
  return result;
}

#endif
