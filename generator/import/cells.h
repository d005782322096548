/* From cells to numbers, in one place, so that all formats take the same ones and give the same messages. */
#ifndef GENERATOR_IMPORT_CELLS_H
#define GENERATOR_IMPORT_CELLS_H

#include "generator/import/sheet.h"

/* x is a row or a column; so is h, unless it is the diagonal matrix H. */
DpsbpStatus sheets_to_table(const Sheet sheets[KEY_COUNT], Table *table);

/* From the matrix [x h D+ D-] or [x h D]. */
DpsbpStatus wide_sheet_to_table(const Sheet *wide, Table *table);

#endif
