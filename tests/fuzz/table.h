/* What the fuzzers of operator tables share. */
#ifndef TESTS_FUZZ_TABLE_H
#define TESTS_FUZZ_TABLE_H

#include "generator/import/readers.h"
#include "tests/fuzz/fuzz.h"

static inline int fuzz_table(DpsbpStatus (*read_table)(char *, Table *), const uint8_t *data, size_t size) {
  Text text = {0};
  Table table;
  if (text_decode(&text, data, size) == DPSBP_OK && text.data && read_table(text.data, &table) == DPSBP_OK)
    table_free(&table);
  text_free(&text);
  return 0;
}

#endif
