/* The identities on which the schemes rest, for elements coupled in a ring. */
#ifndef GENERATOR_AUDIT_COUPLED_H
#define GENERATOR_AUDIT_COUPLED_H

#include "generator/operator/verify.h"

/* U = Ds + J is the upwinding at unit speed. */
typedef enum {
  COUPLED_SKEW,         /* H D + (H D)' = 0 */
  COUPLED_CONSTANTS,    /* D 1 = 0 and U 1 = 0 */
  COUPLED_CONSERVATION, /* 1' H D = 0 and 1' H U = 0 */
  COUPLED_DISSIPATION,  /* H U is symmetric and negative semidefinite */
  COUPLED_COUNT
} Coupled;

/* In doubles. `rounding` is how far an entry of H D+ or H D- may be off, beyond that. */
DpsbpStatus coupled_check(const Matrices *element, double rounding, Check checks[COUPLED_COUNT]);

#endif
