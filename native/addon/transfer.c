/* Reading and writing. Nothing is kept between calls: no byte is read ahead, and none waits to be written. */
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#include "addon.h"

/* Most lines are short, and what is read past one has to be read again. */
#define FIRST_BLOCK 256

int32_t read_error[1];

/* Whether to try again after a failed read or write, having waited if the descriptor is non-blocking. */
static bool can_retry(int fd, short event) {
  if (errno != EAGAIN) return errno == EINTR;
  if (!has_urgent_signal()) poll(&(struct pollfd){.fd = fd, .events = event}, 1, -1);
  return true;
}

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

/* Only what can seek can take bytes back. A look into a pipe proves nothing, since another reader may come first. */
CALL(readUntil) {
  int fd = int_argument(0), delimiter = int_argument(1);
  size_t limit = int_argument(2), length = 0;
  char *buffer = scratch(limit);
  bool seeks = delimiter >= 0 && limit > 1 && lseek(fd, 0, SEEK_CUR) >= 0;
  read_error[0] = 0;
  for (size_t block = delimiter < 0 ? limit : seeks ? FIRST_BLOCK : 1; length < limit; block *= seeks ? 2 : 1) {
    if (block > limit - length) block = limit - length;
    ssize_t count = read(fd, buffer + length, block);
    if (count < 0) read_error[0] = errno;
    if (count <= 0) break;
    char *found = delimiter < 0 ? NULL : memchr(buffer + length, delimiter, count);
    length += count;
    if (!found) continue;
    off_t surplus = buffer + length - (found + 1);
    if (surplus > 0) lseek(fd, -surplus, SEEK_CUR);
    length -= surplus;
    break;
  }
  return bytes(buffer, length);
}

/* Returns how much it wrote before `gives_up` said so, or -1. */
static ssize_t write_until(int fd, const char *data, size_t length, bool (*gives_up)(void)) {
  size_t done = 0;
  do {
    ssize_t count = write(fd, data + done, length - done);
    if (count >= 0) done += count;
    else if (!can_retry(fd, POLLOUT)) return -1;
  } while (done < length && !gives_up());
  return done;
}

static bool has_any_signal(void) { return pending_signals[0]; }

CALL(write) {
  size_t length;
  const char *data = bytes_argument(1, &length);
  ssize_t done = length == 0 ? 0 : write_until(int_argument(0), data, length, has_urgent_signal);
  return done < 0 ? failure() : integer((size_t)done < length ? -EINTR : 0);
}

CALL(writeSome) {
  size_t length;
  const char *data = bytes_argument(1, &length);
  return outcome(write_until(int_argument(0), data, length, has_any_signal));
}

CALL(writeAtOnce) {
  int fd = int_argument(0);
  struct iovec data;
  data.iov_base = bytes_argument(1, &data.iov_len);
  struct stat status;
  if (status_of(fd, &status) < 0 || (!S_ISREG(status.st_mode) && data.iov_len > PIPE_BUF)) return integer(0);
  block_signals();
  ssize_t count = syscall(SYS_pwritev2, fd, &data, 1L, -1L, -1L, S_ISREG(status.st_mode) ? 0 : RWF_NOWAIT);
  if (count < 0 && (errno == EPIPE || errno == EFBIG)) discard_signal(errno == EPIPE ? SIGPIPE : SIGXFSZ);
  unblock_signals();
  return integer(count < 0 ? 0 : count);
}

const struct call transfer_calls[] = {
    ROW(read), ROW(readAll), ROW(readUntil), ROW(write), ROW(writeSome), ROW(writeAtOnce), {0},
};
