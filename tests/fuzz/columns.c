/* Tables in text, with a row for each point. */
#include "tests/fuzz/data.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (size < 3 || memcmp(data, "CDF", 3) != 0) try_table(fuzz_file("table.txt", data, size));
  return 0;
}
