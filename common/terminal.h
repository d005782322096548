/* The terminal's width, and text that fits it. */
#ifndef COMMON_TERMINAL_H
#define COMMON_TERMINAL_H

#include "common/text.h"

#include <stdio.h>

/* How wide a line may be: the lesser of $COLUMNS and the stream's terminal, or SIZE_MAX without both. */
size_t console_columns(FILE *stream);

/* The columns that `length` bytes of UTF-8 take. */
size_t console_width(const char *text, size_t length);

/* Appends `lead` and then `text`, whose lines break between words and line up after the lead. */
void terminal_paragraph(Text *out, const char *lead, const char *text);

#endif
