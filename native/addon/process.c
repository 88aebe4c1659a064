/*
 * Starting and awaiting processes. Signals are blocked from before a child exists until it has its own
 * dispositions, so that none is lost to a handler of the shell's.
 */
#include <fcntl.h>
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
  bool without_underscore;
};

/* The environment of programs, with a spare slot at its end for `_`. */
static char *empty_environment[2];
static char **environment = empty_environment;
static size_t underscore_slot;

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

CALL(setEnvironment) {
  if (environment != empty_environment) free(environment);
  environment = list_argument(0);
  underscore_slot = 0;
  while (environment[underscore_slot] && strncmp(environment[underscore_slot], "_=", 2) != 0) underscore_slot++;
  return NULL;
}

struct program {
  const char *path;
  char **argv;
  struct child_options options;
  /* Pairs of a descriptor and its source, which is negative for one to close. */
  int *descriptors;
  uint32_t descriptor_count;
  volatile int error;
};

/* It never returns to undo the sanitizer's marks on a stack that the next child uses again. */
__attribute__((no_sanitize_address)) static int start_program(void *argument) {
  struct program *program = argument;
  prepare_for_program(&program->options);
  /* Otherwise it is in the shell's group, and the terminal stops and resumes them together. */
  if (program->options.group >= 0) put_off_stops();
  bool ready = base_folder == AT_FDCWD || fchdir(base_folder) == 0;
  for (int *pair = program->descriptors; ready && pair < program->descriptors + program->descriptor_count; pair += 2) {
    if (pair[1] < 0) syscall(SYS_close, pair[0]);
    else ready = dup2(pair[1], pair[0]) >= 0;
  }
  program->error = ready ? become_program(program->path, program->argv) : errno;
  return 127;
}

CALL(spawn) {
  struct program program = {.path = text_argument(0),
                            .argv = list_argument(1),
                            .options = options_argument(2),
                            .descriptor_count = array_length(arguments[3])};
  program.descriptors = scratch(program.descriptor_count * sizeof(int));
  for (uint32_t i = 0; i < program.descriptor_count; i++) program.descriptors[i] = to_int(element(arguments[3], i));
  char *displaced = set_underscore(program.path, !program.options.without_underscore);
  block_signals();
  pid_t pid = run_in_child(start_program, &program);
  int result = pid < 0 ? -errno : program.error ? -program.error : pid;
  if (program.error) waitpid(pid, NULL, 0);
  unblock_signals();
  environment[underscore_slot] = displaced;
  free(program.argv);
  return integer(result);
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
    ROW(setEnvironment), ROW(spawn),   ROW(spawnEnded), ROW(exec),    ROW(fork), ROW(waitpid),
    ROW(getpid),         ROW(getppid), ROW(getpgid),    ROW(setpgid), {0},
};
