/* The settings that decide whether a run may go on from a checkpoint, as a flat JSON object whose keys are
 * those of a case. It also holds what the scheme took from the initial state. */
#ifndef RUNTIME_RUN_IDENTITY_H
#define RUNTIME_RUN_IDENTITY_H

#include "runtime/case/case.h"

/* Appends the JSON. */
DpsbpStatus identity_describe(Text *text, DpsbpSolver *solver, const Quantities *totals);

/* Fails, naming the first difference, unless `stored` is the same problem. The scheme and the step may
 * differ, since changing them is how one gets past a breakdown: that sets `retuned`, and is noted on the
 * console. Under the same form and rule, this rank's solver gets the stored frozen values. */
DpsbpStatus identity_adopt(const char *stored, DpsbpSolver *solver, const Quantities *totals, bool *retuned);

#endif
