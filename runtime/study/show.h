/* A part's `show`: its paragraphs, tables, plots and panels. */
#ifndef RUNTIME_STUDY_SHOW_H
#define RUNTIME_STUDY_SHOW_H

#include "runtime/study/study.h"

/* Appends them to the page, and the figures of the tables and plots to `tables`. Without `draw` it writes no
 * file, which serves to check the spec. */
DpsbpStatus show_part(Study *study, const Part *part, bool draw, Text *html, json_t *tables);

#endif
