/**
 * What `help` says about each builtin. An entry opens with `@` and its names; then come a summary and details. A line
 * that starts with `+` is about an addition of bash 5.3.
 */
export const BUILTIN_TEXTS = `
@. source
Run the commands of a file in this shell.
A name without a slash is looked for in PATH, then in the current folder.
Any arguments are the positional parameters while the file runs.
+-p path looks in the folders of path, and nowhere else.
@: true
Do nothing, and succeed.
@false
Do nothing, and fail.
@abbr
Define, erase or list abbreviations.
A name that is typed as a command is replaced by its text, in the line, at the
blank, operator or Return that follows it.
  -a  define one; the words after the name are its text
  -e  erase these
  -q  succeed if any of these is defined
  -l  list the names
  -s  list them as commands, as abbr alone does
@alias
Define aliases, or show them.
name=value makes the command word name stand for value. If value ends in a
blank, the next word may be an alias too. A bare name shows that alias.
  -p  show all aliases, in a form that can be read back
@bg
Let stopped jobs go on in the background.
The default is the current job.
@bind
Show or change the keys and settings of the line editor.
An argument is a line as in ~/.inputrc.
  -l          list the editing commands
  -p, -P      list the keys of each command, for reading back or for people
  -s, -S      likewise the macros
  -v, -V      likewise the settings
  -X          list the keys that run shell commands
  -m keymap   act on this keymap
  -f file     read bindings from a file
  -q name     show the keys of one command
  -u name     unbind every key of one command
  -r keys     unbind a key sequence
  -x keys:command  run a shell command, which may change READLINE_LINE
                   and READLINE_POINT
@break
Leave a loop, or the n innermost loops.
@builtin
Run a builtin even if a function has its name.
@caller
Show where the current function or sourced file was called.
Prints the line and the file. With a number, prints the line, function and
file of that frame of the call stack, 0 being the innermost.
@cd
Change the current folder.
The default is HOME, and - means OLDPWD. A relative name is looked for in each
folder of CDPATH. PWD and OLDPWD are updated.
  -L  let .. undo the last step of the path as it was written (the default)
  -P  resolve symbolic links first
  -e  with -P, fail if the name of the new folder cannot be found out
@command
Run a builtin or program, passing over functions; or describe a command.
  -p  search a PATH that is sure to hold the standard utilities
  -v  print the word or path that would be run
  -V  describe the command as type does
@compgen
Print the completions of a word.
Takes the options of complete. Fails if there are none.
+-V name puts the matches into that array and prints nothing.
@complete
Say how the arguments of a command are completed.
  -p, -r       show or remove the rules of the names, or all rules
  -D, -E, -I   the rule for other commands, an empty line, the command word
  -A action    offer alias, arrayvar, binding, builtin, command, directory,
               disabled, enabled, export, file, function, group, helptopic,
               hostname, job, keyword, running, service, setopt, shopt,
               signal, stopped, user or variable names
  -abcdefgjksuv  short for the commonest actions
  -G pattern   offer the files that match
  -W words     offer these words, expanded at the time of completion
  -F function  call a function, and offer what it leaves in COMPREPLY
  -C command   run a command, and offer the lines that it prints
  -X pattern   drop what matches; & stands for the word, a leading ! inverts
  -P, -S text  add a prefix or a suffix
  -o option    bashdefault, default, dirnames, filenames, noquote, nosort,
               nospace or plusdirs
+-o fullquote quotes every match as if it were a file name.
@compopt
Show or change the options of completion rules.
-o turns an option on and +o turns it off. Without a name, the change is to
the completion under way. -D, -E and -I are as for complete.
@continue
Start the next round of a loop, or of the nth enclosing loop.
@declare typeset
Give variables values and attributes, or show them.
In a function the variables are local. + instead of - removes an attribute.
  -a, -A  an indexed or an associative array
  -i      assignments are arithmetic
  -l, -u  values are turned to lower or upper case
  -n      a reference to the variable that the value names
  -r      read-only
  -t      a function that inherits the DEBUG and RETURN traps
  -x      exported
  -g      global, even in a function
  -I      start with the value and attributes of the outer variable
  -f, -F  act on functions; -F shows only their names
  -p      show, in a form that can be read back
@dirs
Show the stack of folders that pushd keeps.
  -c      empty the stack
  -l      do not shorten the home folder to ~
  -p      one folder a line
  -v      one a line, numbered
  +N, -N  only the Nth from the left or right, counting from 0
@disown
Forget jobs.
  -a  all jobs
  -r  only running jobs
  -h  keep them listed, but spare them the shell's hang-up
@echo
Print the arguments, with spaces between and a newline after.
  -n  no newline
  -e  interpret \\a \\b \\e \\f \\n \\r \\t \\v \\\\ \\0NNN \\xHH \\uHHHH \\UHHHHHHHH,
      and \\c, which ends the output
  -E  do not interpret them
@enable
Turn builtins on or off, or list them.
While a builtin is off, its name finds a program instead.
  -n  turn off, or list those that are off
  -a  list all
  -p  list
  -s  list only the special builtins of POSIX
Builtins cannot be loaded from shared objects, so -f and -d are refused.
@eval
Join the arguments with spaces and run the result as shell code.
@exec
Replace the shell with a program, or make redirections permanent.
  -a name  the program's argument zero
  -c       an empty environment
  -l       put a dash before argument zero, as login does
@exit
End the shell, with status n or that of the last command.
@export
Pass variables on to the programs that the shell starts.
  -f  the names are functions
  -n  stop passing them on
  -p  show all that are passed on
@fc
List, edit or repeat commands from history.
first and last are numbers, negative offsets, or the start of a command.
  -e editor  edit with this instead of FCEDIT or EDITOR, then run the result
  -l         list
  -n         without numbers
  -r         newest first
  -s         run again, after replacing pat with rep
@fg
Bring a job to the foreground.
The default is the current job. The status is the job's.
@getopts
Take the next option from the positional parameters, or from the args.
optstring lists the letters; a colon after one means that it takes a value.
name gets the letter, OPTARG the value, and OPTIND the next index to look at.
A bad option sets name to ? and prints a message. If optstring starts with a
colon there is no message, OPTARG gets the letter, and a missing value sets
name to a colon. Fails when the options run out.
@hash
Show or change where the shell remembers finding programs.
  -d       forget the names
  -r       forget all
  -p path  remember this path for the names
  -t       show the paths of the names
  -l       show in a form that can be read back
@help
Describe the builtins and keywords whose names match a pattern.
  -d  only a summary
  -s  only the synopsis
  -m  laid out as a manual page
@history
Show or change the list of past commands.
  -c         clear the list
  -d offset  delete an entry, or a range first-last
  -a         append this session's new entries to the file
  -n         read the entries that others have added to the file
  -r, -w     read or write the whole file
  -p         print the args after history expansion
  -s         add the args as one entry
@jobs
List the jobs.
  -l      with process ids
  -p      only process ids
  -n      only those that have changed since they were last reported
  -r, -s  only running or only stopped ones
  -x      run a command with each job reference replaced by its process group
@kill
Send a signal, TERM by default, to processes or jobs.
  -s name, -n number  the signal
  -l, -L              list the signals, or convert names and numbers
@let
Evaluate arithmetic, and succeed if the last result is not zero.
Integers have 64 bits. Operators, from the tightest to the loosest:
  x++ x--   ++x --x   - + ! ~   **   * / %   + -   << >>   < <= > >=
  == !=   &   ^   |   &&   ||   ?:   = *= /= %= += -= <<= >>= &= ^= |=   ,
Numbers may be written 0x1f, 017 or base#digits.
@local
Make variables that last until the current function returns.
The functions that it calls see them too. Takes the options of declare.
local - restores the options of set on return.
@logout
End a login shell.
@mapfile readarray
Read lines into an indexed array, MAPFILE by default.
  -d delim     lines end at this character
  -t           drop that character
  -n count     read at most this many
  -s count     skip this many first
  -O origin    start at this index, and keep the other elements
  -u fd        read from this descriptor
  -C callback  run this with the index and the line, before storing it,
  -c quantum   once in this many lines (5000)
@nice
Set the priority of the shell, or run one command at a priority.
@popd
Drop the top of the folder stack, and change to the new top.
  +N, -N  drop the Nth from the left or right instead
  -n      keep the current folder, and drop the one below
@printf
Print the arguments by a format, which repeats until they are used up.
Has the escapes and conversions of C's printf, and these:
  %b       a string, with the escapes of echo -e
  %q, %Q   a string, quoted for the shell; %Q cuts to the precision first
  %(fmt)T  seconds since 1970, by strftime; -1 is now, -2 the shell's start
  -v var   assign the output instead of printing it
+%#q and %#Q always use single quotes; %ls and %lc count characters.
@pushd
Change folder and keep the old one on a stack.
Without arguments, swaps the top two.
  +N, -N  rotate the Nth from the left or right to the top
  -n      change the stack but not the current folder
@pwd
Print the current folder.
  -L  by the path that led to it (the default)
  -P  with symbolic links resolved
@quit
End the shell.
@read
Read a line, and split it at IFS into variables.
The last name gets the rest; without names REPLY gets it all. Fails at the
end of input, and with a status above 128 when the time runs out.
  -r          a backslash is an ordinary character
  -a array    put the fields in an array
  -d delim    the line ends at this character
  -n count    stop after this many characters at most
  -N count    read just this many, with no delimiter or splitting
  -t seconds  give up after this long; 0 only asks whether input is waiting
  -u fd       read from this descriptor
On a terminal:
  -p prompt   print this first
  -s          do not show what is typed
  -e          use the line editor,
  -i text     starting with this text
+-E is -e with the completion of the prompt.
@readonly
Forbid changes to variables.
  -a, -A  indexed or associative arrays
  -f      the names are functions
  -p      show all that are read-only
@return
Leave a function or sourced file, with status n or that of the last command.
@set
Change options and positional parameters, or show all variables.
- turns an option on and + turns it off. -o alone lists them.
  -a allexport    export every variable that is assigned
  -b notify       report the end of a job at once
  -e errexit      exit when a command fails and nothing tests it
  -f noglob       no pathname expansion
  -h hashall      remember where programs are found
  -k keyword      take assignments from anywhere in a command
  -m monitor      job control
  -n noexec       read commands without running them
  -p privileged   keep the effective user, and distrust the environment
  -t onecmd       exit after one command
  -u nounset      expanding an unset variable is an error
  -v verbose      print input as it is read
  -x xtrace       print commands as they are run
  -B braceexpand  brace expansion
  -C noclobber    > does not overwrite a file
  -E errtrace     functions and subshells inherit the ERR trap
  -H histexpand   ! recalls history
  -P physical     cd resolves symbolic links
  -T functrace    functions and subshells inherit DEBUG and RETURN traps
With -o only: emacs, vi, history, ignoreeof, interactive-comments, nolog,
pipefail (a pipeline fails if any stage does) and posix.
The other arguments, or all after --, become $1, $2 and so on.
@setenv
Set and export a variable, or list the environment.
@shift
Drop the first n positional parameters, or the first one.
Fails, and drops none, if there are too few.
@shopt
Show or change the shell's further options.
  -s, -u  turn on or off; without names, list those that are on or off
  -q      print nothing, and succeed if all the names are on
  -p      show in a form that can be read back
  -o      act on the options of set -o
@suspend
Stop this shell until it is sent CONT.
  -f  even a login shell
@test [
Test a condition: the status is 0 if it holds, 1 if not, 2 if it is malformed.
[ needs ] as its last argument.
  -e, -a FILE  it exists          -s FILE  it is not empty
  -f FILE      a regular file     -d FILE  a folder
  -h, -L FILE  a symbolic link    -p FILE  a named pipe
  -b, -c FILE  a device           -S FILE  a socket
  -r, -w, -x FILE  you may read, write or run it
  -u, -g, -k FILE  it is set-user-id, set-group-id or sticky
  -O, -G FILE  your user or group owns it
  -N FILE      it has changed since it was last read
  A -nt B, A -ot B, A -ef B  newer, older, the same file
  -t FD        a terminal         -o NAME  the option is on
  -v NAME      it is set          -R NAME  it is a name reference
  -z S, -n S   empty, not empty   =  !=  <  >  compare strings
  -eq -ne -lt -le -gt -ge  compare integers
  ! E,  E -a E,  E -o E,  ( E )  not, and, or, grouping
@times
Print the user and system time of the shell, and then of its children.
@trap
Run a command when a signal arrives.
An empty command ignores the signal, and - restores it. Besides signals there
are EXIT, ERR (a command failed), DEBUG (before each command) and RETURN
(a function or sourced file ended).
  -l  list the signals
  -p  show traps in a form that can be read back
+-P prints only the action of each signal named.
@type
Tell what each name would mean as a command.
  -a  every meaning, not just the first
  -f  leave out functions
  -t  one word: alias, keyword, function, builtin or file
  -p  the path, if the name means a program
  -P  the path of the program, whatever else the name means
@ulimit
Show or set limits on resources; -a lists them with their letters and units.
A limit is a number, unlimited, soft or hard. The default resource is -f.
  -S  the soft limit, which is the one in force
  -H  the hard limit, up to which the soft one may be raised
Limits on memory and stack bind the programs that the shell starts,
not the shell itself.
@umask
Show or set the permissions that new files do not get.
The mode is an octal mask, or the permissions to allow, as in u=rwx,go=rx.
  -S  show in the second form
  -p  show as a command
@unalias
Remove aliases.
  -a  all of them
@unset
Remove variables, array elements or functions.
  -v  only variables
  -f  only functions
  -n  a name reference itself, not what it refers to
@unsetenv
Remove variables from the environment.
@wait
Wait for jobs or processes, or for all, and give the last one's status.
  -n      wait for whichever ends next
  -p var  store the id of the one whose status is given
  -f      wait for it to end, not just to stop
@where
List every builtin and program that has a name.
`;
