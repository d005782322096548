/* CSV files: a header, then numbers to 17 digits. Both functions are collective. */
#ifndef RUNTIME_OUTPUT_CSV_H
#define RUNTIME_OUTPUT_CSV_H

#include <dpsbp.h>

/* `values` is [row][column], as rank 0 has it. */
DpsbpStatus csv_write_table(const char *path, const char *const *names, size_t columns, const double *values,
                            size_t rows);

/* A row for each node of the mesh: its coordinates, then `count` grid functions that follow one another in
 * `values`, as the fields of a state do. */
DpsbpStatus csv_write_grid(const char *path, const DpsbpSolver *solver, const char *const *names,
                           size_t count, const double *values);

#endif
