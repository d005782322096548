/* Text: reading it as people save it, building it, quoting it, and numbers in it.
 * Nothing here depends on the locale, even when a host program has called setlocale(). */
#ifndef COMMON_TEXT_H
#define COMMON_TEXT_H

#include "common/error.h"

#include <stdarg.h>

/* A growable buffer; start from {0}. Appending never fails at once: it sets `failed`, which text_status()
 * and the file writers report. Unless `data` is NULL, a zero follows its `length` bytes. */
typedef struct {
  char *data;
  size_t length, capacity;
  bool failed;
} Text;

void text_free(Text *text);
void text_clear(Text *text);
DpsbpStatus text_status(const Text *text);

/* Never NULL. */
const char *text_string(const Text *text);

void text_add(Text *text, const char *string);
void text_add_bytes(Text *text, const void *bytes, size_t size);
void text_printf(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
void text_vprintf(Text *text, const char *format, va_list arguments) __attribute__((format(printf, 2, 0)));

/* ---- Decoding ---- */

/* Appends the bytes as UTF-8 with LF line ends and no byte order mark. They may be UTF-8, UTF-16 of either
 * order, or Latin-1, with any line ends. Data that holds a zero character is refused. */
DpsbpStatus text_decode(Text *text, const void *bytes, size_t size);

/* Appends a decoded file. Errors start with the path. */
DpsbpStatus text_read(Text *text, const char *path);

/* ---- Quoting: each appends `string` so that its reader takes it for text and nothing else ---- */

void text_add_c_string(Text *text, const char *string);  /* with its quotes; a Lua string too */
void text_add_c_comment(Text *text, const char *string); /* for the inside of a comment, on one line */
void text_add_xml(Text *text, const char *string);       /* content or attribute value; HTML too */
void text_add_csv(Text *text, const char *string);       /* one cell, which no spreadsheet evaluates */
void text_add_gnuplot(Text *text, const char *string);   /* with its quotes */

/* ---- Numbers ---- */

typedef struct {
  char text[32];
} Digits;

/* The fewest digits that read back as the same double: printf("%s", text_number(x).text). */
Digits text_number(double value);

/* True if the whole string is one finite number, or one decimal integer. */
bool text_to_number(const char *string, double *value);
bool text_to_integer(const char *string, int64_t *value);

#endif
