/* The addon's entry point: exports every call in the tables, each through one dispatcher. */
#include "addon.h"

static const struct call *const TABLES[] = {
    descriptor_calls, file_calls,    identity_calls, lifeline_calls, limit_calls,    locale_calls, process_calls,
    regex_calls,      renewal_calls, signal_calls,   start_calls,    terminal_calls, time_calls,   transfer_calls,
};

static value dispatch(napi_env current, napi_callback_info info) {
  size_t count = MAX_ARGUMENTS;
  void *data;
  napi_get_cb_info(current, info, &count, arguments, NULL, &data);
  const struct call *call = data;

  value result = call->run();
  release_scratch();
  return result;
}

static void share(value exports, const char *name, volatile int32_t *memory, size_t count) {
  value buffer, view;
  napi_create_external_arraybuffer(env, (void *)memory, count * sizeof *memory, NULL, NULL, &buffer);
  napi_create_typedarray(env, napi_int32_array, count, buffer, 0, &view);
  napi_set_named_property(env, exports, name, view);
}

__attribute__((visibility("default"))) value napi_register_module_v1(napi_env current, value exports) {
  env = current;
  for (size_t i = 0; i < COUNT(TABLES); i++) {
    for (const struct call *call = TABLES[i]; call->name; call++) {
      value function;
      napi_create_function(env, NULL, 0, dispatch, (void *)call, &function);
      napi_set_named_property(env, exports, call->name, function);
    }
  }
  share(exports, "signals", pending_signals, COUNT(pending_signals));
  share(exports, "waitStatus", wait_status, COUNT(wait_status));
  share(exports, "readError", read_error, COUNT(read_error));
  return exports;
}
