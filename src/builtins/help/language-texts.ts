/** What `help` says about the grammar. An entry opens with `@name` and its synopsis; then come a summary and details. */
export const LANGUAGE_TEXTS = `
@%
job_spec [&]
Resume a job by naming it.
%1 alone means fg %1, and %1 & means bg %1.
@(( ... ))
(( expression ))
Do arithmetic, and succeed if the result is not zero.
See let for the operators.
@[[ ... ]]
[[ expression ]]
Test a condition, without splitting or globbing its words.
Has every operator of test, and these:
  ( E )  ! E  E && E  E || E   group, negate and combine
  S == PATTERN, S != PATTERN   match a shell pattern; quoted parts are literal
  S =~ REGEX                   match an extended regular expression;
                               BASH_REMATCH receives the groups
The status is 0 if the condition holds, 1 if not, and 2 for a bad REGEX.
@case
case WORD in [PATTERN [| PATTERN]...) COMMANDS ;;]... esac
Run the commands of the first pattern that matches a word.
A clause that ends in ;& runs on into the next, and one that ends in ;;&
goes on to try the remaining patterns.
@coproc
coproc [NAME] command [redirections]
Start a command in the background, with pipes to and from it.
Read its output from descriptor \${NAME[0]} and write its input to \${NAME[1]}.
NAME_PID holds its process id. NAME defaults to COPROC.
@for
for NAME [in WORDS ... ] ; do COMMANDS; done
Run commands once for each word.
NAME holds the word. Without "in", the words are the positional parameters.
@for ((
for (( exp1; exp2; exp3 )); do COMMANDS; done
Loop under the control of arithmetic.
exp1 is evaluated once. While exp2 is not zero, the commands run and then
exp3 is evaluated. An empty exp2 is true.
@function
function name { COMMANDS ; } or name () { COMMANDS ; }
Define a function.
A call runs the commands in this shell, with its arguments as $1, $2 and so on.
@if
if COMMANDS; then COMMANDS; [ elif COMMANDS; then COMMANDS; ]... [ else COMMANDS; ] fi
Run the branch whose condition is the first to succeed.
The status is that of the branch, or 0 if none ran.
@select
select NAME [in WORDS ... ;] do COMMANDS; done
Offer a numbered menu, and run commands for each answer.
The prompt is PS3. NAME gets the chosen word and REPLY the line as typed.
The loop ends at break or at the end of input.
@time
time [-p] pipeline
Measure the real, user and system time of a pipeline.
The report goes to standard error in the form that TIMEFORMAT gives,
or with -p in the POSIX form.
@until
until COMMANDS; do COMMANDS-2; done
Repeat commands for as long as a condition fails.
@variables
variables - Names and meanings of some shell variables
The variables that are set most often.
  CDPATH          folders that cd searches
  GLOBIGNORE      patterns for names that pathname expansion leaves out
  HISTFILE        where history is saved
  HISTSIZE        how many commands the shell remembers
  HISTCONTROL     ignorespace, ignoredups, erasedups
  HOME            the meaning of ~ and of a bare cd
  IFS             the characters at which expansions are split
  PATH            folders that are searched for programs
  PROMPT_COMMAND  commands that run before each prompt
  PS1, PS2, PS4   the main, continuation and trace prompts
  PWD, OLDPWD     the current and the previous folder
  TIMEFORMAT      the form of the report of time
  TMOUT           seconds to wait for input before giving up
@while
while COMMANDS; do COMMANDS-2; done
Repeat commands for as long as a condition succeeds.
@{ ... }
{ COMMANDS ; }
Run commands in this shell as one unit.
A redirection after the brace applies to them all.
`;
