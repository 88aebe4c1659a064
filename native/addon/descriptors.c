/* Calls on open descriptors. */
#include <fcntl.h>
#include <netdb.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "addon.h"

/* Whether to try again after a failed read or write, having waited if the descriptor is non-blocking. */
static bool can_retry(int fd, short event) {
  if (errno != EAGAIN) return errno == EINTR;
  if (!has_urgent_signal()) poll(&(struct pollfd){.fd = fd, .events = event}, 1, -1);
  return true;
}

CALL(close) { return outcome(close(int_argument(0))); }

CALL(read) {
  int count = int_argument(1);
  if (count < 0) return integer(-EINVAL);
  char *buffer = scratch(count);
  ssize_t length = read(int_argument(0), buffer, count);
  return length < 0 ? failure() : bytes(buffer, length);
}

CALL(readAll) {
  int fd = int_argument(0);
  size_t limit = long_argument(1), length = 0, capacity = 64 * 1024;
  char *first = scratch(capacity), *buffer = first;
  int error = 0;
  for (ssize_t count; !error && (count = read(fd, buffer + length, capacity - length)) != 0;) {
    if (count > 0) length += count;
    if (count < 0 && !can_retry(fd, POLLIN)) error = errno;
    else if (length > limit) error = EFBIG;
    else if (has_urgent_signal()) error = EINTR;
    if (error || length < capacity) continue;
    capacity *= 2;
    buffer = buffer == first ? memcpy(resize(NULL, capacity), first, length) : resize(buffer, capacity);
  }
  value result = error ? integer(-error) : bytes(buffer, length);
  if (buffer != first) free(buffer);
  return result;
}

/* The private pipe lasts for one call, so that no script or child ever meets it. */
CALL(peekPipe) {
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) < 0) return failure();
  ssize_t length = tee(int_argument(0), ends[1], int_argument(1), 0);
  char *buffer = scratch(length > 0 ? length : 1);
  if (length > 0) length = read(ends[0], buffer, length);
  value result = length < 0 ? failure() : bytes(buffer, length);
  close(ends[0]);
  close(ends[1]);
  return result;
}

CALL(write) {
  int fd = int_argument(0);
  size_t length;
  const char *data = bytes_argument(1, &length);
  if (gather(fd, data, length)) return integer(0);
  for (size_t done = 0; done < length;) {
    ssize_t count = write(fd, data + done, length - done);
    if (count >= 0) done += count;
    else if (!can_retry(fd, POLLOUT)) return failure();
    if (done < length && has_urgent_signal()) return integer(-EINTR);
  }
  return integer(0);
}

/* The dispatcher has done the work. */
CALL(flush) { return NULL; }

CALL(seek) { return outcome(lseek(int_argument(0), long_argument(1), int_argument(2))); }

CALL(dup2) { return outcome(dup2(int_argument(0), int_argument(1))); }

CALL(fcntl) { return outcome(fcntl(int_argument(0), int_argument(1), int_argument(2))); }

CALL(pipe) {
  int ends[2];
  return pipe2(ends, O_CLOEXEC) < 0 ? failure() : TUPLE(integer(ends[0]), integer(ends[1]));
}

CALL(memoryFile) { return outcome(memfd_create("42sh", MFD_CLOEXEC)); }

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
    ROW(close),  ROW(read),      ROW(readAll), OVERTAKING_ROW(write), ROW(flush),        ROW(seek),  ROW(dup2),
    ROW(fcntl),  ROW(pipe),      ROW(connect), ROW(memoryFile),       ROW(waitReadable), ROW(flock), ROW(fsync),
    ROW(fchmod), ROW(ftruncate), ROW(fchown),  ROW(peekPipe),         {0},
};
