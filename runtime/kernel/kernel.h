/* The contract between the solver and a generated kernel. */
#ifndef RUNTIME_KERNEL_KERNEL_H
#define RUNTIME_KERNEL_KERNEL_H

#include "runtime/mesh/layout.h"

/* One Runge-Kutta stage, on arrays of one layout. With F = rate(in) + forcing:
 *
 *   out  = keep in + (toward (base - in) + step F)
 *   mix += mix_toward (in - mix) + mix_step F
 *
 * `out` may be `base`, but not `in`, which neighbours still read. */
typedef struct {
  const Layout *layout;
  const double *parameters;
  double volume, interface;
  const double *about; /* in a tangent, the state at which the rate is linearised */
  double *in;          /* only its halo is written */
  const double *base;
  const double *forcing; /* or NULL */
  double *out;
  double *mix; /* or NULL */
  double keep, toward, step, mix_toward, mix_step;
  const Formula *check; /* the equation's `positive`, to have `out` checked for validity; or NULL */
} Stage;

typedef struct {
  /* Does the stage on some of the layout's tasks. False if it checked, and found an invalid state. */
  bool (*run)(const Stage *stage, const int32_t *tasks, size_t count);

  /* Tiles only: notes each tile's largest speeds in `out`, which run() expects in `in` and leaves in `out`.
   */
  void (*survey)(const Stage *stage, const int32_t *tasks, size_t count);

  int32_t speeds;
  double flops, divisions; /* a node, without interfaces and closures; a square root counts as a division */
} Pass;

struct Kernel {
  const OperatorTable *table;
  const Scheme *scheme;
  const char *isa;
  int32_t lanes;
  const Pass *rate, *tangent;
};

#endif
