/*
 * The little that the launcher needs of a C library. Starting glibc takes longer than all of the launcher's work,
 * and it must run where glibc is old or missing, to say so. Only under the sanitizers is it an ordinary program.
 */
#ifndef RUNTIME_H
#define RUNTIME_H

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/syscall.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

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

/* The kernel leaves argc on the stack, then argv, then the environment. */
__attribute__((used)) static void enter(char **stack) { launch(stack + 1, stack + (long)stack[0] + 2); }

#ifdef __x86_64__

static long system_call(long number, long a, long b, long c, long d, long e, long f) {
  register long r10 __asm__("r10") = d, r8 __asm__("r8") = e, r9 __asm__("r9") = f;
  __asm__ volatile("syscall"
                   : "+a"(number)
                   : "D"(a), "S"(b), "d"(c), "r"(r10), "r"(r8), "r"(r9)
                   : "rcx", "r11", "memory");
  return number;
}

__asm__(".pushsection .text\n.globl _start\n_start: mov %rsp, %rdi\ncall enter\n.popsection");

#else

static long system_call(long number, long a, long b, long c, long d, long e, long f) {
  register long x0 __asm__("x0") = a, x1 __asm__("x1") = b, x2 __asm__("x2") = c, x3 __asm__("x3") = d;
  register long x4 __asm__("x4") = e, x5 __asm__("x5") = f, x8 __asm__("x8") = number;
  __asm__ volatile("svc 0" : "+r"(x0) : "r"(x1), "r"(x2), "r"(x3), "r"(x4), "r"(x5), "r"(x8) : "memory");
  return x0;
}

__asm__(".pushsection .text\n.balign 4\n.globl _start\n_start: mov x0, sp\nbl enter\n.popsection");

#endif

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

static bool starts_with(const char *string, const char *prefix) {
  while (*prefix && *string == *prefix) string++, prefix++;
  return !*prefix;
}

/* Returns the start of the path's last name. */
static char *last_name(char *path) {
  char *name = path + length_of(path);
  while (name > path && name[-1] != '/') name--;
  return name;
}

#endif
