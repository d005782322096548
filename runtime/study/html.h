/* The pieces of a report. Every string that goes in is plain text. */
#ifndef RUNTIME_STUDY_HTML_H
#define RUNTIME_STUDY_HTML_H

#include "common/text.h"

void html_begin(Text *html, const char *title);
void html_end(Text *html);

/* <tag>text</tag> */
void html_element(Text *html, const char *tag, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* The first row is open for "th" elements. Each other starts with html_row(). A caption may be NULL. */
void html_table_begin(Text *html, const char *caption);
void html_row(Text *html);
void html_table_end(Text *html);

/* Pictures fill a figure row by row. */
void html_figure_begin(Text *html, int32_t columns);
void html_figure_end(Text *html, const char *caption);

/* Embeds a PNG file; false if it cannot be read. */
bool html_picture(Text *html, const char *path, const char *name);

#endif
