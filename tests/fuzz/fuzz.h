/* What each fuzzer defines, and a way to hand its input to a reader of files. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include "tests/support/support.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Writes the input to a scratch file, named by the first call, and returns its path. */
static inline const char *fuzz_file(const char *name, const uint8_t *data, size_t size) {
  static const char *path;
  if (!path) path = scratch_path(name);
  FILE *stream = fopen(path, "wb");
  if (!stream || fwrite(data, 1, size, stream) != size || fclose(stream) != 0) abort();
  return path;
}

#endif
