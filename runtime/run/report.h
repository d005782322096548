/* The figures of a run, for summary.json and for the console. */
#ifndef RUNTIME_RUN_REPORT_H
#define RUNTIME_RUN_REPORT_H

#include "runtime/run/record.h"

#include <jansson.h>

/* Adds how the run ended, "finished", "interrupted" or "failed", and how far it came. */
void report_outcome(json_t *summary, const DpsbpSolver *solver, const char *outcome);

/* Adds the probes, and the largest of each maximum with its place. Collective. */
void report_watched(json_t *summary, const DpsbpSolver *solver, const Record *record);

/* Fails as a breakdown, since a figure such as the "total" of a field is not finite. */
DpsbpStatus report_not_finite(DpsbpSolver *solver, const char *figure, const char *name, double value);

/* dpsbp_case_l2_error(), with that check. Collective. */
DpsbpStatus report_errors(DpsbpCase *loaded, DpsbpSolver *solver, double *errors);

/* Adds the totals, the entropy rate and the errors of the present state. Collective. */
DpsbpStatus report_figures(json_t *summary, DpsbpCase *loaded, DpsbpSolver *solver, const Record *record);

/* The closing summary of a finished run. */
void report_print(const json_t *summary, const DpsbpCase *loaded, const Folder *folder);

#endif
