/* What an operator does to a wave of kappa radians a node gap: D+ multiplies it by sigma(kappa). */
#ifndef GENERATOR_AUDIT_SYMBOL_H
#define GENERATOR_AUDIT_SYMBOL_H

#include "generator/audit/figures.h"

/* The kappa of point k of the curves, from 0 to pi. */
double symbol_wave_number(size_t k);

/* Sets the frequency, the damping and the dispersion error. */
DpsbpStatus symbol_measure(const Matrices *matrices, Shape shape, double spacing, Figures *figures);

#endif
