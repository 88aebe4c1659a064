/*
 * Signals. A handler only counts, in memory that TypeScript reads between commands. The dispositions are
 * mirrored here, so that starting a program costs a system call only for each one that differs.
 */
#include "addon.h"

enum disposition { DEFAULT, IGNORE, CATCH, URGENT };

volatile int32_t pending_signals[SIGNAL_COUNT];
volatile bool was_interrupted;

static uint64_t caught, urgent, ignored;
static sigset_t usual_mask;

static bool is_fault(int signal) {
  return signal == SIGSEGV || signal == SIGBUS || signal == SIGILL || signal == SIGFPE || signal == SIGTRAP;
}

static void count_signal(int number, siginfo_t *info, void *context) {
  (void)context;
  /* Returning from a real fault repeats it for ever, unless the next one kills. */
  if (is_fault(number) && info->si_code > 0) signal(number, SIG_DFL);
  if (number == SIGINT) was_interrupted = true;
  pending_signals[number]++;
  pending_signals[0] = 1;
}

/* Without SA_RESTART, so that a blocked read ends and the trap can run. */
static int install(int signal, enum disposition disposition) {
  struct sigaction action = {.sa_handler = disposition == IGNORE ? SIG_IGN : SIG_DFL};
  if (disposition >= CATCH) action = (struct sigaction){.sa_sigaction = count_signal, .sa_flags = SA_SIGINFO};
  /* Or the handler of a second pending signal would run first, and the lifeline's would not know of an INT. */
  sigfillset(&action.sa_mask);
  return sigaction(signal, &action, NULL);
}

/* A process that ignores CHLD cannot wait for its children, so only programs get that disposition. */
static int install_in_shell(int signal, enum disposition disposition) {
  return install(signal, signal == SIGCHLD && disposition == IGNORE ? DEFAULT : disposition);
}

static int set_disposition(int signal, enum disposition disposition) {
  if (install_in_shell(signal, disposition) < 0) return -1;
  uint64_t bit = SIGNAL_BIT(signal);
  caught = disposition >= CATCH ? caught | bit : caught & ~bit;
  urgent = disposition == URGENT ? urgent | bit : urgent & ~bit;
  ignored = disposition == IGNORE ? ignored | bit : ignored & ~bit;
  return 0;
}

void catch_signal(int signal) { set_disposition(signal, CATCH); }

bool is_caught(int signal) { return caught & SIGNAL_BIT(signal); }

bool has_urgent_signal(void) {
  for (int signal = 1; pending_signals[0] && signal < SIGNAL_COUNT; signal++)
    if (pending_signals[signal] && urgent & SIGNAL_BIT(signal)) return true;
  return false;
}

void reinstate_signals(void) {
  for (int signal = 1; signal < SIGNAL_COUNT; signal++)
    install_in_shell(signal, is_caught(signal) ? CATCH : ignored & SIGNAL_BIT(signal) ? IGNORE : DEFAULT);
}

void restore_inherited_signals(uint64_t inherited_ignored, uint64_t blocked) {
  ignored = inherited_ignored;
  reinstate_signals();
  sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL);
  sigemptyset(&usual_mask);
  for (int signal = 1; signal < SIGNAL_COUNT; signal++)
    if (blocked & SIGNAL_BIT(signal) && signal != SIGCHLD) sigaddset(&usual_mask, signal);
  unblock_signals();
}

void block_signals(void) {
  sigset_t all;
  sigfillset(&all);
  sigprocmask(SIG_SETMASK, &all, NULL);
}

void unblock_signals(void) {
  int saved = errno;
  sigprocmask(SIG_SETMASK, &usual_mask, NULL);
  errno = saved;
}

const sigset_t *usual_signal_mask(void) { return &usual_mask; }

static void change_for_child(struct signal_changes changes, int (*set)(int, enum disposition)) {
  uint64_t to_default = caught | (ignored & changes.to_default);
  for (int signal = 1; signal < SIGNAL_COUNT; signal++) {
    if (changes.to_ignore & SIGNAL_BIT(signal)) set(signal, IGNORE);
    else if (to_default & SIGNAL_BIT(signal)) set(signal, DEFAULT);
  }
}

void set_program_signals(struct signal_changes changes) {
  if (ignored & SIGNAL_BIT(SIGCHLD)) install(SIGCHLD, IGNORE);
  change_for_child(changes, install);
}

void discard_signal(int signal) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, signal);
  sigtimedwait(&set, NULL, &(struct timespec){0});
}

void set_subshell_signals(struct signal_changes changes) {
  change_for_child(changes, set_disposition);
  for (int i = 0; i < SIGNAL_COUNT; i++) pending_signals[i] = 0;
}

CALL(setDisposition) { return outcome(set_disposition(int_argument(0), int_argument(1))); }

CALL(kill) { return outcome(kill(int_argument(0), int_argument(1))); }

CALL(strsignal) { return text(strsignal(int_argument(0))); }

const struct call signal_calls[] = {ROW(setDisposition), ROW(kill), ROW(strsignal), {0}};
