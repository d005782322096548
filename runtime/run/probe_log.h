/* The time series of a run's probes. All ranks hold the plan and the times, and rank 0 the values. All that
 * can fail is collective. */
#ifndef RUNTIME_RUN_PROBE_LOG_H
#define RUNTIME_RUN_PROBE_LOG_H

#include "runtime/case/case.h"
#include "runtime/output/folder.h"
#include "runtime/run/series.h"

#include <jansson.h>

enum { PROBES_VERSION = 1 };

/* {0} is the log of no probes. */
typedef struct {
  json_t *plan; /* `format_version`, the `points` by name, and the `fields` */
  Series rows;  /* [row][column]: the time, then [point][field] */
} ProbeLog;

/* The empty log of a case's probes. */
DpsbpStatus probe_log_create(ProbeLog *log, const DpsbpCase *loaded);
void probe_log_free(ProbeLog *log);

/* Whether a plan that was read from a file can be used. */
bool probe_plan_is_sound(const json_t *plan);

size_t probe_log_columns(const ProbeLog *log);

/* NULL if there is none. */
double *probe_log_last_row(const ProbeLog *log);

/* Brings the rows of an earlier log into an empty one. A column goes on if its name, point and field are the
 * same, and otherwise starts with NaN. `lost` counts the earlier columns that do not go on. */
DpsbpStatus probe_log_inherit(ProbeLog *log, const ProbeLog *earlier, size_t *lost);

DpsbpStatus probe_log_write(const ProbeLog *log, const char *path);

#endif
