/* The specs of one emission, sorted into operators and equations, and loaded. */
#ifndef GENERATOR_EMIT_INPUTS_H
#define GENERATOR_EMIT_INPUTS_H

#include "generator/equation/spec.h"
#include "generator/operator/operator.h"

enum { MOST_SPECS = 256 };

typedef struct {
  Path path;
  Text stem;    /* of the file, as a C identifier */
  Operator *op; /* one of these two */
  EquationFile *equations;
} Input;

typedef struct {
  size_t count;
  Input items[MOST_SPECS]; /* the equations first */
} Inputs;

/* Start from zeros, and free even after a failure. */
DpsbpStatus inputs_load(Inputs *inputs, const char *const *specs, size_t count);
void inputs_free(Inputs *inputs);

#endif
