/* A figure made of the pictures that jobs drew. */
#ifndef RUNTIME_STUDY_PANELS_H
#define RUNTIME_STUDY_PANELS_H

#include "runtime/study/figures.h"

/* From the keys `panels`, `columns` and `share` of a block. A picture without a run is shown for each of
 * `jobs`. */
DpsbpStatus panels_show(const Study *study, Value block, Jobs jobs, const char *caption, Text *html);

#endif
