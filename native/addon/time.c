/* Clocks, dates and the kernel's random numbers. */
#include <stdlib.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "addon.h"

#define LONGEST_DATE (1 << 20)

static value microseconds(clockid_t clock) {
  struct timespec time;
  clock_gettime(clock, &time);
  return integer(time.tv_sec * INT64_C(1000000) + time.tv_nsec / 1000);
}

static value seconds(struct timeval time) { return real((double)time.tv_sec + (double)time.tv_usec / 1e6); }

CALL(now) { return microseconds(CLOCK_REALTIME); }

CALL(monotonic) { return microseconds(CLOCK_MONOTONIC); }

CALL(times) {
  struct rusage own, children;
  getrusage(RUSAGE_SELF, &own);
  getrusage(RUSAGE_CHILDREN, &children);
  return TUPLE(seconds(own.ru_utime), seconds(own.ru_stime), seconds(children.ru_utime), seconds(children.ru_stime));
}

CALL(strftime) {
  if (is_type(arguments[2], napi_string)) setenv("TZ", text_argument(2), true);
  else unsetenv("TZ");
  tzset();
  time_t moment = long_argument(1);
  struct tm parts;
  if (!localtime_r(&moment, &parts)) localtime_r(&(time_t){0}, &parts);
  /* strftime gives 0 both for an empty result and for a lack of room; a leading space tells them apart. */
  const char *format = text_argument(0);
  char *padded = scratch(strlen(format) + 2);
  strcpy(stpcpy(padded, " "), format);
  for (size_t capacity = 256; capacity <= LONGEST_DATE; capacity *= 8) {
    char *date = scratch(capacity);
    size_t length = strftime(date, capacity, padded, &parts);
    if (length > 0) return bytes(date + 1, length - 1);
  }
  return text("");
}

CALL(random) {
  uint32_t bits;
  if (TEMP_FAILURE_RETRY(syscall(SYS_getrandom, &bits, sizeof bits, 0)) != sizeof bits) bits = (uint32_t)clock();
  return integer(bits);
}

const struct call time_calls[] = {ROW(now), ROW(monotonic), ROW(times), ROW(strftime), ROW(random), {0}};
