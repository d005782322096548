/* The parts of a fused kernel that depend on neither the operator nor the scheme. */
#ifndef RUNTIME_KERNEL_FUSED_H
#define RUNTIME_KERNEL_FUSED_H

#include "runtime/kernel/kernel.h"
#include "runtime/kernel/vector.h"

/* An array cannot be empty. */
#define ROOM(count) ((count) + !(count))

/* D of a value, or Ds of a value times the element's largest of a speed. */
typedef struct {
  int value;
  int speed; /* -1 for D */
} LineTerm;

/* The stage's factors for each direction, with the mesh's spacing in them. */
typedef struct {
  V scale[2];   /* of D and Ds */
  V central[4]; /* of a jump in D, by side */
  V upwind[2];  /* of a jump in U */
} Factors;

INLINE Factors factors_of(const Stage *stage) {
  Factors f;
  for (int d = 0; d < 2; d++) {
    const double lift = stage->layout->mesh->lift[d];
    f.scale[d] = splat(1 / stage->layout->mesh->unit[d]);
    f.central[2 * d] = splat(-lift), f.central[2 * d + 1] = splat(lift);
    f.upwind[d] = splat(stage->interface * lift);
  }
  return f;
}

/* Keeps the largest of each speed. Where chooser[k] is not k, entry k is a tangent, and follows the node at
 * which its speed is largest; those entries come last. */
INLINE void keep_largest(V *top, const V *speed, const int *chooser, int count) {
  UNROLLED(n, count) {
    const int k = count - 1 - n, c = chooser[k];
    top[k] = c == k ? v_max(speed[k], top[k]) : v_pick(speed[c], top[c], speed[k], top[k]);
  }
}

/* A cell's inputs: the fields of `array`, and before them in a tangent those of `about`. */
INLINE void read_cell(const double *about, const double *array, ptrdiff_t offset, int fields, int inputs,
                      V *w) {
  UNROLLED(c, inputs - fields) w[c] = ((const V *)(about + offset))[c];
  UNROLLED(c, fields) w[inputs - fields + c] = ((const V *)(array + offset))[c];
}

INLINE void read_inputs(const Stage *stage, ptrdiff_t offset, int fields, int inputs, V *w) {
  read_cell(stage->about, stage->in, offset, fields, inputs, w);
}

/* The same for nodes anywhere, one to a lane. */
INLINE void gather_inputs(const Stage *stage, const ptrdiff_t *offsets, int fields, int inputs, V *w) {
  UNROLLED(k, inputs) {
    const double *field = (k < inputs - fields ? stage->about : stage->in) + k % fields * LANES;
    V lanes = {0};
    UNROLLED(l, LANES) lanes[l] = field[offsets[l]];
    w[k] = lanes;
  }
}

/* Asks for the `count` vectors from an offset on, well ahead of their use. */
INLINE void prefetch(const double *array, ptrdiff_t offset, int count) {
  /* The address may lie past the array: harmless to a prefetch, but not to pointer arithmetic. */
  const uintptr_t start = (uintptr_t)array + (uintptr_t)offset * sizeof *array;
  UNROLLED(line, (count * LANES + 7) / 8)
    __builtin_prefetch((const void *)(start + 64 * (uintptr_t)line), 0, 2);
}

INLINE void prefetch_inputs(const Stage *stage, ptrdiff_t offset, int count, bool tangent) {
  prefetch(stage->in, offset, count);
  if (tangent) prefetch(stage->about, offset, count);
}

/* For all that update() will touch. */
INLINE void prefetch_update(const Stage *stage, ptrdiff_t offset, int count) {
  prefetch(stage->out, offset, count);
  prefetch(stage->mix ? stage->mix : stage->base, offset, count);
}

/* The stage's formula, on `count` vectors from an offset on. */
INLINE void update(const Stage *stage, ptrdiff_t offset, V *rate, int count) {
  const V *in = (const V *)(stage->in + offset), *base = (const V *)(stage->base + offset);
  if (stage->forcing) {
    const V *forcing = (const V *)(stage->forcing + offset);
    for (int i = 0; i < count; i++) rate[i] += forcing[i];
  }
  if (stage->mix) {
    V *mix = (V *)(stage->mix + offset);
    const double toward = stage->mix_toward, step = stage->mix_step;
    for (int i = 0; i < count; i++) mix[i] += toward * (in[i] - mix[i]) + step * rate[i];
  }
  V *out = (V *)(stage->out + offset);
  const double keep = stage->keep, toward = stage->toward, step = stage->step;
  for (int i = 0; i < count; i++) out[i] = keep * in[i] + (toward * (base[i] - in[i]) + step * rate[i]);
}

#endif
