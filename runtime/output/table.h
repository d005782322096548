/* Tables on standard output. Columns are as wide as their cells, and those that do not fit the terminal
 * follow in further blocks, each of which repeats the key columns. */
#ifndef RUNTIME_OUTPUT_TABLE_H
#define RUNTIME_OUTPUT_TABLE_H

#include "common/text.h"

typedef struct {
  size_t keys;   /* how many leading columns name a row */
  bool labelled; /* the first column is aligned left, and not right as the others are */
  Text cells;
  size_t shown; /* the bytes of `cells` that table_show() has seen */
} Table;

/* A tab ends a cell, and a newline ends the row's last. */
void table_add(Table *table, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Prints the new rows of the first block, for a table that fills slowly. Pad its headings to the widest cell
 * to come. */
void table_show(Table *table);

/* Prints all that is left, and frees the table. */
void table_end(Table *table);

#endif
