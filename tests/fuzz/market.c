#include "tests/fuzz/table.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  return fuzz_table(market_read_table, data, size);
}
