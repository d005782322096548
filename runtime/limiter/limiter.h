/* Keeps a stage positive and free of ringing, by blending its fluxes with first-order ones. It runs just
 * before the kernel on the same tasks. A sensor marks blocks of nodes; the limiter works out their whole
 * rate, a line at a time, and the kernel takes that in place of its own. docs/limiter.md has the method. */
#ifndef RUNTIME_LIMITER_LIMITER_H
#define RUNTIME_LIMITER_LIMITER_H

#include "common/equation/passes.h"
#include "common/equation/spec.h"
#include "runtime/kernel/kernel.h"

typedef struct Limiter Limiter;

typedef struct {
  const Layout *layout;
  const EquationSpec *spec;
  const SchemeSpec *scheme;
  const Routine *routine; /* the kernel's rate, or NULL */
  int32_t threads;
  int32_t film; /* the parameter that allows dry nodes, or -1 */
} LimiterRequest;

/* Destroy it even after a failure. */
DpsbpStatus limiter_create(const LimiterRequest *request, Limiter **made);
void limiter_destroy(Limiter *limiter);

/* Before a step. `sizes` are the fields', and are read only if it needs them. */
bool limiter_needs_sizes(const Limiter *limiter);
void limiter_begin(Limiter *limiter, const double *parameters, const double *sizes);

/* Makes a stage, of a rate or a tangent, heed the marks. A tangent is zero where they are. */
void limiter_attach(const Limiter *limiter, Stage *stage);

/* These work on some tasks of such a stage, on one thread. The first marks them. The second lowers the
 * upwinding of marked elements where it would be stiff, and needs all of an element's marks. */
void limiter_sense(Limiter *limiter, int32_t thread, const Stage *stage, const int32_t *tasks, size_t count);
void limiter_temper(Limiter *limiter, int32_t thread, const Stage *stage, const int32_t *tasks, size_t count);

/* Marks, and works out a rate with which a forward Euler step of `step` is valid. */
void limiter_run(Limiter *limiter, int32_t thread, const Stage *stage, const int32_t *tasks, size_t count,
                 double step, bool recording);

/* Sets depths that are below zero by round-off to zero. */
void limiter_clip(const Limiter *limiter, const Stage *stage, const int32_t *tasks, size_t count);

/* One over the longest such step, since limiter_begin() on this rank; 0 if nothing was rough. */
double limiter_frequency(const Limiter *limiter);

/* The share of first order at each node in the last run that recorded it, as one field of an array. */
const double *limiter_share(const Limiter *limiter);

#endif
