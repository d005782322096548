/* Reads other people's operators. docs/audit.md describes the layouts. */
#ifndef GENERATOR_IMPORT_IMPORT_H
#define GENERATOR_IMPORT_IMPORT_H

#include "generator/import/table.h"

/* A JSON, CSV or Matrix Market file, told apart by what is in it; or a folder with a CSV or Matrix Market
 * file for each part. Errors start with the path. `source`, unless NULL, gets the text of one file that gives
 * the same table. */
DpsbpStatus import_table(const char *path, Table *table, Text *source);

#endif
