/* What every reader hands on: arrays of cells that are still text. */
#ifndef GENERATOR_IMPORT_SHEET_H
#define GENERATOR_IMPORT_SHEET_H

#include "common/text.h"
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

/* What a file can give. The first are the parts of a table. */
typedef enum {
  KEY_X = PART_X,
  KEY_H = PART_H,
  KEY_D_PLUS = PART_D_PLUS,
  KEY_D_MINUS = PART_D_MINUS,
  KEY_D,
  KEY_Q,
  KEY_Q_PLUS,
  KEY_Q_MINUS,
  KEY_INTERIOR,
  KEY_COUNT
} Key;

extern const char *const key_names[KEY_COUNT];

/* Widens the sheet to hold the cell. */
DpsbpStatus sheet_add(Sheet *sheet, Cell cell);
void sheet_free(Sheet *sheet);
void sheets_free(Sheet sheets[KEY_COUNT]);

/* Its longer side; 0 if it was not given. */
int32_t sheet_length(const Sheet *sheet);

/* The cells as one JSON table, with their digits. */
DpsbpStatus sheets_print(const Sheet sheets[KEY_COUNT], Text *text);

/* Accepts the text of a version that this program reads. */
DpsbpStatus check_version(const char *version);

/* The same for a comment that says "format version N"; any other passes. */
DpsbpStatus check_version_comment(const char *comment);

/* Cuts the next line off `*rest`, or returns NULL at the end. */
char *take_line(char **rest);

#endif
