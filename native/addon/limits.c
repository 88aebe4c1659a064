/*
 * Resource limits and priority. The engine reserves gigabytes of addresses and recurses deeply, so the limits on
 * memory and stack are only recorded here, and applied just before a program is run.
 */
#include <linux/capability.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "addon.h"

static struct deferred {
  int resource;
  struct rlimit for_programs;
  struct rlimit own;
} deferred[] = {{.resource = RLIMIT_STACK}, {.resource = RLIMIT_AS}, {.resource = RLIMIT_DATA}};

#define EACH_DEFERRED(limit) for (struct deferred *limit = deferred; limit < deferred + COUNT(deferred); limit++)

static struct deferred *find_deferred(int resource) {
  EACH_DEFERRED (limit)
    if (limit->resource == resource) return limit;
  return NULL;
}

static bool differs(const struct deferred *limit) {
  return memcmp(&limit->own, &limit->for_programs, sizeof limit->own);
}

void restore_inherited_limits(const struct rlimit *inherited) {
  for (size_t i = 0; i < RAISED_LIMIT_COUNT; i++) {
    struct deferred *limit = find_deferred(RAISED_LIMITS[i]);
    if (limit) {
      limit->for_programs = inherited[i];
      getrlimit(limit->resource, &limit->own);
    } else {
      setrlimit(RAISED_LIMITS[i], &inherited[i]);
    }
  }
}

void set_program_limits(void) {
  EACH_DEFERRED (limit)
    if (differs(limit)) setrlimit(limit->resource, &limit->for_programs);
}

bool program_limits_are_final(void) {
  EACH_DEFERRED (limit)
    if (limit->for_programs.rlim_max < limit->own.rlim_max) return true;
  return false;
}

bool limits_are_ample(void) {
  EACH_DEFERRED (limit)
    if (limit->own.rlim_max != RLIM_INFINITY || limit->for_programs.rlim_max != RLIM_INFINITY) return false;
  return true;
}

void reinstate_limits(void) {
  EACH_DEFERRED (limit) {
    if (setrlimit(limit->resource, &limit->own) == 0) continue;
    limit->own.rlim_cur = limit->own.rlim_max = limit->for_programs.rlim_max;
    setrlimit(limit->resource, &limit->own);
  }
}

static bool may_raise_hard_limits(void) {
  struct __user_cap_header_struct header = {.version = _LINUX_CAPABILITY_VERSION_3};
  struct __user_cap_data_struct sets[_LINUX_CAPABILITY_U32S_3] = {0};
  return syscall(SYS_capget, &header, sets) == 0 && sets[0].effective & CAP_TO_MASK(CAP_SYS_RESOURCE);
}

static value big_integer(uint64_t number) {
  value result = NULL;
  napi_create_bigint_uint64(env, number, &result);
  return result;
}

static rlim_t limit_argument(int index) {
  uint64_t number = 0;
  bool lossless;
  napi_get_value_bigint_uint64(env, arguments[index], &number, &lossless);
  return number;
}

CALL(getLimit) {
  struct deferred *recorded = find_deferred(int_argument(0));
  struct rlimit limit = {RLIM_INFINITY, RLIM_INFINITY};
  if (recorded) limit = recorded->for_programs;
  else getrlimit(int_argument(0), &limit);
  return RECORD({"soft", big_integer(limit.rlim_cur)}, {"hard", big_integer(limit.rlim_max)});
}

CALL(setLimit) {
  struct deferred *recorded = find_deferred(int_argument(0));
  struct rlimit limit = {limit_argument(1), limit_argument(2)};
  if (!recorded) return outcome(setrlimit(int_argument(0), &limit));
  if (limit.rlim_cur > limit.rlim_max) return integer(-EINVAL);
  if (limit.rlim_max > recorded->for_programs.rlim_max && !may_raise_hard_limits()) return integer(-EPERM);
  recorded->for_programs = limit;
  return integer(0);
}

CALL(setPriority) { return outcome(setpriority(PRIO_PROCESS, 0, int_argument(0))); }

const struct call limit_calls[] = {ROW(getLimit), ROW(setLimit), ROW(setPriority), {0}};
