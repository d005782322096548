/* The readers of each format. They take decoded text, and may cut it up in place. */
#ifndef GENERATOR_IMPORT_READERS_H
#define GENERATOR_IMPORT_READERS_H

#include "generator/import/cells.h"

DpsbpStatus json_read_table(char *text, Table *table);
DpsbpStatus csv_read_table(char *text, Table *table);
DpsbpStatus market_read_table(char *text, Table *table);

/* A file that holds one matrix or vector. The caller frees the sheet, after a failure too. */
DpsbpStatus csv_read_sheet(char *text, Sheet *sheet);
DpsbpStatus market_read_sheet(char *text, Sheet *sheet);

#endif
