/* Steppers' specs. Both functions verify what they read: an order condition that fails is DPSBP_FAILED. */
#ifndef COMMON_STEPPER_SPEC_H
#define COMMON_STEPPER_SPEC_H

#include "common/stepper/tableau.h"

DpsbpStatus tableau_parse(Tableau *tableau, const char *file_name, const char *text);
DpsbpStatus tableau_load(Tableau *tableau, const char *path);

#endif
