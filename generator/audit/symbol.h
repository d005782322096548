/* What an operator does to a wave of kappa radians a node gap: D+ multiplies it by sigma(kappa). */
#ifndef GENERATOR_AUDIT_SYMBOL_H
#define GENERATOR_AUDIT_SYMBOL_H

#include "generator/audit/shape.h"

enum { SYMBOL_POINTS = 129 };

typedef struct {
  /* At each symbol_wave_number(): |sigma| and -Re sigma for the symbol of D+. */
  double frequency[SYMBOL_POINTS], damping[SYMBOL_POINTS];
  double dispersion_error; /* NaN for an element */
} Symbol;

/* The kappa of point k of the curves, from 0 to pi. */
double symbol_wave_number(size_t k);

DpsbpStatus symbol_measure(const Matrices *matrices, Shape shape, double spacing, Symbol *symbol);

#endif
