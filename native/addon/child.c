/*
 * Runs a function in a child that shares our memory until it execs or ends. This is vfork, except that the parent
 * stays awake: under vfork, a child that is stopped on the way holds its parent for as long as it stays stopped.
 */
#include <fcntl.h>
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

/* When exec closes one end of a pipe, the other sends the signal, before the program has run at all. */
static void resend_at_exec(int signal) {
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) < 0) return;
  for (int i = 0; i < 2; i++) {
    fcntl(ends[i], F_SETOWN, getpid());
    fcntl(ends[i], F_SETSIG, signal);
    fcntl(ends[i], F_SETFL, O_ASYNC);
  }
}

void put_off_stops(void) {
  static const int STOPS[] = {SIGTSTP, SIGTTIN, SIGTTOU};
  struct sigaction later = {.sa_handler = resend_at_exec, .sa_flags = SA_RESTART}, before;
  for (size_t i = 0; i < COUNT(STOPS); i++)
    if (sigaction(STOPS[i], &later, &before) == 0 && before.sa_handler == SIG_IGN) sigaction(STOPS[i], &before, NULL);
}

/* A child that has stopped all the same is let run on. Returns the signal that stopped it, or 0. */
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
  if (pid < 0) shares_memory = 0;
  /* Emulators know shared memory only from threads and from vfork. */
  if (pid < 0 && errno == EINVAL) return clone(run, stack + sizeof stack, CLONE_VM | CLONE_VFORK | SIGCHLD, argument);
  int stop = pid < 0 ? 0 : await_departure(pid);
  if (stop) kill(pid, stop);
  return pid;
}

void await_orphan(void) {
  while (shares_memory) syscall(SYS_futex, &shares_memory, FUTEX_WAIT, 1, &BETWEEN_LOOKS);
}
