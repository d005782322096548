/* Finds where a state is invalid, and says so. Kernels only notice that it is. */
#include "runtime/solver/solver.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
  const DpsbpSolver *solver;
  int64_t node; /* the first in the whole mesh's order, so that the report does not depend on the layout */
  Place place;
  const char *name;
  double value;
} Fault;

static void note(Fault *fault, Place place, const char *name, double value) {
  const int64_t node = mesh_global_index(&fault->solver->mesh, place);
  if (!fault->name || node < fault->node) *fault = (Fault){fault->solver, node, place, name, value};
}

static void inspect_node(void *context, Place place, const double *positive, size_t stride) {
  Fault *fault = context;
  const Equation *equation = fault->solver->equation;
  const Layout *layout = &fault->solver->layout;
  const double *fields = fault->solver->state + layout_offset(layout, place);
  for (ptrdiff_t c = 0; c < equation->fields; c++)
    if (!isfinite(fields[c * layout->lanes]))
      note(fault, place, equation->field_names[c], fields[c * layout->lanes]);
  for (size_t k = 0; k < (size_t)equation->positive->outputs; k++)
    if (!(positive[k * stride] > 0)) note(fault, place, equation->positive_names[k], positive[k * stride]);
}

DpsbpStatus solver_check_state(const DpsbpSolver *solver, DpsbpStatus status_if_invalid) {
  const Equation *equation = solver->equation;
  Fault fault = {.solver = solver};
  TRY(solver_visit(solver, equation->positive, inspect_node, &fault));
  if (!fault.name) return DPSBP_OK;
  for (int32_t k = 0; k < equation->parameter_count; k++)
    if (strcmp(fault.name, equation->parameters[k].name) == 0)
      return FAIL(DPSBP_BAD_INPUT, "parameters.%s: %g is not allowed; it must be positive", fault.name,
                  fault.value);

  double at[2];
  char finding[200];
  mesh_position(&solver->mesh, fault.place, at);
  const int length = snprintf(finding, sizeof finding, "%s is %g at x = %.6g", fault.name,
                              isnan(fault.value) ? NAN : fault.value, at[0]);
  if (equation->dimensions == 2)
    snprintf(finding + length, sizeof finding - (size_t)length, ", y = %.6g", at[1]);
  const char *need = isfinite(fault.value) ? "positive" : "finite";
  if (status_if_invalid == DPSBP_BAD_INPUT)
    return FAIL(DPSBP_BAD_INPUT, "initial: %s; it must be %s everywhere", finding, need);
  return FAIL(DPSBP_FAILED,
              "the state went invalid at t = %.9g (step %lld): %s, and must be %s; try a smaller step, more "
              "upwinding or a finer mesh",
              solver->clock.time, (long long)solver->clock.steps, finding, need);
}
