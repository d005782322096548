/* What the programs need from a solver beyond the public interface. */
#ifndef RUNTIME_SOLVER_INSPECT_H
#define RUNTIME_SOLVER_INSPECT_H

#include "common/stepper/schedule.h"
#include "runtime/catalogue/catalogue.h"

/* What a case can say and a DpsbpProblem cannot. Zeros are the defaults. */
typedef struct {
  Box box;            /* for z, where the problem has no room */
  const char *method; /* a name or a path */
  double tolerance;
  double dt_per_gap; /* unless the problem has dt or cfl */
  bool limiter;
  const char *boundaries[SIDES];    /* their kinds; NULL on both sides of a periodic direction */
  const char *fixed[MOST_OPTIONAL]; /* the fixed fields that will be given */
} Settings;

static inline const char *domain_example(int32_t dimensions) {
  return dimensions == 1   ? "{ 0, 1 }"
         : dimensions == 2 ? "{ { 0, 1 }, { 0, 1 } }"
                           : "{ { 0, 1 }, { 0, 1 }, { 0, 1 } }";
}

DpsbpStatus solver_create(const DpsbpProblem *problem, const Settings *settings, DpsbpSolver **solver);

const OperatorTable *solver_operator(const DpsbpSolver *solver);
const OpenEquation *solver_equation(const DpsbpSolver *solver);
const Mesh *solver_mesh(const DpsbpSolver *solver);
const Kernel *solver_kernel(const DpsbpSolver *solver); /* NULL on the plain path */
const SchemeSpec *solver_scheme(const DpsbpSolver *solver);

/* The values of the graph's parameters. They end with those that the scheme took from the initial state,
 * which a restart puts back. */
double *solver_parameters(DpsbpSolver *solver);

/* A source from an expression for each field, in the coordinates and in parameter 0, the time. The graph may
 * go after the call. `inner` is as mesh_inner_position() has it. `explain`, if there is one, is the same
 * source as a callback, and is asked only after a breakdown. */
DpsbpStatus solver_compile_source(DpsbpSolver *solver, Graph *graph, const List *sources, bool inner,
                                  DpsbpSource explain, void *context);

/* "compiled", "interpreted", or NULL if there is no source. */
const char *solver_source_kind(const DpsbpSolver *solver);

/* Frees the memory that only stepping needs, until the next step. Not for an observer. */
void solver_release(const DpsbpSolver *solver);

/* ---- Fixed fields and boundaries ---- */

/* The k-th of the spec's fixed inputs, from a grid function. Collective. Call it before the start. */
void solver_set_fixed(DpsbpSolver *solver, int32_t k, const double *values);

const BoundarySpec *solver_boundary(const DpsbpSolver *solver, int32_t side); /* NULL if it is periodic */
bool solver_is_periodic(const DpsbpSolver *solver);

/* This rank's nodes on a boundary. A node may be listed more than once. */
size_t solver_side_nodes(const DpsbpSolver *solver, int32_t side);
Place solver_side_place(const DpsbpSolver *solver, int32_t side, size_t node);

/* Puts value k of node i at [k * nodes + i]. It is called on one thread, and is not
 * collective. */
typedef DpsbpStatus (*BoundaryValues)(void *context, double time, double *values);

/* After the start, for each boundary whose values the solver cannot know. The second fails if the outer
 * state is not valid. Collective. */
DpsbpStatus solver_set_boundary(DpsbpSolver *solver, int32_t which, BoundaryValues fill, void *context,
                                bool steady);
DpsbpStatus solver_check_boundary(const DpsbpSolver *solver, int32_t which);

/* How much of each field has entered through all the boundaries since the start. The first is collective. */
void solver_inflows(const DpsbpSolver *solver, double *inflows);
void solver_set_inflows(DpsbpSolver *solver, const double *inflows);

/* Numbers that change with any value of each fixed input, and of the open boundaries. */
typedef struct {
  double fixed[MOST_FIXED], open;
} Signatures;

const Signatures *solver_signatures(const DpsbpSolver *solver);

/* ---- The limiter ---- */

/* The derived field that it adds: the share of first order at each node, in the last stage. */
#define LIMITED_FIELD "limited"

bool solver_is_limited(const DpsbpSolver *solver);

/* The depth below which land is dry, if the solver took it from the initial state; else NULL. A restart puts
 * it back. */
double *solver_film(DpsbpSolver *solver);

/* ---- Time ---- */

/* Whether the solver is choosing its steps by their error. */
static inline bool clock_is_controlled(DpsbpClock clock) { return clock.anchor_steps < 0; }

/* Below this, the estimate of the error is round-off. */
#define LEAST_TOLERANCE 1e-14

double solver_tolerance(const DpsbpSolver *solver);
void solver_set_tolerance(DpsbpSolver *solver, double tolerance);

/* The text of the stepper's spec. */
const char *solver_method_spec(const DpsbpSolver *solver);

/* Is called after each step that is taken, once, with the solver at its end. It must leave the state and the
 * clock alone, and be collective if it can fail. NULL removes it. */
typedef DpsbpStatus (*Observer)(void *context, DpsbpSolver *solver);
void solver_set_observer(DpsbpSolver *solver, Observer observer, void *context);

/* dpsbp_solver_advance(), which also returns after the first step that reaches `pause`. */
DpsbpStatus solver_advance_until(DpsbpSolver *solver, double stop, double pause, int64_t most_steps);

/* What the steps will be like at the present state. `limit` is the largest stable step if the given one is
 * past it, and otherwise 0. */
DpsbpStatus solver_foresee_step(DpsbpSolver *solver, double *dt, double *limit);

/* dpsbp_solver_advance_tangent(), with any stepper's schedule. */
DpsbpStatus solver_advance_tangent(DpsbpSolver *solver, const Schedule *schedule, double *v, double dt,
                                   int64_t steps);

/* Fails with the cause that was set as the message, and the advice that fits. */
DpsbpStatus solver_advise(DpsbpSolver *solver, bool finite);

/* ---- Nodes and quantities ---- */

/* Nodes [first, first + count) of the whole mesh, from a grid function to `out` on rank 0, and back from `in`
 * on rank 0. Both are collective, and every rank brings a buffer of `count` values. Files are written and
 * read through these a piece at a time, so that no rank ever holds the whole mesh. */
void solver_gather(const DpsbpSolver *solver, const double *values, int64_t first, size_t count, double *out);
void solver_scatter(const DpsbpSolver *solver, double *in, int64_t first, size_t count, double *values);

/* The same for the whole mesh's line along a direction, through the node with these indices on the axes. */
void solver_gather_line(const DpsbpSolver *solver, const double *values, int32_t direction,
                        const int64_t through[MOST_DIMENSIONS], double *out);

/* Appends "x = 0.5, y = 0.25", with the digits that tell a node from its neighbours. */
void solver_name_place(const DpsbpSolver *solver, Place place, Text *text);

/* The integrals of some of dpsbp_solver_quantity(), in one pass. */
DpsbpStatus solver_totals(DpsbpSolver *solver, const char *const *names, size_t count, double *totals);

/* The largest speed of upwinding at the present state: gamma_opt under the rule `optimal`. */
DpsbpStatus solver_upwind_speed(DpsbpSolver *solver, double *speed);

/* The finite-volume form of a 1D scheme whose equation gives `pair_flux`: h_i dq_i/dt = F_i - F_{i+1}, where
 * F is the sum of the parts. An element of n nodes has n + 1 flux points, the outer two on its interfaces.
 * `fluxes` is [part][field][element][point]. */
enum { FLUX_CENTRAL, FLUX_RESIDUAL, FLUX_UPWIND, FLUX_PARTS };
DpsbpStatus solver_finite_volume_fluxes(DpsbpSolver *solver, double *fluxes);

#endif
