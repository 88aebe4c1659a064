/*
 * A descriptor whose other end closes when the program that drives the shell has gone. The kernel then sends a signal,
 * and its handler does all the rest, so that it works whatever the shell is waiting for.
 */
#include <fcntl.h>
#include <poll.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "addon.h"

/* Ignored by default, and of no use to scripts. */
#define LIFELINE_SIGNAL SIGURG
/* How long traps may take. */
#define GRACE_SECONDS 3

static int lifeline = -1;
static pid_t doomed;
static bool warns;

static void on_hang_up(int number) {
  (void)number;
  int saved = errno;
  struct pollfd end = {.fd = lifeline, .events = POLLRDHUP};
  if (poll(&end, 1, 0) > 0 && !(end.revents & POLLNVAL)) {
    lifeline = -1;
    /* A bare fork, which takes no lock. The child has every signal blocked, as this handler has. */
    if (syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0) == 0) {
      for (int fd = 0; fd < 1024; fd++) close(fd);
      sleep(GRACE_SECONDS);
      kill(doomed, SIGKILL);
      _exit(0);
    }
    /* After Ctrl-C the script is ending already, and TERM would cut its trap short. */
    if (warns && !was_interrupted) kill(doomed, SIGTERM);
  }
  errno = saved;
}

CALL(watchLifeline) {
  lifeline = int_argument(0);
  doomed = int_argument(1);
  warns = int_argument(2);
  struct sigaction action = {.sa_handler = on_hang_up, .sa_flags = SA_RESTART};
  sigfillset(&action.sa_mask);
  bool failed = sigaction(LIFELINE_SIGNAL, &action, NULL) < 0 || fcntl(lifeline, F_SETOWN, getpid()) < 0 ||
                fcntl(lifeline, F_SETSIG, LIFELINE_SIGNAL) < 0 || fcntl(lifeline, F_SETFL, O_ASYNC) < 0;
  if (failed) return failure();
  /* It may have closed already. */
  return outcome(raise(LIFELINE_SIGNAL));
}

const struct call lifeline_calls[] = {ROW(watchLifeline), {0}};
