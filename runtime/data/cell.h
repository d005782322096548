/* One field of a text table, as people and programs write numbers. */
#ifndef RUNTIME_DATA_CELL_H
#define RUNTIME_DATA_CELL_H

typedef enum { CELL_EMPTY, CELL_GAP, CELL_WORD, CELL_NUMBER } CellKind;

typedef struct {
  CellKind kind;
  double value; /* NaN if it is empty or a gap such as "NA", and infinite for a word */
  char mark;    /* the decimal point or comma of a number that has one */
} DataCell;

/* The thread must be in the C locale. */
DataCell data_cell(const char *text);

#endif
