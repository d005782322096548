/* A data file gives a table with values or reasons everywhere, or a short message. */
#ifndef TESTS_FUZZ_DATA_H
#define TESTS_FUZZ_DATA_H

#include "runtime/data/read.h"
#include "tests/fuzz/fuzz.h"

#include <math.h>
#include <string.h>

static inline void probe_table(const DataTable *table) {
  for (int step = -1; step <= 8; step++) {
    double point[MOST_AXES] = {0};
    for (int32_t d = 0; d < table->lookup.dimensions; d++) {
      const LookupAxis *axis = &table->lookup.axes[d];
      point[d] = axis->at[0] + (axis->at[axis->count - 1] - axis->at[0]) / 7 * step;
    }
    if (isnan(lookup_value(&table->lookup, point))) data_table_explain(table, point);
  }
}

static inline void try_table(const char *path) {
  static const DataChoice choices[] = {{.has_missing = true},
                                       {.value = {.name = "z"}, .has_fill = true},
                                       {.coordinates = {{.number = 2}, {.name = "x"}}, .dimensions = 2}};
  for (size_t k = 0; k < COUNT(choices); k++) {
    DataFile file = {0};
    DataTable table = {0};
    error_set("%s", "");
    if (data_file_open(&file, path) != DPSBP_OK) abort();
    if (data_read(&file, &choices[k], &table) == DPSBP_OK)
      probe_table(&table);
    else if (!*dpsbp_error_message() || strlen(dpsbp_error_message()) > 400)
      abort();
    data_table_free(&table);
    data_file_close(&file);
  }
}

#endif
