/* Calls on open descriptors. */
#include <fcntl.h>
#include <netdb.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "addon.h"

CALL(close) { return outcome(close(int_argument(0))); }

CALL(seek) { return outcome(lseek(int_argument(0), long_argument(1), int_argument(2))); }

CALL(dup2) { return outcome(dup2(int_argument(0), int_argument(1))); }

CALL(fcntl) { return outcome(fcntl(int_argument(0), int_argument(1), int_argument(2))); }

CALL(pipe) {
  int ends[2];
  return pipe2(ends, O_CLOEXEC) < 0 ? failure() : TUPLE(integer(ends[0]), integer(ends[1]));
}

/* Sandboxes may refuse memfd_create, and file systems O_TMPFILE. */
CALL(anonymousFile) {
  int fd = syscall(SYS_memfd_create, "42sh", MFD_CLOEXEC);
  const char *folders[] = {text_argument(0), "/tmp", "/var/tmp", "/dev/shm"};
  for (size_t i = 0; fd < 0 && i < COUNT(folders); i++) {
    if (*folders[i] != '/' || (fd = open(folders[i], O_TMPFILE | O_EXCL | O_RDWR | O_CLOEXEC, 0600)) >= 0) continue;
    char *path = scratch(strlen(folders[i]) + sizeof "/42sh-XXXXXX");
    strcpy(stpcpy(path, folders[i]), "/42sh-XXXXXX");
    if ((fd = mkostemp(path, O_CLOEXEC)) >= 0) unlink(path);
  }
  return outcome(fd);
}

CALL(waitReadable) {
  struct pollfd watched = {.fd = int_argument(0), .events = POLLIN};
  double milliseconds = -1;
  napi_get_value_double(env, arguments[1], &milliseconds);
  int64_t micros = milliseconds < 1e15 ? (int64_t)(milliseconds * 1000) : INT64_MAX;
  struct timespec timeout = {micros / 1000000, micros % 1000000 * 1000};
  block_signals();
  errno = EINTR;
  int ready = pending_signals[0] ? -1 : ppoll(&watched, 1, micros < 0 ? NULL : &timeout, usual_signal_mask());
  unblock_signals();
  return watched.revents & POLLNVAL ? integer(-EBADF) : outcome(ready);
}

CALL(connect) {
  struct addrinfo hints = {.ai_socktype = bool_argument(2) ? SOCK_DGRAM : SOCK_STREAM}, *addresses;
  int error = getaddrinfo(text_argument(0), text_argument(1), &hints, &addresses);
  if (error) return text(gai_strerror(error));
  int fd = -1;
  for (struct addrinfo *address = addresses; address && fd < 0 && error != EINTR; address = address->ai_next) {
    fd = socket(address->ai_family, address->ai_socktype, address->ai_protocol);
    if (fd >= 0 && connect(fd, address->ai_addr, address->ai_addrlen) == 0) break;
    error = errno;
    if (fd >= 0) close(fd);
    fd = -1;
  }
  freeaddrinfo(addresses);
  return fd < 0 ? text(strerror(error)) : integer(fd);
}

CALL(flock) { return outcome(flock(int_argument(0), int_argument(1))); }

CALL(fsync) { return outcome(fsync(int_argument(0))); }

CALL(ftruncate) { return outcome(ftruncate(int_argument(0), long_argument(1))); }

CALL(fchmod) { return outcome(fchmod(int_argument(0), int_argument(1))); }

CALL(fchown) { return outcome(fchown(int_argument(0), long_argument(1), long_argument(2))); }

const struct call descriptor_calls[] = {
    ROW(close),        ROW(seek),  ROW(dup2),  ROW(fcntl),  ROW(pipe),      ROW(connect), ROW(anonymousFile),
    ROW(waitReadable), ROW(flock), ROW(fsync), ROW(fchmod), ROW(ftruncate), ROW(fchown),  {0},
};
