/* What a run has recorded so far. Every rank holds the same, but for the values of probes and maxima. A
 * checkpoint holds it too, but for `sizes`. All that can fail is collective. */
#ifndef RUNTIME_RUN_RECORD_H
#define RUNTIME_RUN_RECORD_H

#include "runtime/run/probe_log.h"
#include "runtime/solver/maxima.h"

typedef struct {
  const Quantities *totals;
  size_t inflows;           /* the conserved fields if there are boundaries, and otherwise 0 */
  bool limited;             /* a last column has the integral of the limiter's share */
  Series history;           /* [row][column]: the time, the totals, and what has flowed in */
  Series snapshots;         /* the times of those that are written */
  double first_dt;          /* spaces the rows; 0 until the first step */
  double sizes[MOST_NAMES]; /* the largest totals of the absolute values, since the last restart */
  ProbeLog probes;
  const CaseMaxima *wanted_maxima;
  Maxima *maxima;           /* NULL if none is wanted */
  double since[MOST_NAMES]; /* the time from which each was taken */
} Record;

void record_free(Record *record);
size_t record_columns(const Record *record);
size_t record_rows(const Record *record);
const double *record_row(const Record *record, size_t row);

/* How much of the k-th total had flowed in by a row. */
double record_inflow(const Record *record, size_t row, size_t k);

/* Adds a row for the present state, unless the last row is of the same time. */
DpsbpStatus record_sample(Record *record, DpsbpSolver *solver);

/* Adds the limiter's column to a history that was kept without it. */
DpsbpStatus record_add_limited(Record *record);

/* history.csv and history.png */
DpsbpStatus record_write_history(const Record *record, const Folder *folder);
DpsbpStatus record_draw_history(const Record *record, DpsbpSolver *solver, const Folder *folder);

#endif
