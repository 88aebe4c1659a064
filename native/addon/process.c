/*
 * Starting and awaiting processes. Signals are blocked from before a child exists until it has its own
 * dispositions, so that none is lost to a handler of the shell's.
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "addon.h"

int32_t wait_status[1];

struct child_options {
  pid_t group;
  int terminal;
  struct signal_changes signals;
  bool without_underscore, lowers_level, catches_interrupt;
};

/* The environment of programs, with a spare slot at its end for `_`. */
static char *empty_environment[2];
static char **environment = empty_environment;
static size_t underscore_slot, level_slot;

static uint64_t signal_set(value list) {
  uint64_t set = 0;
  for (uint32_t i = array_length(list); i-- > 0;) {
    int signal = to_int(element(list, i));
    if (signal > 0 && signal < SIGNAL_COUNT) set |= SIGNAL_BIT(signal);
  }
  return set;
}

static struct child_options options_argument(int index) {
  value options = arguments[index];
  return (struct child_options){
      .group = to_int(property(options, "group")),
      .terminal = to_int(property(options, "terminal")),
      .signals = {signal_set(property(options, "defaultSignals")), signal_set(property(options, "ignoredSignals"))},
      .without_underscore = to_bool(property(options, "withoutUnderscore")),
      .lowers_level = to_bool(property(options, "lowersLevel")),
      .catches_interrupt = to_bool(property(options, "catchesInterrupt")),
  };
}

static void take_place(const struct child_options *options) {
  if (options->group >= 0) setpgid(0, options->group);
  if (options->terminal >= 0) give_terminal(options->terminal, getpgrp());
}

/* Changes no memory but errno, so it is safe in `run_in_child`. */
static void prepare_for_program(const struct child_options *options) {
  take_place(options);
  set_program_signals(options->signals);
  set_program_limits();
}

/* Returns the errno of a failure. */
static int become_program(const char *path, char **argv) {
  unblock_signals();
  /* A child shares errno with the waiting shell, whose own time-out may fall just here. */
  for (int tries = 0; tries < 2 && execve(path, argv, environment) < 0 && errno == ETIMEDOUT;) tries++;
  return errno;
}

/* Returns the entry that it displaced. */
static char *set_underscore(const char *path, bool wanted) {
  char *displaced = environment[underscore_slot];
  if (!wanted) return displaced;
  char *entry = scratch(strlen(path) + sizeof "_=");
  strcpy(stpcpy(entry, "_="), path);
  environment[underscore_slot] = entry;
  return displaced;
}

static size_t slot_of(const char *prefix) {
  size_t slot = 0, length = strlen(prefix);
  while (environment[slot] && strncmp(environment[slot], prefix, length) != 0) slot++;
  return slot;
}

/* Returns the entry that it displaced. */
static char *lower_level(bool wanted) {
  char *displaced = environment[level_slot];
  if (!wanted || !displaced) return displaced;
  int level = (int)parse_integer(strchr(displaced, '=') + 1, NULL, 10);
  sprintf(environment[level_slot] = scratch(sizeof "SHLVL=2147483647"), "SHLVL=%d", level > 0 ? level - 1 : 0);
  return displaced;
}

CALL(setEnvironment) {
  if (environment != empty_environment) free(environment);
  environment = list_argument(0);
  underscore_slot = slot_of("_=");
  level_slot = slot_of("SHLVL=");
  return NULL;
}

/* Pairs of a descriptor and its source, which is negative for one to close. */
struct changes {
  int *pairs;
  uint32_t length;
};

static struct changes to_changes(value list) {
  struct changes changes = {.length = array_length(list)};
  changes.pairs = scratch(changes.length * sizeof(int));
  for (uint32_t i = 0; i < changes.length; i++) changes.pairs[i] = to_int(element(list, i));
  return changes;
}

static bool apply(struct changes changes) {
  for (int *pair = changes.pairs; pair < changes.pairs + changes.length; pair += 2) {
    if (pair[1] < 0) syscall(SYS_close, pair[0]);
    else if (dup2(pair[1], pair[0]) < 0) return false;
  }
  return true;
}

static bool enter_base_folder(void) { return base_folder == AT_FDCWD || fchdir(base_folder) == 0; }

struct program {
  const char *path;
  char **argv;
  struct child_options options;
  struct changes changes;
  /* What a stand-in does to its own descriptors, before the program starts and after. */
  struct changes before, after;
  bool stand_in_succeeds;
  volatile int error;
};

/* It never returns to undo the sanitizer's marks on a stack that the next child uses again. */
__attribute__((no_sanitize_address)) static int start_program(void *argument) {
  struct program *program = argument;
  prepare_for_program(&program->options);
  /* Otherwise it is in the shell's group, and the terminal stops and resumes them together. */
  if (program->options.group >= 0) put_off_stops();
  program->error =
      enter_base_folder() && apply(program->changes) ? become_program(program->path, program->argv) : errno;
  return 127;
}

static pid_t start_directly(struct program *program) {
  pid_t pid = run_in_child(start_program, program);
  if (pid < 0) program->error = errno;
  else if (program->error) waitpid(pid, NULL, 0);
  return program->error ? -1 : pid;
}

static pid_t start_from_stand_in(void *argument) {
  struct program *program = argument;
  set_program_signals(program->options.signals);
  signal(SIGCHLD, SIG_DFL);
  if (!enter_base_folder() || !apply(program->before)) program->error = errno;
  pid_t pid = program->error ? -1 : start_directly(program);
  apply(program->after);
  return pid;
}

static pid_t start_through_stand_in(struct program *program) {
  pid_t pid = start_stand_in(start_from_stand_in, program, program->stand_in_succeeds);
  await_orphan();
  if (pid < 0) program->error = ENOSYS;
  else if (program->error) waitpid(pid, NULL, 0);
  return pid;
}

static value spawn(struct program program, pid_t (*start)(struct program *)) {
  program.path = text_argument(0);
  program.argv = list_argument(1);
  program.options = options_argument(2);
  char *level = lower_level(program.options.lowers_level);
  char *displaced = set_underscore(program.path, !program.options.without_underscore);
  block_signals();
  pid_t pid = start(&program);
  if (!program.error && program.options.catches_interrupt) catch_signal(SIGINT);
  unblock_signals();
  environment[underscore_slot] = displaced;
  environment[level_slot] = level;
  free(program.argv);
  return integer(program.error ? -program.error : pid);
}

CALL(spawn) { return spawn((struct program){.changes = to_changes(arguments[3])}, start_directly); }

CALL(spawnUnderStandIn) {
  struct program program = {.before = to_changes(element(arguments[3], 0)),
                            .changes = to_changes(element(arguments[3], 1)),
                            .after = to_changes(element(arguments[3], 2)),
                            .stand_in_succeeds = to_bool(element(arguments[3], 3))};
  return spawn(program, start_through_stand_in);
}

static int end_with(void *status) { return *(int *)status; }

CALL(spawnEnded) {
  int status = int_argument(0);
  block_signals();
  pid_t pid = run_in_child(end_with, &status);
  unblock_signals();
  return outcome(pid);
}

/* The errno that exec would give for the common reasons, or 0. */
static int foresee_exec_error(const char *path) {
  if (eaccess(path, X_OK) < 0) return errno;
  char magic[4] = {0};
  int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (fd < 0) return 0;
  bool unknown = read(fd, magic, sizeof magic) >= 0 && memcmp(magic, "#!", 2) && memcmp(magic, "\177ELF", 4);
  close(fd);
  return unknown ? ENOEXEC : 0;
}

CALL(exec) {
  const char *path = text_argument(0);
  /* The shell may carry on after a failure, and could not take back a hard limit. */
  int error = program_limits_are_final() ? foresee_exec_error(path) : 0;
  if (error) return integer(-error);
  char **argv = list_argument(1);
  struct child_options options = options_argument(2);
  char *displaced = set_underscore(path, bool_argument(3) && !options.without_underscore);
  prepare_for_program(&options);
  error = become_program(path, argv);
  reinstate_limits();
  reinstate_signals();
  environment[underscore_slot] = displaced;
  free(argv);
  return integer(-error);
}

CALL(fork) {
  struct child_options options = options_argument(0);

  make_engine_forkable();
  block_signals();
  pid_t pid = fork();
  if (pid == 0) {
    take_place(&options);
    set_subshell_signals(options.signals);
  } else if (pid > 0 && options.group >= 0) {
    /* Both sides set the group, so that it exists whichever runs first. */
    setpgid(pid, options.group);
  }
  if (pid > 0 && options.catches_interrupt) catch_signal(SIGINT);
  unblock_signals();
  return outcome(pid);
}

static bool has_signal_other_than_child(void) {
  for (int signal = 1; pending_signals[0] && signal < SIGNAL_COUNT; signal++)
    if (pending_signals[signal] && signal != SIGCHLD) return true;
  return false;
}

static void wake_up(int signal) { (void)signal; }

/* Looks and sleeps with signals blocked in between, so that one cannot slip in unnoticed before the sleep. */
static pid_t wait_interruptibly(pid_t wanted, int flags) {
  block_signals();
  if (!is_caught(SIGCHLD)) signal(SIGCHLD, wake_up);
  pid_t pid = 0;
  while (!has_signal_other_than_child()) {
    pid = waitpid(wanted, wait_status, flags | WNOHANG);
    if (pid != 0 || pending_signals[0]) break;
    sigsuspend(usual_signal_mask());
  }
  int error = pid == 0 ? EINTR : errno;
  if (!is_caught(SIGCHLD)) signal(SIGCHLD, SIG_DFL);
  unblock_signals();
  errno = error;
  return pid == 0 ? -1 : pid;
}

CALL(waitpid) {
  pid_t pid = int_argument(0);
  int flags = int_argument(1);
  if (bool_argument(2) && !(flags & WNOHANG)) return outcome(wait_interruptibly(pid, flags));
  return outcome(TEMP_FAILURE_RETRY(waitpid(pid, wait_status, flags)));
}

CALL(getpid) { return integer(getpid()); }

CALL(getppid) { return integer(getppid()); }

CALL(getpgid) { return outcome(getpgid(int_argument(0))); }

CALL(setpgid) { return outcome(setpgid(int_argument(0), int_argument(1))); }

const struct call process_calls[] = {
    ROW(setEnvironment), ROW(spawn),  ROW(spawnUnderStandIn), ROW(spawnEnded), ROW(exec),    ROW(fork),
    ROW(waitpid),        ROW(getpid), ROW(getppid),           ROW(getpgid),    ROW(setpgid), {0},
};
