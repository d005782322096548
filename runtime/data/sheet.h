/* Delimited text as a matrix of numbers, without its titles, comments and empty columns. */
#ifndef RUNTIME_DATA_SHEET_H
#define RUNTIME_DATA_SHEET_H

#include "common/text.h"

/* Start from zeros, and free it after a failure too. */
typedef struct {
  size_t rows, columns;
  double *cells;       /* row after row, with the values of data_cell() */
  int32_t *lines;      /* of each row */
  const char **labels; /* of each column, or NULL if there is no header */
} DataSheet;

/* Cuts up the text in place; the labels point into it. The thread must be in the C locale. */
DpsbpStatus data_sheet_read(DataSheet *sheet, char *text);
void data_sheet_free(DataSheet *sheet);

static inline double data_sheet_cell(const DataSheet *sheet, size_t row, size_t column) {
  return sheet->cells[row * sheet->columns + column];
}

#endif
