/* What depends on the locale: messages, collation, characters and floating-point numbers. */
#include <fcntl.h>
#include <langinfo.h>
#include <libintl.h>
#include <limits.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <wchar.h>
#include <wctype.h>

#include "addon.h"

static int64_t locales_stamp(void) {
  static const char *const PLACES[] = {"/usr/lib/locale", "/usr/lib/locale/locale-archive"};
  uint64_t stamp = 1;
  struct stat status;
  for (size_t i = 0; i < COUNT(PLACES); i++)
    if (status_at(AT_FDCWD, PLACES[i], &status, 0) == 0)
      stamp += status.st_ctim.tv_sec * 1000000000ULL + status.st_ctim.tv_nsec;
  return stamp;
}

/* libc reads the list of locales once. This is how it stood then, or 0. */
static int64_t locales_seen;

bool locales_are_current(void) { return locales_seen == 0 || locales_seen == locales_stamp(); }

CALL(setlocale) {
  if (locales_seen == 0) locales_seen = locales_stamp();
  forget_regexes();
  return boolean(setlocale(int_argument(0), text_argument(1)) != NULL);
}

CALL(codeset) { return RECORD({"name", text(nl_langinfo(CODESET))}, {"multibyte", boolean(MB_CUR_MAX > 1)}); }

CALL(decodeCharacter) {
  size_t length;
  const char *data = bytes_argument(0, &length);
  wchar_t point;
  size_t used = mbrtowc(&point, data, length, &(mbstate_t){0});
  return integer(used == (size_t)-2 ? -EAGAIN : used == length ? (int)point : -EILSEQ);
}

CALL(encodeCharacter) {
  char data[MB_LEN_MAX];
  size_t length = wcrtomb(data, int_argument(0), &(mbstate_t){0});
  return bytes(data, length == (size_t)-1 ? 0 : length);
}

CALL(strerror) { return text(strerror(abs(int_argument(0)))); }

/* libc remembers catalogues by their paths, so each new shell in this process spells the folder in its own way. */
static void bind_domain(const char *domain, const char *directory) {
  char *path = scratch(strlen(directory) + 2 * renewals + 1), *end = stpcpy(path, directory);
  for (int i = 0; i < renewals; i++) end = stpcpy(end, "/.");
  bindtextdomain(domain, path);
}

CALL(gettext) {
  const char *domain = text_argument(0), *directory = text_argument(1), *message = text_argument(2);
  /* A domain that was never bound tells libc's default folder. */
  if (*directory || renewals > 0) bind_domain(domain, *directory ? directory : bindtextdomain("42sh unbound", NULL));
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
    ROW(setlocale),
    ROW(codeset),
    ROW(decodeCharacter),
    ROW(encodeCharacter),
    ROW(strerror),
    ROW(gettext),
    ROW(strcoll),
    ROW(towupper),
    ROW(towlower),
    ROW(numberFormat),
    ROW(parseFloat),
    ROW(formatFloat),
    {0},
};
