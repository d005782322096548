/* Tables for standard output. Columns are as wide as their cells, and those that do not fit the terminal
 * follow in further blocks, each of which repeats the key columns. */
#ifndef COMMON_GRID_H
#define COMMON_GRID_H

#include "common/text.h"

typedef struct {
  size_t keys;   /* how many leading columns name a row */
  bool labelled; /* the first column is aligned left, and not right as the others are */
  Text cells;    /* a tab ends a cell, and a newline ends the row's last */
  size_t shown;  /* the bytes of `cells` that grid_show() has seen */
} Grid;

/* Appends the new rows of the first block. */
void grid_show(Grid *grid, Text *out);

/* Appends all that is left, and frees the grid. */
void grid_end(Grid *grid, Text *out);

#endif
