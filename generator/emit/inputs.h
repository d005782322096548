/* The specs of one emission, sorted into equations, operators and steppers, and loaded. */
#ifndef GENERATOR_EMIT_INPUTS_H
#define GENERATOR_EMIT_INPUTS_H

#include "common/equation/spec.h"
#include "common/kinds.h"
#include "common/stepper/spec.h"
#include "generator/derive/operator.h"

enum { MOST_SPECS = 256 };

typedef struct {
  Path path;
  Text stem; /* of the file, as a C identifier */
  SpecKind kind;
  Operator *op; /* one of these three */
  EquationFile *equations;
  Tableau *stepper;
  bool linked[MOST_EQUATIONS]; /* which of its equations get kernels */
} Input;

typedef struct {
  size_t count;
  Input items[MOST_SPECS]; /* by kind */
} Inputs;

/* Start from zeros, and free even after a failure. `eager` links all the equations of the files that are
 * given. */
DpsbpStatus inputs_load(Inputs *inputs, const char *const *specs, size_t count, bool eager);
void inputs_free(Inputs *inputs);

/* The names that a spec defines. */
int32_t input_name_count(const Input *input);
const char *input_name(const Input *input, int32_t k);

#endif
