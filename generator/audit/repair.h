/* From a table that passes within its digits to an operator that conserves exactly. */
#ifndef GENERATOR_AUDIT_REPAIR_H
#define GENERATOR_AUDIT_REPAIR_H

#include "generator/audit/shape.h"

/* The table is classical and mirrored, and an entry of its H D+ or H D- may be off by `rounding`. The result
 * is about that near to it, as operator_adopt() takes it. Its mirror symmetry, A.3 and D+ 1 = D- 1 = 0 are
 * exact, and A.4 holds to a double's rounding on each node count that was tried; if not, DPSBP_FAILED.
 * A table that is exact stays as it is. */
DpsbpStatus repair_table(const Matrices *table, Shape shape, double rounding, Matrices **repaired);

#endif
