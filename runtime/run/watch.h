/* What a run takes from every step: the rows of its probes, and its running maxima. All is collective. */
#ifndef RUNTIME_RUN_WATCH_H
#define RUNTIME_RUN_WATCH_H

#include "runtime/run/record.h"
#include "runtime/solver/probes.h"

/* Set the first three; it must then stay where it is. */
typedef struct {
  const DpsbpCase *loaded;
  DpsbpSolver *solver;
  Record *record;
  Probes *probes;
  bool warned; /* of the size of the log */
} Watch;

/* Makes the probes and the record's maxima. Close it even after a failure. */
DpsbpStatus watch_open(Watch *watch);
void watch_close(Watch *watch);

/* Watches from the present state on. The record is new, or a checkpoint's; if that has columns which the case
 * has not, they are set aside in the folder, and `changed` is set. */
DpsbpStatus watch_begin(Watch *watch, const Folder *folder, bool *changed);

/* Adds the row of the present state, if thinning passed it over. */
DpsbpStatus watch_end(Watch *watch);

/* probes.csv and probes.png, if there are probes. */
DpsbpStatus watch_write(const Watch *watch, const Folder *folder);
DpsbpStatus watch_draw(const Watch *watch, const Folder *folder);

#endif
