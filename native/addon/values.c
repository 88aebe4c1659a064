/* Conversions between JavaScript values and C. Short strings pass through a fixed buffer, with no allocation. */
#include <stdlib.h>

#include "addon.h"

napi_env env;
value arguments[MAX_ARGUMENTS];

/* The address sanitizer can guard only what is allocated. */
#ifdef __SANITIZE_ADDRESS__
static _Alignas(16) char fixed_scratch[1];
#else
static _Alignas(16) char fixed_scratch[128 * 1024];
#endif
static size_t fixed_used;

/* Scratch memory that did not fit. */
static struct overflow {
  struct overflow *next;
  _Alignas(16) char data[];
} * overflows;

void *resize(void *memory, size_t size) {
  memory = realloc(memory, size);
  if (!memory) out_of_memory();
  return memory;
}

void *scratch(size_t size) {
  size_t aligned = (size + 15) & ~(size_t)15;
  if (aligned <= sizeof fixed_scratch - fixed_used) {
    fixed_used += aligned;
    return fixed_scratch + fixed_used - aligned;
  }
  struct overflow *block = resize(NULL, sizeof *block + size);
  block->next = overflows;
  overflows = block;
  return block->data;
}

void release_scratch(void) {
  fixed_used = 0;
  while (overflows) {
    struct overflow *block = overflows;
    overflows = block->next;
    free(block);
  }
}

int to_int(value number) {
  int32_t result = 0;
  napi_get_value_int32(env, number, &result);
  return result;
}

/* A number too large for an int must not wrap round to a valid descriptor or pid. */
int int_argument(int index) {
  int64_t number = long_argument(index);
  return number > INT32_MAX ? INT32_MAX : number < INT32_MIN ? INT32_MIN : (int)number;
}

int64_t long_argument(int index) {
  int64_t result = INT64_MAX;
  napi_get_value_int64(env, arguments[index], &result);
  return result;
}

bool to_bool(value truth) {
  bool result = false;
  napi_get_value_bool(env, truth, &result);
  return result;
}

bool bool_argument(int index) { return to_bool(arguments[index]); }

bool is_type(value candidate, napi_valuetype type) {
  napi_valuetype actual;
  return napi_typeof(env, candidate, &actual) == napi_ok && actual == type;
}

static size_t string_length(value string) {
  size_t length = 0;
  napi_get_value_string_latin1(env, string, NULL, 0, &length);
  return length;
}

/* Returns the end of the copy, past its NUL. */
static char *copy_string(value string, size_t length, char *destination) {
  napi_get_value_string_latin1(env, string, destination, length + 1, NULL);
  destination[length] = '\0';
  return destination + length + 1;
}

char *bytes_argument(int index, size_t *length) {
  *length = string_length(arguments[index]);
  char *data = scratch(*length + 1);
  copy_string(arguments[index], *length, data);
  return data;
}

char *text_argument(int index) {
  size_t length;
  return bytes_argument(index, &length);
}

char **list_argument(int index) {
  uint32_t count = array_length(arguments[index]);
  struct {
    value string;
    size_t length;
  } *items = scratch(count * sizeof *items);
  size_t size = (count + 2) * sizeof(char *);
  for (uint32_t i = 0; i < count; i++) {
    items[i].string = element(arguments[index], i);
    items[i].length = string_length(items[i].string);
    size += items[i].length + 1;
  }
  char **list = resize(NULL, size);
  char *next = (char *)(list + count + 2);
  for (uint32_t i = 0; i < count; i++) {
    list[i] = next;
    next = copy_string(items[i].string, items[i].length, next);
  }
  list[count] = list[count + 1] = NULL;
  return list;
}

value property(value object, const char *name) {
  value result = NULL;
  napi_get_named_property(env, object, name, &result);
  return result;
}

uint32_t array_length(value array) {
  uint32_t length = 0;
  napi_get_array_length(env, array, &length);
  return length;
}

value element(value array, uint32_t index) {
  value result = NULL;
  napi_get_element(env, array, index, &result);
  return result;
}

/* Small numbers are made as 32-bit ones, which keeps the code that uses them on the engine's fast paths. */
value integer(int64_t number) {
  if (number < INT32_MIN || number > INT32_MAX) return real((double)number);
  value result = NULL;
  napi_create_int32(env, (int32_t)number, &result);
  return result;
}

value real(double number) {
  value result = NULL;
  napi_create_double(env, number, &result);
  return result;
}

value boolean(bool truth) {
  value result = NULL;
  napi_get_boolean(env, truth, &result);
  return result;
}

value bytes(const char *data, size_t length) {
  value result = NULL;
  if (napi_create_string_latin1(env, data, length, &result) != napi_ok || !result) out_of_memory();
  return result;
}

value text(const char *string) { return string ? bytes(string, strlen(string)) : bytes("", 0); }

value failure(void) { return integer(-errno); }

value outcome(int64_t result) { return result < 0 ? failure() : integer(result); }

value new_array(void) {
  value result = NULL;
  napi_create_array(env, &result);
  return result;
}

void append(value array, value item) { napi_set_element(env, array, array_length(array), item); }

value tuple(size_t count, const value *items) {
  value result = new_array();
  for (uint32_t i = 0; i < count; i++) napi_set_element(env, result, i, items[i]);
  return result;
}

value record(size_t count, const struct field *fields) {
  value result = NULL;
  napi_create_object(env, &result);
  for (size_t i = 0; i < count; i++) napi_set_named_property(env, result, fields[i].name, fields[i].content);
  return result;
}
