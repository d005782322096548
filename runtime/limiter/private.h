/* The inside of the limiter.
 *
 * Lines are worked on in bundles. Each quantity of a bundle is a column of one workspace, whose lanes are the
 * lines. Rows 1 to W are a window of nodes along them, and rows 0 and W + 1 the nodes beyond or facing it.
 * Face f lies between rows f and f + 1. */
#ifndef RUNTIME_LIMITER_PRIVATE_H
#define RUNTIME_LIMITER_PRIVATE_H

#include "common/equation/sensing.h"
#include "runtime/formula/plain.h"
#include "runtime/limiter/limiter.h"

enum { MOST_LINES = 16 }; /* more would leave the nearest cache */

/* The formulas' parameters: the graph's, then these. The thresholds come last. */
enum {
  LIMITER_STEP = PARAMETER_OWN + MOST_PARAMETERS + MOST_ITEMS,
  LIMITER_INTERFACE,
  LIMITER_THIN,
  LIMITER_THRESHOLDS
};

typedef enum {
  AT_NODES,  /* the values */
  AT_FACES,  /* the first-order gains of the nodes on both sides, and the speed */
  AT_ENDS,   /* the same at an interface, blended, and how rough that is */
  OF_TERMS,  /* the high-order rate, and the source */
  OF_BOUNDS, /* the largest blend that a node allows at each of its faces */
  PHASES
} Phase;

/* The first column of each quantity. Some have one for each field. */
typedef struct {
  int32_t inputs, terms, volume, source;
  int32_t to_left, to_right, speed, end_to_left, end_to_right, jump;
  int32_t low_rate, low_state, antidiffusion, push, allowed_right, allowed_left, rough, kept, count;
} Columns;

typedef struct {
  Matrix matrix;
  int32_t operand, speed; /* a column, and a position among the limiter's speeds or -1 */
} LimitedTerm;

/* What belongs to one direction. */
typedef struct {
  Bytecode *phases[PHASES];
  Columns columns;
  int32_t term_count;
  LimitedTerm terms[MOST_ITEMS];
  int32_t sensed[MOST_SENSED], scales[MOST_SENSED]; /* columns */
  double share;                                     /* of the step's Courant number */
  ptrdiff_t *offsets;                               /* [node]: from the first of its line */
} Direction;

typedef struct {
  Place start;
  ptrdiff_t origin;
  int32_t task, unit; /* whose marks and speeds it has */
} Strand;

typedef struct {
  int32_t direction, count;
  Span owned; /* the nodes whose rates are wanted */
  Strand lines[MOST_LINES];
} Bundle;

typedef enum { TO_SENSE, TO_LIMIT, TO_RECORD } Errand;

/* What one thread works with. */
typedef struct {
  _Alignas(64) double frequency;
  const Stage *stage;
  Errand errand;
  Bundle bundle;
  bool prepared;
  double parameters[LIMITER_THRESHOLDS + MOST_SENSED];
  void *registers[MOST_DIMENSIONS][PHASES];
  double *columns;
  void *room; /* for the kernel's sensor */
  Plain *speeds, *stiffness;
} Desk;

/* Does the desk's errand on its bundle, and empties that. */
typedef void BundleRun(const Limiter *limiter, Desk *desk);

struct Limiter {
  BundleRun *run_bundle;
  LimiterRequest request;
  Passes passes;
  Sensing sensing;
  Sensor sensor;
  int32_t rows; /* of a column */
  Direction directions[MOST_DIMENSIONS];
  double *entries; /* D and Ds, over each row's span: [matrix][row][pitch] */
  size_t pitch;

  List speeds;    /* of the U terms, in the kernel's order */
  List stiffness; /* for each U term: its speed, the slope of its operand, and the wave speed */
  double *tops;   /* [unit][speed]: the largest in its element, times the multiplier */

  Troubled *troubled;
  double *volumes, *rates, *share;
  bool *recorded; /* [task]: its part of `share` may not be zero */
  Desk *desks;
};

/* ---- formulas.c ---- */

/* The lists, and each direction's phases. */
DpsbpStatus formulas_compile(Limiter *limiter);

/* ---- bundle.c ---- */

BundleRun EACH_ISA(bundle_run);

#endif
