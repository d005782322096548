/* A bundle under way. The files that include this are compiled for each instruction set. */
#ifndef RUNTIME_LIMITER_WORK_H
#define RUNTIME_LIMITER_WORK_H

#include "runtime/kernel/vector.h"
#include "runtime/limiter/private.h"

typedef struct {
  const Limiter *limiter;
  Desk *desk;
  const Direction *direction;
  const Columns *at;
  int32_t d, fields;
  Span window;
  int32_t rows;   /* of the window */
  ptrdiff_t wide; /* the vectors in a row */
  const double *weights;
} Work;

static inline V *row_of(const Work *w, int32_t column, int32_t row) {
  return (V *)w->desk->columns + ((ptrdiff_t)column * w->limiter->rows + row) * w->wide;
}

static inline double *lanes_of(const Work *w, int32_t column, int32_t row) {
  return (double *)row_of(w, column, row);
}

static inline void run_phase(const Work *w, Phase phase, int32_t first, int32_t rows) {
  const size_t lanes = LANES * (size_t)w->wide;
  double *base = lanes_of(w, 0, first);
  bytecode_run(w->direction->phases[phase], w->desk->registers[w->d][phase], (size_t)rows * lanes, base,
               lanes, base, lanes);
}

/* Lanes left over repeat the first line. */
static inline const Strand *line_in(const Work *w, ptrdiff_t lane) {
  return &w->desk->bundle.lines[lane < w->desk->bundle.count ? lane : 0];
}

static inline bool reaches_end(const Work *w, int32_t upper) {
  return upper ? w->window.end == w->limiter->request.layout->mesh->nodes[0] : w->window.first == 0;
}

/* ---- roughness.c ---- */

/* Fills `rough`. `wet` gets 0 for each line with a thin node, and otherwise 1. */
void FOR_ISA(roughness_find)(const Work *w, V *wet);

/* ---- fluxes.c ---- */

/* For some rows, leaves the rates in `low_rate`, and each node's frequency in `push`. The share of high order
 * at a face is `kept` times `allowed_right`. */
void FOR_ISA(fluxes_limit)(const Work *w, const V *wet, Span rows);

#endif
