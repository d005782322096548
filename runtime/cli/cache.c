#include "common/names.h"
#include "runtime/cache/store.h"
#include "runtime/cli/commands.h"

static void print_entries(const Store *store) {
  int64_t total = 0;
  printf("%s\n", store->path.text);
  for (const StoredEntry *entry = store->entries; entry < store->entries + store->count; entry++) {
    Text label = {0}, payload = {0};
    struct tm day;
    char date[16] = "";
    if (localtime_r(&entry->used.tv_sec, &day)) strftime(date, sizeof date, "%Y-%m-%d", &day);
    const bool whole = store_read(store, &entry->key, &label, &payload);
    printf("  %s %5.0f kB  %s\n", date, (double)entry->bytes / 1e3,
           whole ? text_string(&label) : "(damaged, and never used)");
    total += entry->bytes;
    text_free(&label), text_free(&payload);
  }
  printf("  %zu entr%s, %.1f MB of at most %g MB\n", store->count, store->count == 1 ? "y" : "ies",
         (double)total / 1e6, (double)store_limit() / 1e6);
}

static DpsbpStatus serve(StoreKind kind, bool clear) {
  Store store;
  DpsbpStatus status = store_open(&store, kind);
  if (status == DPSBP_OK && clear) {
    status = store_trim(&store, 0);
    if (status == DPSBP_OK)
      printf("Removed %zu entr%s from %s\n", store.count, store.count == 1 ? "y" : "ies", store.path.text);
  } else if (status == DPSBP_OK) {
    print_entries(&store);
  } else if (!file_is_folder(store.path.text)) {
    if (kind == STORE_HOME) printf("%s\n  0 entries\n", store.path.text);
    status = DPSBP_OK;
  }
  store_close(&store);
  return status;
}

DpsbpStatus command_cache(int argc, char **argv) {
  bool clear = false;
  const Option options[] = {{"--clear", NULL, "the same as the action clear", .flag = &clear}};
  const Usage usage = {
      "dpsbp cache",
      "[list|clear]",
      "Lists or removes the kernels and tables that were made on demand. They are kept under\n"
      "XDG_CACHE_HOME, up to DPSBP_CACHE_MB megabytes; those used longest ago go first.",
      "dpsbp cache\ndpsbp cache clear",
      options,
      COUNT(options),
      .most_operands = 1};
  static const char *const actions[] = {"list", "clear"};
  Arguments arguments;
  size_t action = 0;
  TRY(options_parse(&usage, argc, argv, &arguments));
  if (arguments.helped) return DPSBP_OK;
  if (arguments.operands.count)
    TRY(names_find("action", arguments.operands.items[0], actions, COUNT(actions), &action));
  TRY(serve(STORE_HOME, clear || action == 1));
  return serve(STORE_TEMPORARY, clear || action == 1);
}
