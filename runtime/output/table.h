/* Grids on standard output, where rank 0 speaks for all. */
#ifndef RUNTIME_OUTPUT_TABLE_H
#define RUNTIME_OUTPUT_TABLE_H

#include "common/grid.h"

typedef Grid Table;

/* A tab ends a cell, and a newline ends the row's last. */
void table_add(Table *table, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Prints the new rows of the first block, for a table that fills slowly. Pad its headings to the widest cell
 * to come. */
void table_show(Table *table);

/* Prints all that is left, and frees the table. */
void table_end(Table *table);

#endif
