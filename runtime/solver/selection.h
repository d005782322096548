/* Fields and derived fields, chosen by name, and sorted by what it takes to evaluate them. */
#ifndef RUNTIME_SOLVER_SELECTION_H
#define RUNTIME_SOLVER_SELECTION_H

#include "runtime/solver/private.h"

/* Some of the formulas, and the position of each one's name. */
typedef struct {
  List formulas;
  size_t positions[MOST_ITEMS];
} Group;

typedef struct {
  Group pointwise; /* these need their own node alone */
  Group coupled;   /* these hold terms, so they need a Plain, whole elements, and the halo */
  List inputs;     /* of the pointwise ones */
  Bytecode *code;  /* from the inputs to the pointwise ones */
} Selection;

/* Start from {0}, and free it even after a failure. */
DpsbpStatus selection_compile(Selection *selection, const DpsbpSolver *solver, const char *const *names,
                              size_t count);
void selection_free(Selection *selection);

/* Where each input is at a stage, as plain_input() has it. */
void selection_find_inputs(const Selection *selection, const DpsbpSolver *solver, const Stage *stage,
                           const double **inputs);

#endif
