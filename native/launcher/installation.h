/*
 * Where the shell's files are. The launcher is PREFIX/bin/NAME, wherever the links to it are, and the engine is
 * PREFIX/lib/42sh. That may be a link, and the addon lies beside what it leads to.
 */
#ifndef INSTALLATION_H
#define INSTALLATION_H

#include <elf.h>
#include <fcntl.h>
#include <limits.h>

#include "failure.h"
#include "machine.h"

#define MOST_LINKS 40
#define ENGINE_FROM_PREFIX "/lib/42sh"
#define REPLACED_MARK " (deleted)"

struct installation {
  char launcher[PATH_MAX + 1];
  char engine[PATH_MAX + sizeof ".." ENGINE_FROM_PREFIX];
  /* Without it the paths may be roundabout, and the loader has to be told where the engine is. */
  bool has_proc;
};

/* The kernel's facts about this exec follow the environment. */
static unsigned long auxiliary_value(char **environment, unsigned long type) {
  while (*environment) environment++;
  for (unsigned long *entry = (unsigned long *)(environment + 1); *entry != AT_NULL; entry += 2)
    if (*entry == type) return entry[1];
  return 0;
}

static bool is_script(const char *path) {
  char head[2] = {0};
  long fd = SYSTEM(openat, AT_FDCWD, path, O_RDONLY);
  SYSTEM(read, fd, head, sizeof head);
  SYSTEM(close, fd);
  return head[0] == '#' && head[1] == '!';
}

/* Leads `path` on to `name`, from the folder that it lies in, and then through any links at its end. */
static void follow(char *path, const char *name) {
  char target[PATH_MAX + 1];
  for (int links = 0; links <= MOST_LINKS; links++) {
    char *place = name[0] == '/' ? path : last_name(path);
    if (place - path + length_of(name) >= PATH_MAX) FAIL(name, ": File name too long");
    copy(place, name);
    long length = SYSTEM(readlinkat, AT_FDCWD, path, target, PATH_MAX);
    if (length < 0) break;
    target[length] = '\0';
    name = target;
  }
}

/* Goes by the path that exec was given, or for a script by its #! line. Whoever starts us chooses those. */
static void find_without_proc(struct installation *files, const char *name, char **environment) {
  if (auxiliary_value(environment, AT_SECURE)) FAIL("a set-uid or set-gid shell needs /proc");
  const char *executed = (const char *)auxiliary_value(environment, AT_EXECFN);
  if (executed && !is_script(executed)) name = executed;
  char *path = files->launcher;
  path[0] = '\0';
  if (name[0] != '/' && SYSTEM(getcwd, path, PATH_MAX - 1) > 0) copy(path + length_of(path), "/");
  follow(path, name);
  copy(files->engine, path);
  follow(files->engine, ".." ENGINE_FROM_PREFIX);
}

static void find_installation(struct installation *files, const char *name, char **environment) {
  long length = SYSTEM(readlinkat, AT_FDCWD, "/proc/self/exe", files->launcher, PATH_MAX);
  files->has_proc = length >= 0;
  if (!files->has_proc) {
    find_without_proc(files, name, environment);
    return;
  }
  files->launcher[length] = '\0';
  /* An upgrade may have come since the exec. */
  long mark = length - (long)length_of(REPLACED_MARK);
  if (mark > 0 && starts_with(files->launcher + mark, REPLACED_MARK)) files->launcher[mark] = '\0';
  char *end = copy(files->engine, files->launcher);
  for (int slashes = 0; slashes < 2 && end > files->engine;) slashes += *--end == '/';
  copy(end, ENGINE_FROM_PREFIX);
}

/* `error` is what exec said of the engine. */
static _Noreturn void explain_refusal(const struct installation *files, long error) {
  const char *engine = files->engine;
  bool exists = SYSTEM(faccessat, AT_FDCWD, engine, F_OK) == 0;
  if (error == ENOENT && exists) FAIL(NEEDS_GLIBC ", and this system has no " LOADER ".");
  if (error == ENOENT || error == ENOTDIR)
    FAIL("the engine ", engine, " is missing. ", files->launcher,
         " only launches it, and cannot be copied or moved alone: make a link to the installed bin/42sh with ln -s, "
         "or install the shell again.");
  if (error == EACCES && exists)
    FAIL("the engine ", engine, " may not be executed. Give it chmod a+rx, on a file system that is not noexec.");
  if (error == ENOEXEC) FAIL("the engine ", engine, " is damaged, or for another processor. Install the shell again.");
  FAIL(engine, ": ", describe(error));
}

#endif
