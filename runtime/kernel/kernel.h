/* The contract between the solver and a generated kernel. */
#ifndef RUNTIME_KERNEL_KERNEL_H
#define RUNTIME_KERNEL_KERNEL_H

#include "runtime/mesh/layout.h"

/* A kernel keeps a node's values on the stack, so a scheme may have this many values and speeds. */
enum { MOST_KERNEL_VALUES = 128, MOST_KERNEL_FIELDS = 16, MOST_KERNEL_FIXED = 12, MOST_KERNEL_FLUXES = 64 };

/* Finite differences are sensed by a difference of SENSOR_ORDER, whatever their own. */
enum { SENSOR_ORDER = 6, MOST_SENSED = MOST_KERNEL_FIELDS, SENSED_PITCH = TILE_WIDTH + 4 * MOST_LANES };

/* A window of nodes along a line is rough if its weighted sum of some value is above a threshold times that
 * value's scale at its middle. So is one in which the scale falls this many times from there, and the window
 * at an interface with a jump. */
enum { STEEP = 10 };
typedef struct {
  int32_t width;
  ptrdiff_t pitch;
  const double
      *weights; /* [node of a window][pitch]: by the window's first node, and 0 past the last window */
  double thresholds[MOST_SENSED];
  double thin; /* a first scale below this is dry; 0 if there is no dry land */
} Sensor;

/* Where the limiter gives the rate of a task. Bit i of word j is a square block of a tile's nodes, through
 * all its layers. Otherwise the first word has a bit for each lane. */
enum { BLOCK_SIDE = 8 };
typedef struct {
  uint16_t blocks[TILE_HEIGHT / BLOCK_SIDE];
} Troubled;

/* out = origin + (weight (toward - origin) + step F), or with no origin just step F. */
typedef struct {
  double *out;
  const double *origin, *toward;
  double weight, step;
} Update;

/* What a pass works on: arrays of one layout. */
typedef struct Stage {
  const Layout *layout;
  const double *parameters;
  double volume, interface;
  const double *state, *tangent;          /* the inputs, by role; the second is NULL in a rate */
  const double *fixed[MOST_KERNEL_FIXED]; /* each is one field of an array */
  double *const
      *fluxes; /* and so is each of these. A pass without updates writes them, and the next reads them */
  double *in;  /* the state or the tangent, whichever is being advanced, for its halo and its tiles' speeds */

  /* With F = rate + penalties + forcing, these are done in turn. None may write an input, which neighbours
   * still read. */
  const double *penalties; /* [border node][field or flux]: what the boundaries add */
  const double *forcing;   /* or NULL */
  const Update *updates;
  int32_t update_count;
  const struct Stage *survey; /* of an updated array, to be done while each row is in the cache; or NULL */

  /* NULL without a limiter. Where a task is troubled, the rate with its penalties is `limited`, or else 0. */
  const Sensor *sensor;
  Troubled *troubled;    /* [task] */
  const double *limited; /* an array of the layout, or NULL */
  const double *volumes; /* factors of `volume`: [pack][lane], or [element] */

  const double *estimate; /* another approximation of the state, for an inspection; or NULL */
} Stage;

/* What an inspection finds. Each is a maximum, so threads and ranks change no bit. Without an estimate, only
 * the first is sought. */
typedef struct {
  double invalid; /* 1 if a value is not finite, or not positive where it must be */
  double speeds[MOST_DIMENSIONS];
  struct {
    double high, minus_low, error;
  } fields[MOST_KERNEL_FIELDS];
} Findings;

/* The rate or its tangent. Each function works on some of the layout's tasks. */
typedef struct Routine {
  const struct Routine *fluxes; /* the pass before it, or NULL */

  /* `room` is the calling thread's own, of `room_bytes`, and aligned to 64. */
  void (*apply)(const Stage *stage, const int32_t *tasks, size_t count, void *room);
  size_t room_bytes;

  /* Tiles only: notes each tile's largest speeds in `in`, where apply() expects them. */
  void (*survey)(const Stage *stage, const int32_t *tasks, size_t count);
  int32_t speeds;

  /* Rates only: raises the findings to those of the state. */
  void (*inspect)(const Stage *stage, const int32_t *tasks, size_t count, Findings *findings);

  /* Rates only: sets each task's part of `troubled`. The limiter gives the room. */
  void (*sense)(const Stage *stage, const int32_t *tasks, size_t count, void *room);

  double flops, divisions; /* a node, without interfaces and closures; a square root counts as a division */
} Routine;

typedef struct {
  const char *operator_name, *equation, *form, *rule, *isa;
  int32_t lanes;
  const Routine *rate, *tangent;
} Kernel;

#endif
