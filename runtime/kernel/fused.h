/* The parts of a fused kernel that depend on neither the operator nor the scheme. */
#ifndef RUNTIME_KERNEL_FUSED_H
#define RUNTIME_KERNEL_FUSED_H

#include "runtime/kernel/kernel.h"
#include "runtime/kernel/vector.h"

/* An array cannot be empty. */
#define ROOM(count) ((count) + !(count))

/* How many inputs a node has in each role. Its values start with them, in this order. */
typedef struct {
  int state, tangent, fixed, fluxes;
} Inputs;

INLINE int input_count(Inputs inputs) { return inputs.state + inputs.tangent + inputs.fixed + inputs.fluxes; }

/* D of a value, Ds of it times the element's largest of a speed, or D plus or minus Ds. */
typedef struct {
  enum { TERM_D, TERM_U, TERM_PLUS, TERM_MINUS } kind;
  int value, speed;
} LineTerm;

INLINE V term_factor(LineTerm term, const V *top) {
  return term.kind == TERM_U ? top[term.speed] : splat(term.kind == TERM_PLUS ? 1 : -1);
}

/* The stage's factors for each direction, with the mesh's spacing in them. */
typedef struct {
  V scale[MOST_DIMENSIONS];  /* of D and Ds */
  V central[SIDES];          /* of a jump in D */
  V upwind[MOST_DIMENSIONS]; /* of a jump in U */
} Factors;

INLINE Factors factors_of(const Stage *stage, int dimensions) {
  Factors f = {0};
  UNROLLED(d, dimensions) {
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

INLINE void read_inputs(const Stage *stage, ptrdiff_t offset, Inputs inputs, V *w) {
  UNROLLED(c, inputs.state) w[c] = ((const V *)(stage->state + offset))[c];
  UNROLLED(c, inputs.tangent) w[inputs.state + c] = ((const V *)(stage->tangent + offset))[c];
  w += inputs.state + inputs.tangent;
  UNROLLED(k, inputs.fixed) w[k] = *(const V *)(stage->fixed[k] + offset);
  UNROLLED(k, inputs.fluxes) w[inputs.fixed + k] = *(const V *)(stage->fluxes[k] + offset);
}

INLINE V gather(const double *field, const ptrdiff_t *offsets) {
  V lanes = {0};
  UNROLLED(l, LANES) lanes[l] = field[offsets[l]];
  return lanes;
}

/* The same for nodes anywhere, one to a lane. */
INLINE void gather_inputs(const Stage *stage, const ptrdiff_t *offsets, Inputs inputs, V *w) {
  UNROLLED(c, inputs.state) w[c] = gather(stage->state + c * LANES, offsets);
  UNROLLED(c, inputs.tangent) w[inputs.state + c] = gather(stage->tangent + c * LANES, offsets);
  w += inputs.state + inputs.tangent;
  UNROLLED(k, inputs.fixed) w[k] = gather(stage->fixed[k], offsets);
  UNROLLED(k, inputs.fluxes) w[inputs.fixed + k] = gather(stage->fluxes[k], offsets);
}

/* Asks for the `count` vectors from an offset on, well ahead of their use. */
INLINE void prefetch(const double *array, ptrdiff_t offset, int count) {
  /* The address may lie past the array: harmless to a prefetch, but not to pointer arithmetic. */
  const uintptr_t start = (uintptr_t)array + (uintptr_t)offset * sizeof *array;
  UNROLLED(line, (count * LANES + 7) / 8)
    __builtin_prefetch((const void *)(start + 64 * (uintptr_t)line), 0, 2);
}

INLINE void prefetch_inputs(const Stage *stage, ptrdiff_t offset, int cells, Inputs inputs) {
  prefetch(stage->state, offset, cells * inputs.state);
  prefetch(stage->tangent, offset, cells * inputs.tangent);
  UNROLLED(k, inputs.fixed)
    UNROLLED(i, cells) prefetch(stage->fixed[k], offset + i * inputs.state * LANES, 1);
  UNROLLED(k, inputs.fluxes)
    if (k % inputs.state == 0) prefetch(stage->fluxes[k], offset, cells * inputs.state);
}

/* The arrays, besides the inputs, that the updates will first touch. */
typedef struct {
  const double *written, *read;
} Targets;

INLINE Targets targets_of(const Stage *stage) {
  if (stage->update_count == 0) return (Targets){stage->fluxes[0], stage->in};
  const Update *first = stage->updates, *last = first + stage->update_count - 1;
  return (Targets){last->out, first != last ? first->out : first->origin ? first->toward : first->out};
}

/* Adds those of a task's penalties that lie in some cells from an offset on, and drops them. */
INLINE void penalise(const Stage *stage, Span *left, ptrdiff_t offset, V *rate, int cells, int fields,
                     int outputs) {
  for (; left->first < left->end; left->first++) {
    const ptrdiff_t at = stage->layout->border_offsets[left->first] - offset;
    if (at >= cells * fields * LANES) return;
    const double *penalty = stage->penalties + (ptrdiff_t)left->first * outputs;
    V lane = {0};
    UNROLLED(l, LANES) lane[l] = l;
    UNROLLED(c, outputs)
      rate[at / (fields * LANES) * outputs + c] +=
          v_pick(splat(0.5), v_abs(lane - (double)(at % LANES)), splat(penalty[c]), splat(0));
  }
}

INLINE void write_fluxes(const Stage *stage, ptrdiff_t offset, const V *fluxes, int cells, int fields,
                         int count) {
  for (int i = 0; i < cells; i++, offset += fields * LANES)
    UNROLLED(k, count) *(V *)(stage->fluxes[k] + offset) = fluxes[i * count + k];
}

/* The stage's updates, on some cells from an offset on. */
INLINE void update(const Stage *stage, ptrdiff_t offset, V *rate, int cells, int fields) {
  const ptrdiff_t count = cells * fields;
  if (stage->forcing) {
    const V *forcing = (const V *)(stage->forcing + offset);
    for (ptrdiff_t i = 0; i < count; i++) rate[i] += forcing[i];
  }
  for (const Update *u = stage->updates; u < stage->updates + stage->update_count; u++) {
    const double weight = u->weight, step = u->step;
    V *out = (V *)(u->out + offset);
    if (!u->origin) {
      for (ptrdiff_t i = 0; i < count; i++) out[i] = step * rate[i];
      continue;
    }
    const V *origin = (const V *)(u->origin + offset), *toward = (const V *)(u->toward + offset);
    for (ptrdiff_t i = 0; i < count; i += fields)
      UNROLLED(c, fields)
        out[i + c] = origin[i + c] + (weight * (toward[i + c] - origin[i + c]) + step * rate[i + c]);
  }
}

/* Raises a finding to the largest of the lanes. */
INLINE void report_largest(double *finding, V lanes) {
  UNROLLED(l, LANES) *finding = lanes[l] > *finding ? lanes[l] : *finding;
}

#endif
