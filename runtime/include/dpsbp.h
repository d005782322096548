/* libdpsbp: conservation laws on boxes, with dual-pairing summation-by-parts operators.
 *
 * Arrays. A grid function is one double a node, x fastest, with both copies of interface nodes. A state is
 * one grid function a field, one after the other. In your program a solver holds the whole mesh. Ranks
 * exist only in the dpsbp program under MPI: there an array holds one rank's nodes, in the same order, and
 * every function that returns a DpsbpStatus for a solver is collective.
 *
 * Errors. No function exits or prints. One that fails returns a status, and leaves a message for
 * dpsbp_error_message(). A handle serves one thread at a time. */
#ifndef DPSBP_H
#define DPSBP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* The values are the programs' exit statuses. */
typedef enum {
  DPSBP_OK = 0,
  DPSBP_FAILED = 1,   /* a property does not hold, or the simulation broke down */
  DPSBP_BAD_INPUT = 2 /* the request cannot be served as it stands */
} DpsbpStatus;

/* The cause of this thread's last failure, and its fix. */
const char *dpsbp_error_message(void);

/* "MAJOR.MINOR.PATCH" */
const char *dpsbp_version(void);

/* Hears what a user should know though nothing has failed: that a kernel is being compiled, say, or that a
 * slow path was taken. There is one handler for the process, and at first none; set it before any other call.
 */
typedef void (*DpsbpNoteHandler)(void *context, const char *note);
void dpsbp_set_note_handler(DpsbpNoteHandler handler, void *context);

/* ---- Operators ---- */

/* The nodes, H, D+ and D- of one element. */
typedef struct DpsbpOperator DpsbpOperator;

/* `name` is a name or the path of a spec. `nodes` may be 0 for DG, whose degree fixes it. A message names a
 * key as a case file spells it, such as "mesh.nodes: ". */
DpsbpStatus dpsbp_operator_create(const char *name, int32_t nodes, double lower, double upper,
                                  DpsbpOperator **op);
void dpsbp_operator_destroy(DpsbpOperator *op);

/* The name in its spec, and "dg", "fd", "drp" or "central". They live as long as the operator. */
const char *dpsbp_operator_name(const DpsbpOperator *op);
const char *dpsbp_operator_family(const DpsbpOperator *op);

/* The interior order, or DG's degree; and the degree up to which every row of D+ and D- is exact. */
int32_t dpsbp_operator_order(const DpsbpOperator *op);
int32_t dpsbp_operator_boundary_order(const DpsbpOperator *op);

/* The number of nodes, and for each its coordinate and its weight in H. */
int32_t dpsbp_operator_nodes(const DpsbpOperator *op);
void dpsbp_operator_axis(const DpsbpOperator *op, double *coordinates, double *weights);

/* D+ and D- in compressed rows, on one pattern that may hold zeros. Row i has the entries from starts[i] up
 * to starts[i + 1], so `starts` has one more than the nodes; the first function counts the other three. */
int64_t dpsbp_operator_entries(const DpsbpOperator *op);
void dpsbp_operator_matrices(const DpsbpOperator *op, int64_t *starts, int64_t *columns, double *plus,
                             double *minus);

/* ---- Problems ---- */

typedef struct {
  const char *name;
  double value;
} DpsbpParameter;

/* What to discretise, and how. Start from dpsbp_problem_defaults(). This and DpsbpInfo hold x and y alone: a
 * 3D mesh comes from a case, and dpsbp_solver_axis() describes it. */
typedef struct {
  const char *equation;             /* a name, or the path of a spec; PATH:NAME if that holds several */
  const DpsbpParameter *parameters; /* those left out keep the equation's defaults */
  size_t parameter_count;
  const char *operator_name; /* a name, or the path of a spec */
  const char *form;          /* NULL: the equation's default */
  const char *rule;          /* of upwinding; NULL: the equation's default */
  double volume;             /* multiplies the upwinding inside elements */
  double interface;          /* multiplies the upwinding between elements */

  int32_t dimensions;
  double domain[2][2]; /* [direction][lower, upper] */
  int32_t elements[2];
  int32_t nodes; /* along one side of an element; 0 for DG, whose degree fixes it */

  double dt;  /* a fixed step, or 0 */
  double cfl; /* a Courant number on the smallest node gap, or 0; with neither, the step is automatic */

  int32_t threads;     /* at most this many; 0: as many as OpenMP offers */
  const char *kernels; /* "avx512", "avx2", "portable" or "plain"; NULL: the fastest for this processor */
} DpsbpProblem;

DpsbpProblem dpsbp_problem_defaults(void);

/* ---- Solvers ---- */

typedef struct DpsbpSolver DpsbpSolver;

/* A solver's sizes and settings, with every default resolved. It lives as long as the solver. */
typedef struct {
  DpsbpProblem problem; /* lists all parameters; `nodes`, `threads` and `kernels` are those in use */
  const char *family;   /* "dg", "fd", "drp" or "central" */
  int32_t order;        /* interior order, or DG degree */
  int32_t fields;
  const char *const *field_names;
  int32_t derived;
  const char *const *derived_names;
  int64_t shape[2];       /* nodes of the whole mesh along x and y; shape[1] is 1 in 1D */
  const double *axis[2];  /* their coordinates */
  size_t nodes;           /* on this rank: the length of a grid function */
  double smallest_gap[2]; /* between the nodes of an element */
  double largest_gap[2];
} DpsbpInfo;

/* All that decides the steps to come. With the state, it continues a run to the same bits. */
typedef struct {
  double time;
  int64_t steps;
  double dt;
  /* With a given step, time = anchor_time + (steps - anchor_steps) dt, so round-off does not add up. An
   * automatic step keeps its stability limit here, with anchor_steps below 0; any other count has that
   * estimated anew. */
  double anchor_time;
  int64_t anchor_steps;
} DpsbpClock;

/* Fills `source`, a state, with the term to add to the rate at `time`. */
typedef DpsbpStatus (*DpsbpSource)(void *context, double time, double *source);

/* A bad problem's message starts with the key as a case file spells it, such as "mesh.nodes: ". */
DpsbpStatus dpsbp_solver_create(const DpsbpProblem *problem, DpsbpSolver **solver);
void dpsbp_solver_destroy(DpsbpSolver *solver);
const DpsbpInfo *dpsbp_solver_info(const DpsbpSolver *solver);

/* The whole mesh, in any dimension. Direction 0 is x; one that the mesh does not have has no nodes. The last
 * gives a coordinate and a weight for each node along it. H is the product of the directions' weights. */
int32_t dpsbp_solver_dimensions(const DpsbpSolver *solver);
int64_t dpsbp_solver_axis_nodes(const DpsbpSolver *solver, int32_t direction);
void dpsbp_solver_axis(const DpsbpSolver *solver, int32_t direction, double *coordinates, double *weights);

/* The k-th from 0, or NULL if there is none. They live as long as the solver. */
const char *dpsbp_solver_field_name(const DpsbpSolver *solver, int32_t k);
const char *dpsbp_solver_derived_name(const DpsbpSolver *solver, int32_t k);

/* One of this rank's nodes: its index in the whole mesh, its x and y (0 in 1D), its weight in H. */
int64_t dpsbp_solver_node_index(const DpsbpSolver *solver, size_t node);
void dpsbp_solver_node_position(const DpsbpSolver *solver, size_t node, double position[2]);
double dpsbp_solver_node_weight(const DpsbpSolver *solver, size_t node);

/* Sets the initial state: resets the clock, and fixes what a rule takes from it, such as gamma_opt.
 * An invalid state is bad input. */
DpsbpStatus dpsbp_solver_start(DpsbpSolver *solver, const double *state);

/* Replaces the state of a started solver, and nothing else. */
DpsbpStatus dpsbp_solver_set_state(DpsbpSolver *solver, const double *state);
void dpsbp_solver_get_state(const DpsbpSolver *solver, double *state);

/* Has a started solver go on from this state, at a time of 0 or more, and choose its step anew. An invalid
 * state is DPSBP_FAILED. A failure changes nothing. */
DpsbpStatus dpsbp_solver_move_to(DpsbpSolver *solver, double time, const double *state);

DpsbpClock dpsbp_solver_clock(const DpsbpSolver *solver);
void dpsbp_solver_set_clock(DpsbpSolver *solver, DpsbpClock clock);

/* Changes the multipliers of the upwinding. */
DpsbpStatus dpsbp_solver_set_upwinding(DpsbpSolver *solver, double volume, double interface);

/* Adds a term to the rate in every stage from now on; NULL removes it. */
DpsbpStatus dpsbp_solver_set_source(DpsbpSolver *solver, DpsbpSource source, void *context);

/* Subtracts the present rate in every stage from now on, which holds the present state still.
 * It takes the place of a source. */
DpsbpStatus dpsbp_solver_freeze(DpsbpSolver *solver);

/* Steps until `stop`, landing on it exactly, or for `most_steps` if that comes first.
 * How the steps are divided among calls changes no bit. A state gone invalid is DPSBP_FAILED, with the
 * time, the place and the field in the message; the solver then holds the last valid state and its time. */
DpsbpStatus dpsbp_solver_advance(DpsbpSolver *solver, double stop, int64_t most_steps);

/* The name of the time stepper. Unless a case names one, it is "ssprk54" with dt or cfl, and else "ssprk104".
 */
const char *dpsbp_solver_method(const DpsbpSolver *solver);

/* An estimate of that method's largest stable step at the present state; infinite if the Jacobian is zero. */
DpsbpStatus dpsbp_solver_stable_step(DpsbpSolver *solver, double *dt);

/* How many steps were redone smaller, since the solver was made. */
int64_t dpsbp_solver_rejected_steps(const DpsbpSolver *solver);

/* The mean wall time of a stage so far, in nanoseconds a node of the whole mesh. */
double dpsbp_solver_ns_per_node_stage(const DpsbpSolver *solver);

/* The scheme's right-hand side at the present state, without any source. */
DpsbpStatus dpsbp_solver_rate(DpsbpSolver *solver, double *rate);

/* product = J direction, where J is the exact Jacobian of the rate at the present state. */
DpsbpStatus dpsbp_solver_tangent(DpsbpSolver *solver, const double *direction, double *product);

/* The whole right-hand side at any time and state, with the source and the boundaries' values of that time;
 * and its Jacobian times a direction. The solver's own state and clock stay as they are. DPSBP_FAILED says
 * that the state, or one outside a boundary, is invalid, or that the rate is not finite. */
DpsbpStatus dpsbp_solver_rate_at(DpsbpSolver *solver, double time, const double *state, double *rate);
DpsbpStatus dpsbp_solver_tangent_at(DpsbpSolver *solver, double time, const double *state,
                                    const double *direction, double *product);

/* Takes `steps` steps of dv/dt = J v with SSPRK(5,4), in place. The state and the clock stay as they are. */
DpsbpStatus dpsbp_solver_advance_tangent(DpsbpSolver *solver, double *v, double dt, int64_t steps);

/* An estimate of the spectral radius of J, by power iteration. Steps under 3 / radius are stable. */
DpsbpStatus dpsbp_solver_spectral_radius(DpsbpSolver *solver, double *radius);

/* A field, a derived field or "entropy" at the present state, as a grid function. */
DpsbpStatus dpsbp_solver_quantity(DpsbpSolver *solver, const char *name, double *values);

/* The quadrature of a grid function over the whole mesh, with compensated sums. Collective. */
double dpsbp_solver_integral(const DpsbpSolver *solver, const double *values);

/* d/dt of the total entropy under the scheme, at the present state. */
DpsbpStatus dpsbp_solver_entropy_rate(DpsbpSolver *solver, double *rate);

/* ---- Cases ---- */

/* A Lua file that states a problem, its initial state and its stop time. */
typedef struct DpsbpCase DpsbpCase;

/* `name` is a shipped case or a path; each override is "KEY=VALUE". Collective. */
DpsbpStatus dpsbp_case_load(const char *name, const char *const *overrides, size_t override_count,
                            DpsbpCase **loaded);

/* The same from a case's text. `name` stands for its file: in messages, and for the paths in it. */
DpsbpStatus dpsbp_case_parse(const char *name, const char *text, const char *const *overrides,
                             size_t override_count, DpsbpCase **loaded);

/* Either of those; `text` is NULL for a file. A case reads tables and result files only in or below its own
 * folder and these `folders`, and a relative path is tried in each in turn. */
DpsbpStatus dpsbp_case_open(const char *name, const char *text, const char *const *overrides,
                            size_t override_count, const char *const *folders, size_t folder_count,
                            DpsbpCase **loaded);
void dpsbp_case_destroy(DpsbpCase *loaded);

/* The problem's pointers live as long as the case. */
DpsbpProblem dpsbp_case_problem(const DpsbpCase *loaded);
double dpsbp_case_stop(const DpsbpCase *loaded);

/* Makes a solver, started from the case's initial state and with its source. `problem` is NULL for the case's
 * own, or a copy of that with, say, another mesh or thread count. The case must outlive the solver. */
DpsbpStatus dpsbp_case_start(DpsbpCase *loaded, const DpsbpProblem *problem, DpsbpSolver **solver);

/* The distance from the case's `exact` at the present time, in the norm of H: one value a field. */
DpsbpStatus dpsbp_case_l2_error(DpsbpCase *loaded, DpsbpSolver *solver, double *errors);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
