/* Terminals. Modes cross as the bytes of a struct termios, which src/os/terminal.ts takes apart. */
#include <fcntl.h>
#include <stddef.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "addon.h"

_Static_assert(offsetof(struct termios, c_lflag) == 12 && offsetof(struct termios, c_cc) == 17 && VMIN == 6,
               "src/os/terminal.ts assumes this layout");

int give_terminal(int fd, pid_t group) {
  sigset_t stop, previous;
  sigemptyset(&stop);
  sigaddset(&stop, SIGTTOU);
  sigprocmask(SIG_BLOCK, &stop, &previous);
  int result = tcsetpgrp(fd, group);
  sigprocmask(SIG_SETMASK, &previous, NULL);
  return result;
}

CALL(tcsetpgrp) { return outcome(give_terminal(int_argument(0), int_argument(1))); }

CALL(tcgetpgrp) { return outcome(tcgetpgrp(int_argument(0))); }

CALL(isatty) { return boolean(isatty(int_argument(0))); }

CALL(ttyname) {
  const char *name = ttyname(int_argument(0));
  return name ? text(name) : failure();
}

CALL(tcgetattr) {
  struct termios modes;
  /* The padding too, so that equal modes are equal strings. */
  memset(&modes, 0, sizeof modes);
  return tcgetattr(int_argument(0), &modes) < 0 ? failure() : bytes((const char *)&modes, sizeof modes);
}

CALL(tcsetattr) {
  size_t length;
  const struct termios *modes = (const struct termios *)bytes_argument(1, &length);
  if (length != sizeof *modes) return integer(-EINVAL);
  return outcome(TEMP_FAILURE_RETRY(tcsetattr(int_argument(0), TCSADRAIN, modes)));
}

CALL(windowSize) {
  struct winsize size;
  return ioctl(int_argument(0), TIOCGWINSZ, &size) < 0 ? failure() : TUPLE(integer(size.ws_row), integer(size.ws_col));
}

CALL(bytesWaiting) {
  int count;
  return ioctl(int_argument(0), FIONREAD, &count) < 0 ? failure() : integer(count);
}

CALL(openTerminal) {
  struct winsize size = {.ws_row = int_argument(0), .ws_col = int_argument(1)};
  int master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
  int slave = master < 0 || unlockpt(master) < 0 ? -1 : open(ptsname(master), O_RDWR | O_NOCTTY | O_CLOEXEC);
  if (slave >= 0 && ioctl(slave, TIOCSCTTY, 0) == 0 && ioctl(slave, TIOCSWINSZ, &size) == 0)
    return TUPLE(integer(master), integer(slave));
  value result = failure();
  close(master);
  close(slave);
  return result;
}

const struct call terminal_calls[] = {
    ROW(openTerminal), ROW(tcsetpgrp), ROW(tcgetpgrp),  ROW(isatty),       ROW(ttyname),
    ROW(tcgetattr),    ROW(tcsetattr), ROW(windowSize), ROW(bytesWaiting), {0},
};
