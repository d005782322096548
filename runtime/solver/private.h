/* The inside of a solver, for the files of this folder. They are listed from the bottom up: each uses only
 * those before it. */
#ifndef RUNTIME_SOLVER_PRIVATE_H
#define RUNTIME_SOLVER_PRIVATE_H

#include "common/equation/interface.h"
#include "common/equation/passes.h"
#include "common/stepper/region.h"
#include "common/stepper/schedule.h"
#include "runtime/cache/demand.h"
#include "runtime/formula/plain.h"
#include "runtime/limiter/limiter.h"
#include "runtime/parallel/halo.h"
#include "runtime/parallel/ranks.h"
#include "runtime/solver/inspect.h"

#include <math.h>

/* The second two are the passes of the fluxes, before the first two. */
typedef enum { OF_RATE, OF_TANGENT, OF_FLUXES, OF_TANGENT_FLUXES, OF_INSPECTION, PURPOSES } Purpose;

static inline Purpose purpose_of(const Stage *stage) {
  return (Purpose)((stage->update_count ? OF_RATE : OF_FLUXES) + (stage->tangent != NULL));
}

/* What one thread works with. */
typedef struct {
  _Alignas(64) Findings findings;
  void *room;             /* for a kernel */
  Plain *plain[PURPOSES]; /* where there is none */
  void *registers;        /* for a compiled source, and a block of its values */
  double *block;
  void *side_registers[SIDES][OF_INSPECTION]; /* for the penalties */
} Worker;

typedef struct {
  Text spec;
  Tableau tableau;
  Region region;
  double ssp; /* its coefficient */
  Schedule schedules[SCHEDULE_ESTIMATING + 1];
} Method;

/* A term added to the rate. It is at most one of compiled, called back, or held in `forcing` as it stands. */
typedef struct {
  bool active;
  double *forcing; /* an array of the layout */
  Bytecode *code;
  double *coordinates; /* [direction][stride]: those of the tasks' cells, in the order of the layout's list */
  size_t stride, *task_starts;
  DpsbpSource callback, explain;
  void *context;
  double *values; /* a state, for the callback */
} Source;

/* Pointwise formulas on a side's nodes. */
typedef struct {
  Bytecode *code;
  int32_t input_count;
  Node inputs[3 * MOST_FIELDS + MOST_FIXED + MOST_KERNEL_FLUXES];
} SideFormulas;

typedef struct {
  int32_t border; /* its number in the layout's list */
  ptrdiff_t offset;
  double area; /* its weight on the side; 0 for a repeat */
} SideNode;

/* A side of the mesh, and this rank's nodes on it. */
typedef struct {
  const BoundarySpec *kind; /* NULL if it is periodic */
  int32_t count;
  size_t stride; /* the count, padded */
  SideNode *nodes;
  int32_t *before;     /* [border]: how many of them come before that one */
  double *values;      /* [slot][value][node] */
  BoundaryValues fill; /* NULL if they are steady */
  void *context;
  SideFormulas penalties[OF_INSPECTION]; /* the rate's have the inflows after them */
} Side;

/* The slot of the clock's time. Stage k of a step has slot 1 + k. */
enum { PRESENT };

static inline double *side_values(const Side *side, int32_t slot) {
  return side->values +
         (size_t)(side->fill ? slot : PRESENT) * (size_t)side->kind->values * (size_t)side->count;
}

/* After the graph's own parameters: the multiplier at interfaces, and the inputs at one node of the initial
 * state, for formulas that need any valid ones. */
enum { PARAMETER_INTERFACE = PARAMETER_OWN + MOST_PARAMETERS + MOST_ITEMS, PARAMETER_SAMPLE };

/* After an equation's fixed inputs comes where the limiter has acted. */
enum { FIXED_LIMITED = MOST_FIXED };

struct DpsbpSolver {
  DpsbpInfo info;
  char *references[2]; /* to the equation and the operator, as they were given */
  OpenEquation equation;
  OpenOperator op;
  const SchemeSpec *scheme;
  Passes passes[2];     /* of the rate and of the tangent */
  const Kernel *kernel; /* or NULL */
  Module module;
  DpsbpParameter named_parameters[MOST_PARAMETERS];
  double parameters[PARAMETER_SAMPLE + MOST_FIELDS + MOST_FIXED]; /* as the graph numbers them */

  Mesh mesh;
  Layout layout;
  double *root_weights; /* the square roots of an element's weights along a line, the largest being 1 */
  Halo *halo;
  Worker *workers;
  bool equipped[PURPOSES];

  /* Arrays of the layout. The first is the state, and the others keep nothing between calls. */
  double *arrays[1 + MOST_ARRAYS];
  bool started;
  Source source;
  double *fixed_arrays[MOST_FIXED];
  const double *fixed[MOST_KERNEL_FIXED];
  double *flux_arrays[MOST_KERNEL_FLUXES], *fluxes[MOST_KERNEL_FLUXES];
  Signatures signatures;

  Side sides[SIDES];
  double *penalties, *entering; /* [border][field]: in this stage, and in this step */
  double *flux_penalties;       /* [border][flux] */
  double entered[MOST_FIELDS];  /* through this rank's part of the boundary, since the start */
  double boundaries_time;       /* of the present values */
  bool frozen;

  bool limited, masks_tangents; /* the second while the stable step is estimated */
  Limiter *limiter;
  int32_t film; /* the parameter that allows dry land, or -1 */
  bool chooses_film, warned_of_step;

  Method *method, *tangent_method;
  double tolerance;
  Bytecode *coupling;
  void *coupling_registers;
  DpsbpClock clock;
  double unstable_from; /* the largest stable step, once a given one was found to be past it */
  Observer observer;
  void *observer_context;
  double stage_seconds;
  int64_t stages, rejections, strained_steps;
};

static inline DpsbpStatus solver_require_start(const DpsbpSolver *solver) {
  if (solver->started) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "the solver has no valid state; call dpsbp_solver_start() first");
}

/* How many arrays of the layout hold so many fixed fields or fluxes. */
static inline int32_t solver_arrays_for(const DpsbpSolver *solver, int32_t count) {
  return (count + solver->equation.spec->fields - 1) / solver->equation.spec->fields;
}

/* A flow that is held still is the scheme's own, without the limiter. */
static inline bool solver_limits(const DpsbpSolver *solver) { return solver->limiter && !solver->frozen; }

/* Bits that depend on the key alone: the finaliser of SplitMix64. */
static inline uint64_t scramble(uint64_t key) {
  key = (key + 1) * 0x9e3779b97f4a7c15U;
  key = (key ^ key >> 30) * 0xbf58476d1ce4e5b9U;
  key = (key ^ key >> 27) * 0x94d049bb133111ebU;
  return key ^ key >> 31;
}

/* A value's share of a signature. It is never negative, so the sum has a small relative error. */
static inline double signature_term(uint64_t key, double value) {
  return (double)(scramble(key) >> 11) * 0x1p-53 * (value < 0 ? -0.5 * value : value);
}

/* ---- sweep.c ---- */

/* Some work on every task. A pass with a halo reads its neighbours' part of stage.in, so it waits for the
 * passes before it there. One without follows the pass before it at once, task by task. */
typedef struct Pass Pass;
struct Pass {
  void (*run)(const DpsbpSolver *solver, const Pass *pass, Worker *worker, const int32_t *tasks,
              size_t count);
  Stage stage;
  double time;
  int32_t slot;        /* of the boundaries' values */
  double weight;       /* of the rate in the step, times dt */
  double euler;        /* the step that the limiter must keep valid; 0 for no limiter */
  int32_t flux_arrays; /* if it has any, the halo is theirs */
  bool has_halo, records;
};

void sweep_run(const DpsbpSolver *solver, const Pass *passes, int32_t count);

/* ---- penalty.c ---- */

/* From the fields to a boundary's outer state, or to its value. */
Replacements penalty_state(const DpsbpSolver *solver, const Expr *state);

/* Formula k at the i-th of the nodes goes to out[k * stride + i]. */
DpsbpStatus side_formulas_create(const DpsbpSolver *solver, const List *formulas, SideFormulas *made);
void side_formulas_run(const SideFormulas *formulas, void *registers, const Side *side, const Stage *stage,
                       int32_t slot, Span nodes, double *out, size_t stride);

/* The second must follow any change of the parameters. The third precedes a rate on the same tasks. */
DpsbpStatus penalty_compile(DpsbpSolver *solver, int32_t side);
void penalty_prepare(DpsbpSolver *solver);
void penalty_run(const DpsbpSolver *solver, const Pass *pass, Worker *worker, const int32_t *tasks,
                 size_t count);

/* ---- passes.c ---- */

/* These are collective, and do nothing the second time. The first makes the first `count` arrays. */
DpsbpStatus solver_ensure_array(const DpsbpSolver *solver, double **array);
DpsbpStatus solver_ensure_arrays(DpsbpSolver *solver, int32_t count);
DpsbpStatus workers_ensure(DpsbpSolver *solver, Purpose purpose);
void workers_destroy(DpsbpSolver *solver);

/* With this array as its input: a state, or a tangent to the present state. */
Stage stage_of(const DpsbpSolver *solver, Purpose purpose, double *in);

/* Each appends its passes, if there is work to do. A survey readies an array as the input of a rate. */
void add_rate(const DpsbpSolver *solver, Pass *passes, int32_t *count, Stage stage, int32_t slot);
void add_survey(const DpsbpSolver *solver, Pass *passes, int32_t *count, Stage stage);
void add_inspection(const DpsbpSolver *solver, Pass *passes, int32_t *count, Stage stage);

/* What the inspections since the last add_inspection() found, on all ranks. */
Findings solver_findings(const DpsbpSolver *solver, bool with_estimate);

void solver_survey(const DpsbpSolver *solver, Purpose purpose, double *array);
Findings solver_inspect(const DpsbpSolver *solver, double *state);

/* One update with rate(in), and no source. The second is out = factor rate(in). */
void solver_update(const DpsbpSolver *solver, Purpose purpose, double *in, Update update);
void solver_apply(const DpsbpSolver *solver, Purpose purpose, double *in, double factor, double *out);

/* Brings the state's halo up to date. */
void solver_exchange(const DpsbpSolver *solver);

/* ---- boundary.c ---- */

DpsbpStatus boundaries_create(DpsbpSolver *solver);
void boundaries_destroy(DpsbpSolver *solver);

/* Takes the values of the open ones from the state. Collective. */
void boundaries_start(DpsbpSolver *solver);

/* Whether some have values that change in time. The second finds those, and is not collective. */
bool boundaries_vary(const DpsbpSolver *solver);
DpsbpStatus boundaries_fill(const DpsbpSolver *solver, int32_t slot, double time);

/* Requires a start, and readies the boundaries for rates at the clock's time. Collective. */
DpsbpStatus solver_ready(DpsbpSolver *solver);

/* Fails if an outer state is not valid. Collective. */
DpsbpStatus boundaries_question(const DpsbpSolver *solver, double *state, int32_t slot, double time);

/* Around a step: what enters in it counts only once it is accepted. */
void boundaries_begin_step(const DpsbpSolver *solver);
void boundaries_accept_step(DpsbpSolver *solver);

/* Whether anything but the state decides the rate. */
static inline bool solver_is_driven(const DpsbpSolver *solver) {
  return solver->source.active || boundaries_vary(solver);
}

/* ---- source.c ---- */

void add_source(const DpsbpSolver *solver, Pass *passes, int32_t *count, double time);
void source_destroy(DpsbpSolver *solver);

/* ---- scales.c ---- */

/* The wave speeds over the node gaps. */
double findings_frequency(const DpsbpSolver *solver, const Findings *findings);

static inline double findings_size(const Findings *findings, int32_t field) {
  return fmax(findings->fields[field].high, findings->fields[field].minus_low);
}

DpsbpStatus coupling_create(DpsbpSolver *solver);

/* How fast each field can change, if each has these changes from node to node. */
void coupling_rates(const DpsbpSolver *solver, const Findings *findings, const double *changes,
                    double *rates);

/* A size for each field, in its own units, even for a field that is zero. */
void solver_scales(const DpsbpSolver *solver, const Findings *findings, double *scales);

/* ---- limiting.c ---- */

/* Collective, as are all but add_clip(). The second takes the film from the initial state. */
DpsbpStatus limiting_create(DpsbpSolver *solver);
void limiting_start(DpsbpSolver *solver, const double *state);

/* Readies the limiter for a step from the present state, and marks that state. */
void limiting_review(const DpsbpSolver *solver);
void add_clip(const DpsbpSolver *solver, Pass *passes, int32_t *count, Stage stage);

/* The longest step that would have kept the last one's first-order stages valid; infinite if nothing was
 * rough. */
double limiting_step(const DpsbpSolver *solver);

/* ---- step.c ---- */

/* From arrays[0], which must have been surveyed, to arrays[schedule->result], which then has been. */
typedef struct {
  const Schedule *schedule;
  Purpose purpose;
  double **arrays;
  double time, dt;
} Step;

/* Does some of the step's stages. After the last, a state is inspected. Only a source or a boundary can fail.
 */
DpsbpStatus step_run(const DpsbpSolver *solver, const Step *step, int32_t first, int32_t end,
                     bool estimating);

static inline int32_t step_slot(const DpsbpSolver *solver, int32_t stage) {
  return solver->frozen ? PRESENT : 1 + stage;
}

/* Moves the result to arrays[0]. */
void step_accept(const Step *step);

/* Destroy it even after a failure. */
DpsbpStatus method_create(const char *reference, Method **method);
void method_destroy(Method *method);

/* ---- quantities.c ---- */

/* Adds the formulas of fields, derived fields or the entropy to a list. */
DpsbpStatus solver_find_formulas(const DpsbpSolver *solver, const char *const *wanted, size_t count,
                                 List *formulas);

/* Room for some grid functions, to free(). Collective. */
DpsbpStatus solver_allocate(const DpsbpSolver *solver, size_t functions, double **values);

/* Formulas at a state, as grid functions. Collective. */
DpsbpStatus solver_evaluate(const DpsbpSolver *solver, double *state, const List *formulas, double *values);

/* The largest of each over the whole mesh, at the present state. */
DpsbpStatus solver_maxima(const DpsbpSolver *solver, const List *formulas, double *maxima);

/* ---- fixed.c ---- */

/* Makes their arrays, and fills in the coordinates. Collective, as is the second. */
DpsbpStatus fixed_create(DpsbpSolver *solver);
void solver_take_sample(DpsbpSolver *solver);

/* ---- validity.c ---- */

typedef struct {
  char finding[240]; /* "h is -0.5 at x = 0.25" */
  bool finite;       /* and so not positive */
} Fault;

/* The first fault of a state, in the whole mesh's order. Without one, its finding is empty. Collective. */
DpsbpStatus solver_find_fault(const DpsbpSolver *solver, double *state, Fault *fault);

/* The same for the place where a quantity that must be positive is nearest to zero, at present. */
DpsbpStatus solver_find_least(const DpsbpSolver *solver, Fault *fault);

/* ---- linear.c ---- */

/* Readies the tangent at the present state, with `arrays` arrays after the state. */
DpsbpStatus solver_linearise(DpsbpSolver *solver, int32_t arrays);

/* The largest value over its field's scale. */
double solver_norm(const DpsbpSolver *solver, const double *array, const double *scales);

/* Both work on v = arrays[1]. The second is v = factor J v, plus v itself if shifted. */
void solver_fill_with_noise(const DpsbpSolver *solver, const double *scales);
void solver_multiply(DpsbpSolver *solver, bool shifted, double factor);

/* The spectral radius, by `averaged` iterations after `first`. Leaves the last iterate in arrays[1]. */
double solver_power_iteration(DpsbpSolver *solver, const double *scales, int first, int averaged);

/* ---- ritz.c ---- */

enum { MOST_RITZ_VALUES = 16 };

/* Up to `most` of them, from the Krylov space of arrays[1], which is lost. `radius` is roughly the largest.
 */
DpsbpStatus solver_ritz_values(DpsbpSolver *solver, const double *scales, double radius, int32_t most,
                               double complex *values, int32_t *count);

/* ---- stability.c ---- */

/* A quick estimate of the spectral radius, and a careful one of the largest stable step, which may be
 * infinite. The findings are the present state's. */
DpsbpStatus solver_rough_radius(DpsbpSolver *solver, const Findings *findings, double *radius);
DpsbpStatus solver_stability_limit(DpsbpSolver *solver, const Findings *findings, double *limit);

/* Of that limit, for the error of the estimate. */
#define STABILITY_MARGIN 0.96

/* ---- breakdown.c ---- */

/* Takes a step that left the state invalid again, and fails with what went wrong first. */
DpsbpStatus solver_explain_breakdown(DpsbpSolver *solver, const Step *step);

/* What dry land takes, if this solver lacks it; else "". */
const char *solver_dry_advice(const DpsbpSolver *solver);

/* ---- control.c ---- */

/* Takes the step, and tells what its result is like on all ranks. */
DpsbpStatus solver_try_step(DpsbpSolver *solver, const Step *step, bool estimating, Findings *findings);

/* Takes one step of its own choosing towards `stop`. The findings are the state's, before and after. */
DpsbpStatus solver_controlled_step(DpsbpSolver *solver, double stop, Findings *findings);

/* ---- problem.c ---- */

/* Fills in the equation, operator, scheme, parameters, method and mesh. */
DpsbpStatus solver_resolve(DpsbpSolver *solver, const DpsbpProblem *problem, const Settings *settings);
DpsbpStatus problem_check_upwinding(double volume, double interface);

/* ---- kernels.c ---- */

/* `wanted` is a problem's `kernels`. Collective. */
DpsbpStatus solver_choose_kernel(DpsbpSolver *solver, const char *wanted);

#endif
