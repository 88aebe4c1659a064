/*
 * The addon: thin system calls, with no shell logic. src/os/addon.ts documents each call.
 * Strings cross as Latin-1, one character for each byte, and a failure is minus an errno.
 */
#ifndef ADDON_H
#define ADDON_H

#include <errno.h>
#include <node_api.h>
#include <signal.h>
#include <stdbool.h>
#include <string.h>

#include "../handover.h"
#include "old-libc.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define MAX_ARGUMENTS 4

typedef napi_value value;

/* Each file lists its calls in a table that ends with an empty row. */
struct call {
  const char *name;
  value (*run)(void);
};
#define CALL(name) static value call_##name(void)
#define ROW(name) \
  { #name, call_##name }

extern const struct call descriptor_calls[], file_calls[], identity_calls[], lifeline_calls[], limit_calls[],
    locale_calls[], process_calls[], regex_calls[], renewal_calls[], signal_calls[], start_calls[], terminal_calls[],
    time_calls[], transfer_calls[];

/* values.c: the arguments of the call in progress, and results. */

extern napi_env env;
extern value arguments[MAX_ARGUMENTS];

/* Ends the process with a message if memory runs out. */
void *resize(void *memory, size_t size);
/* Memory that lasts until the call returns. */
void *scratch(size_t size);
void release_scratch(void);

int to_int(value number);
int int_argument(int index);
int64_t long_argument(int index);
bool to_bool(value truth);
bool bool_argument(int index);
bool is_type(value candidate, napi_valuetype type);
/* Ends in a NUL, and lasts until the call returns. */
char *bytes_argument(int index, size_t *length);
char *text_argument(int index);
/* An array of strings as one allocation for the caller to free, with two null pointers at its end. */
char **list_argument(int index);
value property(value object, const char *name);
uint32_t array_length(value array);
value element(value array, uint32_t index);

value integer(int64_t number);
value real(double number);
value boolean(bool truth);
value bytes(const char *data, size_t length);
value text(const char *string);
value failure(void);
/* The result of a system call that gives -1 and sets errno. */
value outcome(int64_t result);
value new_array(void);
void append(value array, value item);
value tuple(size_t count, const value *items);
#define TUPLE(...) tuple(COUNT(((value[]){__VA_ARGS__})), (value[]){__VA_ARGS__})

struct field {
  const char *name;
  value content;
};
value record(size_t count, const struct field *fields);
#define RECORD(...) record(COUNT(((struct field[]){__VA_ARGS__})), (struct field[]){__VA_ARGS__})

/* signals.c */

/* Shared with TypeScript: a count for each signal, and at index 0 whether there is any. */
extern volatile int32_t pending_signals[SIGNAL_COUNT];
/* Whether INT has ever been caught. */
extern volatile bool was_interrupted;

struct signal_changes {
  uint64_t to_default;
  uint64_t to_ignore;
};

void restore_inherited_signals(uint64_t ignored, uint64_t blocked);
void block_signals(void);
void unblock_signals(void);
/* The mask that unblock_signals restores, for calls that wait under it. */
const sigset_t *usual_signal_mask(void);
void catch_signal(int signal);
bool is_caught(int signal);
bool has_urgent_signal(void);
/* Takes back a blocked signal that this process has caused itself. */
void discard_signal(int signal);
/* Sets a program's dispositions, before exec. Changes no memory, so it is safe in `run_in_child`. */
void set_program_signals(struct signal_changes changes);
/* Puts the shell's own dispositions back after an exec that failed. */
void reinstate_signals(void);
void set_subshell_signals(struct signal_changes changes);

/* child.c */
/* Call with signals blocked. `run` changes no memory but errno and its own variables, and gives the exit status. */
pid_t run_in_child(int (*run)(void *), void *argument);
/* For such a child, while signals are blocked: a stop from the terminal takes effect only once it is the program. */
void put_off_stops(void);
/* Waits for such a child whose own parent has been killed meanwhile. */
void await_orphan(void);

/* files.c */
/* Where relative paths start. */
extern int base_folder;

/* transfer.c */
extern int32_t read_error[1];

/* limits.c */

void restore_inherited_limits(const struct rlimit *limits);
/* Applies the limits that bind programs only. Changes no memory, so it is safe in `run_in_child`. */
void set_program_limits(void);
/* Whether set_program_limits would lower a hard limit, which cannot be undone. */
bool program_limits_are_final(void);
void reinstate_limits(void);
/* Whether the hard limits leave the engine all that it wants, and have not been changed. */
bool limits_are_ample(void);

/* locale.c */
/* Whether a new process would find the same locales as this one. */
bool locales_are_current(void);

/* engine.c */

void make_engine_forkable(void);
/* Whatever is written to libc's `stderr` after this is lost. */
void silence_engine(void);
_Noreturn void out_of_memory(void);

/* process.c */

extern int32_t wait_status[1];

/* regex.c */

void forget_regexes(void);

/* renewal.c */
/* How many shells this process has held before the present one. */
extern int renewals;

/* stand-in.c */
/* Call with signals blocked. `start` runs in the stand-in, and gives the program's pid or -1. Gives -1 if there is
 * none. */
pid_t start_stand_in(pid_t (*start)(void *), void *argument, bool succeeds);

/* start.c */
/* The engine reads some of its variables late, so it must never find the user's. */
bool is_for_engine(const char *entry);

/* terminal.c */

int give_terminal(int fd, pid_t group);

#endif
