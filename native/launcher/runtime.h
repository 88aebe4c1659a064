/*
 * The little that the launcher needs of a C library. Starting glibc takes longer than all of the launcher's work,
 * so on x86-64 it is built freestanding. Elsewhere, and under the sanitizers, it is an ordinary program.
 */
#ifndef RUNTIME_H
#define RUNTIME_H

#include <errno.h>
#include <stddef.h>
#include <sys/syscall.h>
#include <unistd.h>

static _Noreturn void launch(char **argv, char **environment);

/* Takes up to six arguments, and gives minus an errno on failure. */
#define SYSTEM(...) SYSTEM_PADDED(__VA_ARGS__, 0, 0, 0, 0, 0, 0)
#define SYSTEM_PADDED(name, a, b, c, d, e, f, ...) \
  system_call(SYS_##name, (long)(a), (long)(b), (long)(c), (long)(d), (long)(e), (long)(f))

#if __STDC_HOSTED__

static long system_call(long number, long a, long b, long c, long d, long e, long f) {
  long result = syscall(number, a, b, c, d, e, f);
  return result == -1 ? -errno : result;
}

int main(int argc, char **argv) { launch(argv, argv + argc + 1); }

#else

static long system_call(long number, long a, long b, long c, long d, long e, long f) {
  register long r10 __asm__("r10") = d, r8 __asm__("r8") = e, r9 __asm__("r9") = f;
  __asm__ volatile("syscall"
                   : "+a"(number)
                   : "D"(a), "S"(b), "d"(c), "r"(r10), "r"(r8), "r"(r9)
                   : "rcx", "r11", "memory");
  return number;
}

/* The kernel leaves argc on the stack, then argv, then the environment. */
__attribute__((used)) static void enter(char **stack) { launch(stack + 1, stack + (long)stack[0] + 2); }

__asm__(".pushsection .text\n.globl _start\n_start: mov %rsp, %rdi\ncall enter\n.popsection");

#endif

static size_t length_of(const char *string) {
  size_t length = 0;
  while (string[length]) length++;
  return length;
}

/* Returns the place of the copy's NUL. */
static char *copy(char *to, const char *from) {
  while ((*to = *from++)) to++;
  return to;
}

#endif
