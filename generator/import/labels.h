/* The names that a CSV file gives its columns and blocks, such as "h", "D+" or "d_minus_3". */
#ifndef GENERATOR_IMPORT_LABELS_H
#define GENERATOR_IMPORT_LABELS_H

#include "generator/import/records.h"

typedef uint32_t Keys; /* a bit for each Key */

typedef struct {
  Key key;       /* KEY_COUNT if the text is no label of the keys */
  int32_t index; /* -1 if there is none */
} Label;

Label label_read(const char *text, Keys keys);

/* The keys that a line names. */
Keys labels_in(const Record *record);

/* The keys to look for in a file. Beside D+ and D-, or without h, a "D" or a "Q" is a title or a column of
 * the user's own. A stencil is a block that comes after h. */
Keys labels_in_use(const Records *records);

#endif
