/*
 * timer PROGRAM [ARGUMENT...]: runs a program, and writes to descriptor 3 its milliseconds, its peak kilobytes and
 * its wait status. Node cannot do this: its own cost in starting a child is larger than a shell's start-up.
 */
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define REPORT 3

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

int main(int argc, char **argv) {
  fcntl(REPORT, F_SETFD, FD_CLOEXEC);
  double start = milliseconds();
  pid_t pid;
  int status;
  struct rusage usage;
  if (argc < 2 || posix_spawn(&pid, argv[1], NULL, NULL, argv + 1, environ) || wait4(pid, &status, 0, &usage) < 0)
    return 1;
  dprintf(REPORT, "%f %ld %d", milliseconds() - start, usage.ru_maxrss, status);
  return 0;
}
