/* What exec would do to the process, for a shell that starts anew without it. */
#include <fcntl.h>
#include <stdlib.h>
#include <sys/auxv.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "addon.h"

#ifndef AT_EXECVE_CHECK
#define AT_EXECVE_CHECK 0x10000
#endif

/* The new shell runs on top of the old one's stack, and keeps its memory. Past these, exec is the cheaper way. */
#define MOST_STACK (256 << 10)
#define MOST_KILOBYTES (48 << 10)

int renewals;
static uintptr_t stack_start;

/* The kernel takes all of these addresses at once, so those that do not change have to be known too. */
static struct prctl_mm_map layout = {.exe_fd = -1};

__attribute__((constructor)) static void note_stack(void) { stack_start = (uintptr_t)__builtin_frame_address(0); }

static ssize_t read_file(const char *path, char *buffer, size_t size) {
  int fd = open(path, O_RDONLY | O_CLOEXEC);
  if (fd < 0) return -1;
  ssize_t length = read(fd, buffer, size - 1);
  int error = errno;
  close(fd);
  buffer[length < 0 ? 0 : length] = '\0';
  errno = error;
  return length;
}

static bool read_layout(void) {
  /* By their numbers in proc(5). */
  __u64 *const fields[] = {
      [26] = &layout.start_code, [27] = &layout.end_code,  [28] = &layout.start_stack, [45] = &layout.start_data,
      [46] = &layout.end_data,   [47] = &layout.start_brk, [48] = &layout.arg_start,   [49] = &layout.arg_end,
      [50] = &layout.env_start,  [51] = &layout.env_end,
  };
  char line[2048];
  char *next = read_file("/proc/self/stat", line, sizeof line) > 0 ? strrchr(line, ')') : NULL;
  for (size_t field = 3; next && field < COUNT(fields); field++)
    if ((next = strchr(next, ' ')) && (next++, fields[field])) *fields[field] = parse_integer(next, NULL, 10);
  return next != NULL;
}

static bool write_layout(void) {
  layout.brk = syscall(SYS_brk, 0);
  return prctl(PR_SET_MM, PR_SET_MM_MAP, &layout, sizeof layout, 0) == 0;
}

/* AppArmor, SELinux and their kin may confine a program from its exec on, and only they know which. */
static bool has_security_label(void) {
  char label[64];
  return read_file("/proc/self/attr/current", label, sizeof label) >= 0 || (errno != EINVAL && errno != ENOENT);
}

static bool system_allows_renewal(void) {
  static enum { UNKNOWN, YES, NO } verdict;
  if (verdict == UNKNOWN)
    verdict = !getauxval(AT_SECURE) && !has_security_label() && read_layout() && write_layout() ? YES : NO;
  return verdict == YES;
}

CALL(canRenew) {
  struct rusage usage;
  return boolean(limits_are_ample() && locales_are_current() && system_allows_renewal() &&
                 stack_start - (uintptr_t)__builtin_frame_address(0) < MOST_STACK &&
                 getrusage(RUSAGE_SELF, &usage) == 0 && usage.ru_maxrss < MOST_KILOBYTES);
}

/* A kernel that does not know the flag refuses it. */
CALL(checkExec) {
  char *path = text_argument(0), *argv[] = {path, NULL};
  return outcome(syscall(SYS_execveat, base_folder, path, argv, argv + 1, AT_EXECVE_CHECK));
}

/* The strings of a list lie one after another, as the kernel wants them. */
static void find_bounds(char **list, __u64 *start, __u64 *end) {
  *start = *end = (uintptr_t)(*list ? *list : (char *)list);
  for (; *list; list++) *end += strlen(*list) + 1;
}

CALL(renew) {
  char **argv = list_argument(1), **entries = list_argument(2), **visible = entries;
  find_bounds(argv, &layout.arg_start, &layout.arg_end);
  find_bounds(entries, &layout.env_start, &layout.env_end);
  write_layout();
  renewals++;
  prctl(PR_SET_NAME, text_argument(0));
  for (environ = entries; *entries; entries++)
    if (!is_for_engine(*entries)) *visible++ = *entries;
  *visible = NULL;
  return NULL;
}

const struct call renewal_calls[] = {ROW(canRenew), ROW(checkExec), ROW(renew), {0}};
