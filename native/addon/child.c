/*
 * Runs a function in a child that shares our memory until it execs or ends. This is vfork, except that the parent
 * stays awake: under vfork, a child that is stopped on the way holds its parent for as long as it stays stopped.
 */
#include <linux/futex.h>
#include <sched.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "addon.h"

static const struct timespec BETWEEN_LOOKS = {.tv_nsec = 20 * 1000 * 1000};

static _Alignas(16) char stack[64 * 1024];
/* The kernel clears it, and wakes us, when the child lets go of our memory. */
static volatile pid_t shares_memory;

/* A child that has stopped is let run on. Returns the signal that stopped it, or 0. */
static int await_departure(pid_t pid) {
  int stop = 0;
  while (shares_memory) {
    syscall(SYS_futex, &shares_memory, FUTEX_WAIT, 1, &BETWEEN_LOOKS);
    siginfo_t change = {0};
    if (!shares_memory || waitid(P_PID, pid, &change, WSTOPPED | WNOHANG) < 0 || change.si_pid == 0) continue;
    stop = change.si_status;
    kill(pid, SIGCONT);
  }
  return stop;
}

pid_t run_in_child(int (*run)(void *), void *argument) {
  shares_memory = 1;
  int flags = CLONE_VM | CLONE_CHILD_CLEARTID | SIGCHLD;
  pid_t pid = clone(run, stack + sizeof stack, flags, argument, NULL, NULL, &shares_memory);
  /* Emulators know shared memory only from threads and from vfork. */
  if (pid < 0 && errno == EINVAL) return clone(run, stack + sizeof stack, CLONE_VM | CLONE_VFORK | SIGCHLD, argument);
  int stop = pid < 0 ? 0 : await_departure(pid);
  if (stop) kill(pid, stop);
  return pid;
}
