/* Delimited text as rows of fields, whatever its separator and quoting. */
#ifndef GENERATOR_IMPORT_RECORDS_H
#define GENERATOR_IMPORT_RECORDS_H

#include "generator/import/sheet.h"

/* A line's fields, trimmed and unquoted, up to the last that is not empty. */
typedef struct {
  const Cell *fields;
  int32_t count, line;
} Record;

typedef struct {
  Record *records;
  size_t count;
  Sheet fields; /* holds the fields of all records */
} Records;

/* Cuts up the text in place. Empty lines and columns at the margin are dropped. Free the records after a
 * failure too. */
DpsbpStatus records_split(char *text, Records *records);
void records_free(Records *records);

#endif
