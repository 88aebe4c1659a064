/* Preloaded into the shell, to stand for a system that is hard to come by. A -D flag says which. */
#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#ifdef NO_MEMFD
int memfd_create(const char *name, unsigned flags) {
  (void)name, (void)flags;
  errno = EPERM;
  return -1;
}
#endif

#ifdef LARGE_INODES
/* As on an overlay, where the top bits number the layer. Neighbours are then one double. */
int fstatat(int folder, const char *path, struct stat *status, int flags) {
  int (*real)(int, const char *, struct stat *, int) = dlsym(RTLD_NEXT, "fstatat");
  int result = real(folder, path, status, flags);
  status->st_ino = (1ULL << 63) | (ino_t)status->st_size;
  return result;
}
#endif

#ifdef STOP_SIGNAL
int execve(const char *path, char *const argv[], char *const environment[]) {
  if (strstr(path, "/cat")) kill(getpid(), STOP_SIGNAL);
  return syscall(SYS_execve, path, argv, environment);
}
#endif
