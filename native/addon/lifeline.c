/*
 * A descriptor whose other end closes when the program that drives the shell has gone. The kernel then sends a signal,
 * and its handler does all the rest, so that it works whatever the shell is waiting for.
 */
#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "addon.h"

/* Ignored by default, and of no use to scripts. */
#define LIFELINE_SIGNAL SIGURG
/* How long traps may take. */
#define GRACE_MILLISECONDS 3000
#define STEP_MILLISECONDS 10

static int lifeline = -1;
static pid_t watcher, doomed;
static bool warns;

/* A fork that takes no lock, whose child no `wait` sees. Call it with every signal blocked. */
static pid_t fork_unseen(void) { return syscall(SYS_clone, 0, 0, 0, 0, 0); }

static void close_all_but(int kept) {
  for (int fd = 0; fd < 1024; fd++)
    if (fd != kept) close(fd);
}

static bool is_hung_up(int fd, int milliseconds) {
  struct pollfd end = {.fd = fd};
  return poll(&end, 1, milliseconds) > 0 && end.revents & POLLHUP;
}

/* It leaves the group, and forgets the TERM that was meant for that. A later one is from a driver that takes over. */
static _Noreturn void kill_after_grace(void) {
  setpgid(0, 0);
  signal(SIGTERM, SIG_IGN);
  signal(SIGTERM, SIG_DFL);
  uint64_t term = SIGNAL_BIT(SIGTERM);
  syscall(SYS_rt_sigprocmask, SIG_UNBLOCK, &term, NULL, sizeof term);
  close_all_but(-1);
  for (int waited = 0; waited < GRACE_MILLISECONDS; waited += STEP_MILLISECONDS) {
    if (kill(doomed, 0) < 0) _exit(0);
    poll(NULL, 0, STEP_MILLISECONDS);
  }
  kill(doomed, SIGKILL);
  _exit(0);
}

static void on_hang_up(int number) {
  (void)number;
  int saved = errno;
  if (is_hung_up(lifeline, 0)) {
    lifeline = -1;
    if (fork_unseen() == 0) kill_after_grace();
    /* After Ctrl-C the script is ending already, and TERM would cut its trap short. */
    if (warns && !was_interrupted) kill(doomed, SIGTERM);
  }
  errno = saved;
}

/* A program in the shell's place has no handler, so a child watches for as long as that lives. */
CALL(handOverLifeline) {
  if (lifeline < 0 || getpid() != watcher) return NULL;
  block_signals();
  pid_t pid = fork_unseen();
  if (pid == 0) {
    close_all_but(lifeline);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != watcher) _exit(0);
    while (!is_hung_up(lifeline, -1)) continue;
    prctl(PR_SET_PDEATHSIG, 0);
    sigset_t pending;
    if (sigpending(&pending) < 0 || !sigismember(&pending, SIGINT)) kill(doomed, SIGTERM);
    kill_after_grace();
  }
  if (pid > 0) {
    fcntl(lifeline, F_SETFL, 0);
    lifeline = -1;
  }
  unblock_signals();
  return NULL;
}

CALL(watchLifeline) {
  lifeline = int_argument(0);
  watcher = getpid();
  doomed = int_argument(1);
  warns = int_argument(2);
  struct sigaction action = {.sa_handler = on_hang_up, .sa_flags = SA_RESTART};
  sigfillset(&action.sa_mask);
  bool failed = sigaction(LIFELINE_SIGNAL, &action, NULL) < 0 || fcntl(lifeline, F_SETOWN, watcher) < 0 ||
                fcntl(lifeline, F_SETSIG, LIFELINE_SIGNAL) < 0 || fcntl(lifeline, F_SETFL, O_ASYNC) < 0;
  if (failed) return failure();
  /* It may have closed already. */
  return outcome(raise(LIFELINE_SIGNAL));
}

const struct call lifeline_calls[] = {ROW(watchLifeline), ROW(handOverLifeline), {0}};
