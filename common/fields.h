/* The fields of a line of delimited text. */
#ifndef COMMON_FIELDS_H
#define COMMON_FIELDS_H

#include <stdbool.h>

/* Cuts the next field off `*rest` in place, trimmed and unquoted. `*rest` becomes NULL after the last. */
const char *fields_take(char **rest, char separator);

/* Whether a comment starts here. A spreadsheet's #REF! or #N/A is none, but a broken cell. */
bool fields_is_comment(const char *text);

#endif
