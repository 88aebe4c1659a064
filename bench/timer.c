/*
 * timer [--as-every-shell PATH] PROGRAM [ARGUMENT...]: runs a program, and writes to descriptor 3 its milliseconds, its
 * peak kilobytes and its wait status. Node cannot do this: its own cost in starting a child is larger than a shell's
 * start-up. With the option, /bin/sh and /bin/bash are links to PATH, in a mount namespace that only this run sees.
 */
#include <fcntl.h>
#include <linux/mount.h>
#include <sched.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define REPORT 3
#define UNABLE 77

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static bool write_setting(const char *path, const char *format, unsigned id) {
  int fd = open(path, O_WRONLY);
  return fd >= 0 && dprintf(fd, format, id, id) > 0 && close(fd) == 0;
}

/* A link is mounted, and not the program, since a program finds its own files by where it really is. */
static bool cover(const char *name, const char *link) {
  int tree = syscall(SYS_open_tree, AT_FDCWD, link, OPEN_TREE_CLONE | OPEN_TREE_CLOEXEC | AT_SYMLINK_NOFOLLOW);
  return tree >= 0 && syscall(SYS_move_mount, tree, "", AT_FDCWD, name, MOVE_MOUNT_F_EMPTY_PATH) == 0;
}

static bool become_every_shell(const char *path) {
  static const char *const NAMES[] = {"/bin/sh", "/bin/bash", "/usr/bin/sh", "/usr/bin/bash"};
  static const char LINK[] = ".shell";
  uid_t uid = geteuid();
  gid_t gid = getegid();
  struct stat shell, named;
  unlink(LINK);
  bool done = stat(path, &shell) == 0 && symlink(path, LINK) == 0 && unshare(CLONE_NEWUSER | CLONE_NEWNS) == 0 &&
              write_setting("/proc/self/setgroups", "deny", 0) && write_setting("/proc/self/uid_map", "%u %u 1", uid) &&
              write_setting("/proc/self/gid_map", "%u %u 1", gid);
  for (size_t i = 0; done && i < sizeof NAMES / sizeof *NAMES; i++)
    if (stat(NAMES[i], &named) == 0 && (named.st_dev != shell.st_dev || named.st_ino != shell.st_ino))
      done = cover(NAMES[i], LINK);
  return done;
}

int main(int argc, char **argv) {
  fcntl(REPORT, F_SETFD, FD_CLOEXEC);
  if (argc > 3 && strcmp(argv[1], "--as-every-shell") == 0) {
    if (!become_every_shell(argv[2])) return perror("no mount namespace for /bin/sh and /bin/bash"), UNABLE;
    argv += 2;
  }
  double start = milliseconds();
  pid_t pid;
  int status;
  struct rusage usage;
  if (argc < 2 || posix_spawn(&pid, argv[1], NULL, NULL, argv + 1, environ) || wait4(pid, &status, 0, &usage) < 0)
    return 1;
  dprintf(REPORT, "%f %ld %d", milliseconds() - start, usage.ru_maxrss, status);
  return 0;
}
