/*
 * A library that is built on a new glibc does not load on an older one, if it names a function that has since been
 * added or renamed. These are the old names, so that the addon needs no more than the engine does.
 */
#ifndef OLD_LIBC_H
#define OLD_LIBC_H

#include <sys/stat.h>

#ifdef __x86_64__
#define STATUS_LAYOUT 1
__asm__(".symver old_fstat, __fxstat@GLIBC_2.2.5\n.symver old_fstatat, __fxstatat@GLIBC_2.4");
#else
#define STATUS_LAYOUT 0
__asm__(".symver old_fstat, __fxstat@GLIBC_2.17\n.symver old_fstatat, __fxstatat@GLIBC_2.17");
#endif

/* Not bare system calls, which fakeroot and its kin would miss. */
int old_fstat(int layout, int fd, struct stat *status);
int old_fstatat(int layout, int folder, const char *path, struct stat *status, int flags);

static inline int status_of(int fd, struct stat *status) { return old_fstat(STATUS_LAYOUT, fd, status); }

static inline int status_at(int folder, const char *path, struct stat *status, int flags) {
  return old_fstatat(STATUS_LAYOUT, folder, path, status, flags);
}

/* From 2.38 on, the headers rename strtoll, sscanf and all that is made of them. */
long long parse_integer(const char *text, char **end, int base) __asm__("strtoll");

#endif
