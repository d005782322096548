/* The columns of a table or a plot, as JSON: { "heading": ..., "values": [...], "digits": ... }. A value is a
 * number, a string, a boolean, or null if it is missing. */
#ifndef RUNTIME_STUDY_CELLS_H
#define RUNTIME_STUDY_CELLS_H

#include "runtime/study/figures.h"

/* Appends one column. It is the key of a figure, or { heading, values }, where the values are such a key, a
 * function of a run, or a list. Keys and functions give a row for each of `jobs`. */
DpsbpStatus cells_read_column(Study *study, Value column, Jobs jobs, json_t *columns);

/* Appends a list of at least so many, which must be equally long. */
DpsbpStatus cells_read(Study *study, Value list, size_t least, Jobs jobs, json_t *columns);

const char *cells_heading(const json_t *columns, size_t column);
size_t cells_rows(const json_t *columns);
const json_t *cells_at(const json_t *columns, size_t column, size_t row);

/* Appends a value as a reader sees it. */
void cells_describe(const json_t *value, int digits, Text *text);

#endif
