/* Preloaded into the shell, to stand for a system that is hard to come by. A -D flag says which. */
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <stddef.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#ifdef NO_MEMFD
__attribute__((constructor)) static void enter_sandbox(void) {
  struct sock_filter rules[] = {
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_memfd_create, 0, 1),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
  };
  prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
  prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){sizeof rules / sizeof *rules, rules});
}
#endif

#ifdef LARGE_INODES
/* As on an overlay, where the top bits number the layer. Neighbours are then one double. */
int __fxstatat(int layout, int folder, const char *path, struct stat *status, int flags) {
  (void)layout;
  int result = syscall(SYS_newfstatat, folder, path, status, flags);
  status->st_ino = (1ULL << 63) | (ino_t)status->st_size;
  return result;
}
#endif

#ifdef EARLY_INTERRUPT
/* Ctrl-C comes just as the shell looks for the program. */
int __fxstatat(int layout, int folder, const char *path, struct stat *status, int flags) {
  (void)layout;
  if (strstr(path, "/cat")) kill(getpid(), SIGINT);
  return syscall(SYS_newfstatat, folder, path, status, flags);
}
#endif

#ifdef STOP_SIGNAL
int execve(const char *path, char *const argv[], char *const environment[]) {
  if (strstr(path, "/cat")) kill(getpid(), STOP_SIGNAL);
  return syscall(SYS_execve, path, argv, environment);
}
#endif
