/*
 * A process that stands in for a subshell whose last command is a program: it is the program's parent, waits for it and
 * ends as it did. It shares our memory, so it costs no fork.
 */
#include <linux/futex.h>
#include <sched.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

#include "addon.h"

#define SIGNALLED 128

static _Alignas(16) char stack[32 * 1024];

/* The kernel sets GONE, and wakes us, when the process ends. */
enum { GONE, STARTING, WAITING };
static volatile pid_t phase;

struct task {
  pid_t (*start)(void *);
  void *argument;
  bool succeeds;
};

/* Once WAITING, it runs beside the shell, and so touches only its own stack. */
__attribute__((no_sanitize_address)) static int stand_in(void *argument) {
  const struct task *task = argument;
  bool succeeds = task->succeeds;
  pid_t program = task->start(task->argument);
  if (program < 0) return 0;

  /* As for any shell that waits, Ctrl-C counts only if it ends the program. */
  sigset_t usual = *usual_signal_mask(), patient = usual;
  sigaddset(&patient, SIGINT);
  phase = WAITING;
  syscall(SYS_futex, &phase, FUTEX_WAKE, 1);
  syscall(SYS_rt_sigprocmask, SIG_SETMASK, &patient, NULL, sizeof(uint64_t));
  int status = 0;
  syscall(SYS_wait4, program, &status, 0, NULL);
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGINT)
    syscall(SYS_rt_sigprocmask, SIG_SETMASK, &usual, NULL, sizeof(uint64_t));
  return succeeds ? 0 : WIFEXITED(status) ? WEXITSTATUS(status) : SIGNALLED + WTERMSIG(status);
}

/* Before Linux 5.16, a signal that dumps core killed every process that shared the memory. */
static bool dies_alone(void) {
  static int version;
  struct utsname system;
  if (!version && uname(&system) == 0) {
    char *rest;
    version = 100 * parse_integer(system.release, &rest, 10);
    if (*rest == '.') version += parse_integer(rest + 1, NULL, 10);
  }
  return version >= 516;
}

pid_t start_stand_in(pid_t (*start)(void *), void *argument, bool succeeds) {
  if (phase != GONE || !dies_alone()) return -1;
  struct task task = {start, argument, succeeds};
  phase = STARTING;
  pid_t pid =
      clone(stand_in, stack + sizeof stack, CLONE_VM | CLONE_CHILD_CLEARTID | SIGCHLD, &task, NULL, NULL, &phase);
  if (pid < 0) phase = GONE;
  while (phase == STARTING) syscall(SYS_futex, &phase, FUTEX_WAIT, STARTING, NULL);
  return pid;
}
