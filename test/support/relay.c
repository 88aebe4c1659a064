/*
 * relay pipes|ROWSxCOLUMNS PROGRAM ARGV0 [ARGUMENT...]
 *
 * Runs a program in a session of its own, on real pipes or a real pseudo-terminal, neither of which Node can make,
 * and relays its standard descriptors. Descriptor 3 is a control socket. It takes the lines "resize ROWS COLUMNS"
 * and "hangup", and gives "pid N" and "status N". The relay ends when the program has ended and its output is
 * over, or when the socket closes, and kills whatever is left in the session.
 */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#define CONTROL 3

/* Copies one way through a buffer, so that neither end can block the others. */
struct stream {
  int from, to;
  size_t length;
  char data[PIPE_BUF];
};

enum { INPUT, OUTPUT, ERRORS, STREAM_COUNT };
static struct stream streams[STREAM_COUNT];
static bool on_terminal;

static int check(int result, const char *what) {
  if (result >= 0) return result;
  perror(what);
  exit(125);
}

static void connect_pipes(int *child_ends) {
  for (int i = 0; i < STREAM_COUNT; i++) {
    int ends[2];
    check(pipe2(ends, O_CLOEXEC), "pipe");
    child_ends[i] = ends[i != INPUT];
    streams[i] = i == INPUT ? (struct stream){.from = i, .to = ends[1]} : (struct stream){.from = ends[0], .to = i};
  }
}

static void connect_terminal(int *child_ends, const struct winsize *size) {
  int master = check(posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK), "posix_openpt");
  check(unlockpt(master), "unlockpt");
  ioctl(master, TIOCSWINSZ, size);
  for (int i = 0; i < STREAM_COUNT; i++)
    child_ends[i] = check(open(ptsname(master), O_RDWR | O_NOCTTY | O_CLOEXEC), "pseudo-terminal");
  struct termios modes;
  tcgetattr(master, &modes);
  modes.c_iflag |= IUTF8;
  tcsetattr(master, TCSANOW, &modes);
  streams[INPUT] = (struct stream){.from = INPUT, .to = fcntl(master, F_DUPFD_CLOEXEC, 0)};
  streams[OUTPUT] = (struct stream){.from = master, .to = OUTPUT};
  streams[ERRORS] = (struct stream){.from = -1, .to = -1};
}

static pid_t start(char **command, const int *child_ends) {
  pid_t pid = check(fork(), "fork");
  for (int i = 0; i < STREAM_COUNT; i++) check(pid ? close(child_ends[i]) : dup2(child_ends[i], i), "descriptors");
  if (pid) return pid;
  setsid();
  if (on_terminal) ioctl(STDIN_FILENO, TIOCSCTTY, 0);
  for (int fd = CONTROL; fd < 1024; fd++) close(fd);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
  return check(execv(command[0], command + 1), command[0]);
}

static void finish(struct stream *stream) {
  if (stream->from < 0) return;
  close(stream == &streams[INPUT] ? stream->to : stream->from);
  *stream = (struct stream){.from = -1, .to = -1};
}

static void advance(struct stream *stream) {
  bool writing = stream->length > 0;
  ssize_t count =
      writing ? write(stream->to, stream->data, stream->length) : read(stream->from, stream->data, sizeof stream->data);
  if (count < 0 && errno == EAGAIN) return;
  if (count <= 0) finish(stream);
  else if (writing) memmove(stream->data, stream->data + count, stream->length -= count);
  else stream->length = count;
}

/* False once the socket has closed. */
static bool obey_control(void) {
  char line[64] = "";
  for (size_t i = 0; i < sizeof line - 1 && !strchr(line, '\n'); i++)
    if (read(CONTROL, line + i, 1) != 1) return false;
  struct winsize size = {0};
  if (sscanf(line, "resize %hu %hu", &size.ws_row, &size.ws_col) == 2) ioctl(streams[OUTPUT].from, TIOCSWINSZ, &size);
  if (strcmp(line, "hangup\n") == 0) {
    finish(&streams[INPUT]);
    finish(&streams[OUTPUT]);
  }
  return true;
}

static void relay(pid_t child, int child_signals) {
  bool running = true;
  while (running || streams[OUTPUT].from >= 0 || streams[ERRORS].from >= 0) {
    struct pollfd ready[] = {[STREAM_COUNT] = {CONTROL, POLLIN, 0}, {child_signals, POLLIN, 0}};
    for (int i = 0; i < STREAM_COUNT; i++)
      ready[i] =
          streams[i].length ? (struct pollfd){streams[i].to, POLLOUT, 0} : (struct pollfd){streams[i].from, POLLIN, 0};
    check(TEMP_FAILURE_RETRY(poll(ready, STREAM_COUNT + 2, -1)), "poll");
    for (int i = 0; i < STREAM_COUNT; i++)
      if (ready[i].revents) advance(&streams[i]);
    if (ready[STREAM_COUNT].revents && !obey_control()) return;
    struct signalfd_siginfo notice;
    int status;
    if (read(child_signals, &notice, sizeof notice) > 0 && waitpid(child, &status, WNOHANG) == child) {
      dprintf(CONTROL, "status %d\n", status);
      running = false;
    }
  }
}

static void kill_session(pid_t session) {
  kill(-session, SIGKILL);
  DIR *processes = opendir("/proc");
  for (struct dirent *entry; processes && (entry = readdir(processes));) {
    pid_t pid = atoi(entry->d_name);
    if (pid > 0 && getsid(pid) == session) kill(pid, SIGKILL);
  }
}

int main(int argc, char **argv) {
  if (argc < 4) return 125;
  sigset_t handled;
  sigemptyset(&handled);
  sigaddset(&handled, SIGPIPE);
  sigaddset(&handled, SIGCHLD);
  sigprocmask(SIG_BLOCK, &handled, NULL);
  int child_ends[STREAM_COUNT];
  struct winsize size = {0};
  on_terminal = sscanf(argv[1], "%hux%hu", &size.ws_row, &size.ws_col) == 2;
  if (on_terminal) connect_terminal(child_ends, &size);
  else connect_pipes(child_ends);
  pid_t child = start(argv + 2, child_ends);
  dprintf(CONTROL, "pid %d\n", child);
  relay(child, check(signalfd(-1, &handled, SFD_NONBLOCK), "signalfd"));
  kill_session(child);
  return 0;
}
