/*
 * Gathers a long run of small writes to one regular file. Any other call into the addon writes them out first, so
 * the shell's acts keep their order, and from outside it only seems to be a little behind. Gathering is left off
 * wherever a write could foreseeably fail, since the failure belongs to the command that wrote.
 */
#include <stdio.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "addon.h"

#define RUN_LENGTH 32
#define AMPLE_SPACE ((uint64_t)256 << 20)

static char buffer[16 * 1024];
static size_t used;
static int target = -1;
/* Writes to `target` in the present run, up to RUN_LENGTH. */
static int run;
static bool gathering, has_failed;

static bool is_safe(int fd) {
  struct stat status;
  struct statvfs disk;
  struct rlimit size;
  return !has_failed && fstat(fd, &status) == 0 && S_ISREG(status.st_mode) && fstatvfs(fd, &disk) == 0 &&
         (uint64_t)disk.f_bavail * disk.f_frsize > AMPLE_SPACE && getrlimit(RLIMIT_FSIZE, &size) == 0 &&
         size.rlim_cur == RLIM_INFINITY;
}

static void write_out(void) {
  for (size_t done = 0; done < used && !has_failed;) {
    ssize_t count = TEMP_FAILURE_RETRY(write(target, buffer + done, used - done));
    if (count >= 0) done += count;
    else has_failed = true, perror("42sh: write error");
  }
  used = 0;
}

void end_gathering(void) {
  if (used > 0) write_out();
  run = 0;
  gathering = false;
}

bool gather(int fd, const char *data, size_t length) {
  if (fd != target) end_gathering();
  target = fd;
  if (gathering && used + length > sizeof buffer) {
    write_out();
    gathering = is_safe(fd);
  } else if (run < RUN_LENGTH && ++run == RUN_LENGTH) {
    gathering = is_safe(fd);
  }
  if (!gathering || length > sizeof buffer) return false;
  memcpy(buffer + used, data, length);
  used += length;
  return true;
}
