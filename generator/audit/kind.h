/* Whether a table is meant as a classical, a generalised or a periodic operator. */
#ifndef GENERATOR_AUDIT_KIND_H
#define GENERATOR_AUDIT_KIND_H

#include "generator/operator/ends.h"

/* Sets Matrices.end_nodes by the B that H D+ + (H D-)' most resembles. This is no verdict: it takes no notice
 * of small errors, nor of a few large ones, so that a table with a typo keeps its kind. */
DpsbpStatus kind_find(Matrices *matrices);

#endif
