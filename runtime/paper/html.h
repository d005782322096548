/* The pieces of the report. Every string that goes in is plain text. */
#ifndef RUNTIME_PAPER_HTML_H
#define RUNTIME_PAPER_HTML_H

#include "runtime/paper/study.h"

/* <tag>text</tag> */
void html_element(Text *html, const char *tag, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* `headings` ends with NULL. Each row starts with html_row(), and its cells are "td" elements. */
void html_table_begin(Text *html, const char *caption, const char *const *headings);
void html_row(Text *html);
void html_table_end(Text *html);

/* A cell with a number in `digits` digits, or a dash for NaN. */
void html_number(Text *html, int digits, double value);

/* Panels fill a figure row by row. */
void html_figure_begin(Text *html, int columns);
void html_figure_end(Text *html, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Embeds a job's picture, or says why it cannot. */
void html_panel(Text *html, Work *work, const char *operator_name, const char *kind, const char *picture);

/* Puts panels that are to be compared on one scale, before they are embedded. */
typedef struct {
  const char *operator_name, *kind, *picture;
} Panel;

void html_share_scale(Work *work, const Panel *panels, size_t count);

/* The same for a row of html_panels(). */
void html_share_row(Work *work, const char *const operators[3], const char *kind, const char *picture);

/* The same for each operator's pair of spectra, "split" and "upwinded", and what a caption must then say. */
void html_share_spectra(Work *work, const char *const operators[3]);
#define OWN_REAL_AXES "Each has its own real axis, since the upwinding's decay would dwarf the growth."

/* A row of panels: the same picture for three operators. */
void html_panels(Text *html, Work *work, const char *const operators[3], const char *kind,
                 const char *picture);

#endif
