/* What every reader hands on: arrays of cells that are still text. Their shapes are checked and their
 * numbers read in one place, so that all formats take the same numbers and give the same messages. */
#ifndef GENERATOR_IMPORT_SHEET_H
#define GENERATOR_IMPORT_SHEET_H

#include "generator/import/table.h"

typedef struct {
  const char *text;    /* borrowed */
  int32_t row, column; /* from 0 */
  int32_t line;        /* of the file; 0 if it is not known */
  bool negated;        /* the other half of a skew-symmetric matrix */
} Cell;

/* Start from {0}. Cells that are left out are zero. */
typedef struct {
  Cell *cells;
  size_t count, capacity;
  int32_t rows, columns;
  bool sparse; /* a list of entries, which may end before the matrix does */
} Sheet;

/* Widens the sheet to hold the cell. */
DpsbpStatus sheet_add(Sheet *sheet, Cell cell);
void sheet_free(Sheet *sheet);
void sheets_free(Sheet sheets[PART_COUNT]);

/* x is a row or a column; so is h, unless it is the diagonal matrix H. */
DpsbpStatus sheets_to_table(const Sheet sheets[PART_COUNT], Table *table);

/* From the N by 2N + 2 matrix [x h D+ D-]. */
DpsbpStatus wide_sheet_to_table(const Sheet *wide, Table *table);

/* Accepts the text of a version that this program reads. */
DpsbpStatus check_version(const char *version);

/* The same for a comment that says "format version N"; any other passes. */
DpsbpStatus check_version_comment(const char *comment);

/* Cuts the next line off `*rest`, or returns NULL at the end. */
char *take_line(char **rest);

#endif
