/* The inside of a solver, for the files of this folder. */
#ifndef RUNTIME_SOLVER_SOLVER_H
#define RUNTIME_SOLVER_SOLVER_H

#include "common/error.h"
#include "runtime/kernel/plain.h"
#include "runtime/parallel/halo.h"
#include "runtime/parallel/ranks.h"
#include "runtime/solver/inspect.h"

/* The rate or its tangent, on a generated kernel or else on the plain path. */
typedef struct {
  const Pass *pass;
  Plain **plain; /* one a thread */
} Engine;

struct DpsbpSolver {
  DpsbpInfo info;
  const Equation *equation;
  const Scheme *scheme;
  const Kernel *kernel; /* or NULL */
  DpsbpParameter *named_parameters;
  double *parameters; /* as generated code reads them */

  Mesh mesh;
  Layout layout;
  Halo *halo;
  Engine rate, tangent;

  /* Arrays of the layout. The first three are always there; the scratch keeps nothing between calls. */
  double *state, *scratch[3], *forcing;
  bool started, forced;

  DpsbpSource source;
  void *source_context;
  double *source_values;

  DpsbpClock clock;
  double stage_seconds;
  int64_t stages;
};

/* ---- stage.c ---- */

DpsbpStatus engine_create(const DpsbpSolver *solver, const Pass *pass, const Formula *formula,
                          Engine *engine);
void engine_destroy(const DpsbpSolver *solver, Engine *engine);

/* A stage that sets `out` to the rate at `in`, for the caller to adjust. */
Stage stage_of(const DpsbpSolver *solver, double *in, double *out);

/* Readies an array as the input of a stage, unless a stage of this engine has just written it. */
void stage_prepare(const DpsbpSolver *solver, const Engine *engine, double *array);

/* Runs stages in turn, each on the output of the one before. One may start on a task as soon as that one is
 * done with the task's neighbours. False if a stage checked its output, and found it invalid. */
bool stage_run(const DpsbpSolver *solver, const Engine *engine, const Stage *stages, int32_t count);

/* out = factor rate(state) */
void solver_compute_rate(const DpsbpSolver *solver, double factor, double *out);

/* Brings the state's halo up to date. */
void solver_exchange(const DpsbpSolver *solver);

/* ---- solver.c ---- */

/* Allocates an array of the layout, if it is not there yet. Collective. */
DpsbpStatus solver_ensure(const DpsbpSolver *solver, double **array);
DpsbpStatus solver_require_start(const DpsbpSolver *solver);

/* ---- problem.c ---- */

/* Fills in the equation, scheme, kernel, parameters and mesh. */
DpsbpStatus solver_resolve(DpsbpSolver *solver, const DpsbpProblem *problem);
DpsbpStatus problem_check_upwinding(double volume, double interface);

/* ---- stepper.c ---- */

/* One SSPRK(5,4) step of arrays[0], which ends up in arrays[0] again; the others are scratch. */
typedef struct {
  const Engine *engine;
  double **arrays[3];
  double time, dt;
} Step;

/* Returns whether the new state is valid. A source that fails leaves its status in `source_status`. */
bool stepper_step(DpsbpSolver *solver, const Step *step, DpsbpStatus *source_status);

/* ---- quantities.c ---- */

/* Is shown a formula's outputs at one node, `stride` apart. */
typedef void (*Visitor)(void *context, Place place, const double *outputs, size_t stride);

/* Visits this rank's nodes. Collective only if the formula has terms. */
DpsbpStatus solver_visit(const DpsbpSolver *solver, const Formula *formula, Visitor visitor, void *context);

/* The largest of each output over the whole mesh. */
DpsbpStatus solver_maxima(const DpsbpSolver *solver, const Formula *formula, double *maxima);

/* ---- validity.c ---- */

/* Fails with the place and the field if this rank's state is invalid. Not collective. */
DpsbpStatus solver_check_state(const DpsbpSolver *solver, DpsbpStatus status_if_invalid);

#endif
