/* Tables as operators for the solver. */
#ifndef GENERATOR_AUDIT_ADOPT_H
#define GENERATOR_AUDIT_ADOPT_H

#include "generator/derive/operator.h"

/* Whether the path is that of a table, and not of a Lua spec. */
bool adopt_is_table(const char *path);

/* Audits and repairs the table. DPSBP_FAILED if it fails, and DPSBP_BAD_INPUT for a kind that the solver
 * cannot run. Errors start with the path. */
DpsbpStatus adopt_table(const char *path, Operator **op);

#endif
