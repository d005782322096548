/* Any bytes, as an entry of the cache and as the table in one, are read or refused. */
#include "runtime/cache/entry.h"
#include "runtime/cache/demand.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Text input = {0}, entry = {0}, label = {0}, payload = {0};
  text_add_bytes(&input, data, size);
  /* libFuzzer learns checksums from the comparison. What it gets accepted must be a true entry. */
  if (entry_parse(&input, "key", &label, &payload) && strlen(text_string(&label)) == label.length) {
    entry_compose(&entry, "key", text_string(&label), &payload);
    if (entry.length != size || memcmp(entry.data, data, size) != 0) abort();
  }
  text_clear(&entry), text_clear(&label), text_clear(&payload);
  entry_compose(&entry, "key", "label", &input);
  if (!entry_parse(&entry, "key", &label, &payload) || payload.length != size) abort();
  const char *json = strchr(text_string(&input), '[');
  OperatorTable *table = NULL;
  text_clear(&payload);
  text_add(&payload, json ? json : "");
  if (demand_parse_table(&payload, &table) == DPSBP_OK &&
      table->stencil[1] + table->reach >= (const double *)(const void *)table->name)
    abort();
  free(table);
  text_free(&input), text_free(&entry), text_free(&label), text_free(&payload);
  return 0;
}
