/* POSIX regular expressions. Compiling costs far more than matching, so the latest few are kept. */
#include <regex.h>
#include <stdlib.h>

#include "addon.h"

static struct compiled {
  char *pattern;
  int flags;
  regex_t regex;
} cache[32];
static size_t oldest;

static void forget(struct compiled *entry) {
  if (!entry->pattern) return;
  regfree(&entry->regex);
  free(entry->pattern);
  entry->pattern = NULL;
}

void forget_regexes(void) {
  for (size_t i = 0; i < COUNT(cache); i++) forget(&cache[i]);
}

/* Null, with the reason in `error`, if the pattern is invalid. */
static const regex_t *compile(const char *pattern, int flags, int *error) {
  for (size_t i = 0; i < COUNT(cache); i++)
    if (cache[i].pattern && cache[i].flags == flags && strcmp(cache[i].pattern, pattern) == 0) return &cache[i].regex;
  struct compiled *entry = &cache[oldest++ % COUNT(cache)];
  forget(entry);
  if ((*error = regcomp(&entry->regex, pattern, flags))) return NULL;
  entry->pattern = strcpy(resize(NULL, strlen(pattern) + 1), pattern);
  entry->flags = flags;
  return &entry->regex;
}

CALL(regexMatch) {
  int error = 0;
  const regex_t *regex = compile(text_argument(0), REG_EXTENDED | (bool_argument(2) ? REG_ICASE : 0), &error);
  if (!regex) {
    char message[128];
    regerror(error, NULL, message, sizeof message);
    return text(message);
  }
  const char *subject = text_argument(1);
  size_t count = regex->re_nsub + 1;
  regmatch_t *spans = scratch(count * sizeof *spans);
  value result = NULL;
  if (regexec(regex, subject, count, spans, 0) != 0) {
    napi_get_null(env, &result);
    return result;
  }
  result = new_array();
  for (size_t i = 0; i < count; i++)
    append(result, spans[i].rm_so < 0 ? text("") : bytes(subject + spans[i].rm_so, spans[i].rm_eo - spans[i].rm_so));
  return result;
}

const struct call regex_calls[] = {ROW(regexMatch), {0}};
