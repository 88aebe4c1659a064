/* What depends on the locale: messages, collation, characters and floating-point numbers. */
#include <langinfo.h>
#include <libintl.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <wctype.h>

#include "addon.h"

CALL(setlocale) {
  forget_regexes();
  return boolean(setlocale(int_argument(0), text_argument(1)) != NULL);
}

CALL(isUtf8) { return boolean(strcmp(nl_langinfo(CODESET), "UTF-8") == 0); }

CALL(strerror) { return text(strerror(abs(int_argument(0)))); }

CALL(gettext) {
  const char *domain = text_argument(0), *directory = text_argument(1), *message = text_argument(2);
  if (*directory) libc_is_spoiled |= bindtextdomain(domain, directory) != NULL;
  /* The empty message is the key of a catalogue's header. */
  return text(*domain && *message ? dgettext(domain, message) : message);
}

CALL(strcoll) { return integer(strcoll(text_argument(0), text_argument(1))); }

CALL(towupper) { return integer(towupper(int_argument(0))); }

CALL(towlower) { return integer(towlower(int_argument(0))); }

CALL(numberFormat) {
  const struct lconv *format = localeconv();
  return RECORD({"decimalPoint", text(format->decimal_point)}, {"thousandsSeparator", text(format->thousands_sep)},
                {"grouping", text(format->grouping)});
}

CALL(parseFloat) {
  char *start = text_argument(0), *end;
  errno = 0;
  long double number = strtold(start, &end);
  bool out_of_range = errno == ERANGE;
  return RECORD({"value", real((double)number)}, {"length", integer(end - start)},
                {"outOfRange", boolean(out_of_range)});
}

/* The specification comes from a script, so printf gets it only if it is exactly one floating-point conversion. */
CALL(formatFloat) {
  size_t length;
  const char *given = bytes_argument(0, &length);
  if (length < 2 || given[0] != '%' || strspn(given + 1, "#'-+ .0123456789") != length - 2 ||
      strspn(given + length - 1, "aAeEfFgG") != 1)
    return integer(-EINVAL);
  char *format = scratch(length + 2), *printed;
  memcpy(mempcpy(format, given, length - 1), (char[]){'L', given[length - 1], '\0'}, 3);
  int count = asprintf(&printed, format, strtold(text_argument(1), NULL));
  if (count < 0) return failure();
  value result = bytes(printed, count);
  free(printed);
  return result;
}

const struct call locale_calls[] = {
    ROW(setlocale), ROW(isUtf8),       ROW(strerror),   ROW(gettext),     ROW(strcoll), ROW(towupper),
    ROW(towlower),  ROW(numberFormat), ROW(parseFloat), ROW(formatFloat), {0},
};
