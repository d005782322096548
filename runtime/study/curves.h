/* A study's plot: columns drawn against the first. */
#ifndef RUNTIME_STUDY_CURVES_H
#define RUNTIME_STUDY_CURVES_H

#include "runtime/study/cells.h"

/* Reads the keys `plot`, `by` and `log` of a block into `columns`, and draws them unless `path` is NULL. */
DpsbpStatus curves_plot(Study *study, Value block, Jobs jobs, json_t *columns, const char *path);

#endif
