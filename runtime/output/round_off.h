/* How much of a quantity is round-off, so that pictures do not magnify it. A field's own size cannot tell:
 * the momentum of a lake at rest is all round-off, while a tracer may be as small and real. */
#ifndef RUNTIME_OUTPUT_ROUND_OFF_H
#define RUNTIME_OUTPUT_ROUND_OFF_H

#include <dpsbp.h>

/* A variation above this share of the largest value around is taken for real without further ado. */
static const double ROUND_OFF_DOUBT = 1e-8;

/* What that many steps leave in a number of this size. */
double round_off_in_number(double size, int64_t steps);

/* How far round-off may have moved a quantity at a node by now, or 0 if that cannot be found. It comes from
 * the response of the rate, and then of the quantity, to noise in the state. Collective. */
double round_off_in_quantity(DpsbpSolver *solver, const char *name);

#endif
