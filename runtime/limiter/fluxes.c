/* From the high-order and the first-order rates of a bundle to the limited one. */
#include "runtime/limiter/work.h"

#include <float.h>

/* How much of the way to its bounds a node may go. All of it sharpens most, but then round-off grows into a
 * visible loss of symmetry. */
static const double USABLE = 0.7;

/* A flux that moves this fraction of the sensor's threshold is too small to judge the others by. */
static const double NEGLIGIBLE = 0.1;

static const double *entries_of(const Work *w, Matrix matrix, int32_t node) {
  const Limiter *limiter = w->limiter;
  return limiter->entries +
         ((size_t)matrix * (size_t)limiter->request.layout->mesh->nodes[0] + (size_t)node) * limiter->pitch;
}

/* A node outside the window counts as equal to the row's own, so their pair drops out. */
static void find_terms(const Work *w) {
  const Mesh *mesh = w->limiter->request.layout->mesh;
  const ptrdiff_t wide = w->wide;
  const double inverse = 1 / mesh->unit[w->d];
  for (int32_t k = 0; k < w->direction->term_count; k++) {
    const LimitedTerm term = w->direction->terms[k];
    _Alignas(64) double factors[MOST_LINES];
    for (ptrdiff_t lane = 0; lane < LANES * wide; lane++)
      factors[lane] =
          inverse *
          (term.speed < 0
               ? 1
               : w->limiter->tops[(ptrdiff_t)line_in(w, lane)->unit * w->limiter->speeds.count + term.speed]);
    const V *a = row_of(w, term.operand, 1);
    V *out = row_of(w, w->at->terms + k, 1);
    for (int32_t i = 0; i < w->rows; i++) {
      const Span span = line_span(mesh->line, w->window.first + i);
      const int32_t skipped = span.first - w->window.first, first = skipped > 0 ? skipped : 0;
      const int32_t end = span.end < w->window.end ? span.end - w->window.first : w->rows;
      const double *entries = entries_of(w, term.matrix, w->window.first + i);
      double dropped = 0;
      for (int32_t m = 0; m < span_length(span) && end - first < span_length(span); m++)
        dropped += m + skipped < first || m + skipped >= end ? entries[m] : 0;
      /* Two vectors at once, which may be the same. */
      for (ptrdiff_t v = 0; v < wide; v += 2) {
        const ptrdiff_t u = v + (v + 1 < wide);
        V one = dropped * a[i * wide + v], other = dropped * a[i * wide + u];
        for (ptrdiff_t m = first; m < end; m++)
          one += entries[m - skipped] * a[m * wide + v], other += entries[m - skipped] * a[m * wide + u];
        out[i * wide + v] = one * ((const V *)factors)[v],
                       out[i * wide + u] = other * ((const V *)factors)[u];
      }
    }
  }
}

/* The share of a node's own flux in what the pairs that have dropped out would carry into the window. */
static double share_of_inflow(const Work *w, int32_t i) {
  const Line line = w->limiter->request.layout->mesh->line;
  const int32_t node = w->window.first + i, first = line_span(line, node).first;
  double sum = 0;
  for (int32_t m = first; m < w->window.first; m++) sum += entries_of(w, MATRIX_D, node)[m - first];
  return sum == 0 ? 0 : -2 * line_weight(line, node) * sum;
}

/* Running sums of h (high order - first order) are the antidiffusive fluxes. A bed leaves a remainder, which
 * both ends of a whole line share. */
static void find_antidiffusion(const Work *w) {
  const ptrdiff_t wide = w->wide, last = w->rows * wide;
  const double step = w->desk->parameters[LIMITER_STEP] / w->direction->share;
  V *push = row_of(w, w->at->push, 0);
  for (ptrdiff_t i = 0; i < last; i++) push[wide + i] = splat(step / w->weights[i / wide]);
  for (int32_t c = 0; c < w->fields; c++) {
    const V *state = row_of(w, w->at->inputs + c, 0), *volume = row_of(w, w->at->volume + c, 0);
    const V *left = row_of(w, w->at->to_left + c, 0), *right = row_of(w, w->at->to_right + c, 0);
    V *rate = row_of(w, w->at->low_rate + c, 0), *low = row_of(w, w->at->low_state + c, 0);
    V *flux = row_of(w, w->at->antidiffusion + c, 0);
    for (ptrdiff_t v = 0; v < wide; v++) {
      V sum = flux[v] = splat(0), fall = splat(0); /* of the physical flux, from the window's first node */
      low[v] = state[v], low[last + wide + v] = state[last + wide + v];
      for (ptrdiff_t i = 0, at = wide + v; i < w->rows; i++, at += wide) {
        rate[at] = left[at] + right[at - wide];
        low[at] = state[at] + push[at] * rate[at];
        sum += w->weights[i] * volume[at] - (i == 0             ? left[at]
                                             : i + 1 == w->rows ? right[at - wide]
                                                                : rate[at]);
        if (w->window.first > 0 && i < w->desk->bundle.owned.first - w->window.first)
          sum += share_of_inflow(w, (int32_t)i) * fall, fall += left[at] + right[at];
        flux[at] = sum;
      }
      for (ptrdiff_t at = v; reaches_end(w, 0) && reaches_end(w, 1) && at < last + wide; at += wide)
        flux[at] -= 0.5 * sum;
    }
  }
}

/* The room of each node's faces, for the first field's flux: the level must stay within its neighbours'
 * range, before and after the first-order step. A face may have half of the room, or all that the other
 * leaves. */
static void find_room(const Work *w, Span rows) {
  const ptrdiff_t wide = w->wide;
  const V *state = row_of(w, w->at->inputs, 0), *old = row_of(w, w->direction->sensed[0], 0);
  const V *low = row_of(w, w->at->low_state, 0), *flux = row_of(w, w->at->antidiffusion, 0);
  V *const rooms[] = {row_of(w, w->at->allowed_right, 0), row_of(w, w->at->allowed_left, 0)};
  for (ptrdiff_t i = rows.first; i < rows.end; i++) {
    const double per_level =
        USABLE * w->weights[i - 1] * w->direction->share / w->desk->parameters[LIMITER_STEP];
    for (ptrdiff_t at = i * wide; at < (i + 1) * wide; at++) {
      const V level = low[at] + (old[at] - state[at]), gains[] = {flux[at], -flux[at - wide]};
      V highest = v_max(level, old[at]), lowest = v_min(level, old[at]);
      for (ptrdiff_t near = at - wide; near <= at + wide; near += 2 * wide) {
        const V after = low[near] + (old[near] - state[near]);
        const V most = v_max(after, old[near]), least = v_min(after, old[near]);
        highest = v_max(highest, most), lowest = v_min(lowest, least);
      }
      for (int face = 0; face < 2; face++) {
        const V room = per_level * v_pick(splat(0), gains[face], level - lowest, highest - level);
        const V rival = v_pick(splat(0), gains[face], -gains[1 - face], gains[1 - face]);
        const V left_over = room - v_max(rival, splat(0));
        rooms[face][at] = v_max(0.5 * room, left_over);
      }
    }
  }
}

/* At rough faces the first field's flux is cut to its room, and the others' by the same factor. But where
 * that flux is small beside the difference of the physical one, as on an axis of symmetry, the factor says
 * little and would let round-off grow; so the cut is measured against the larger. */
static void cut_fluxes(const Work *w, Span rows) {
  const ptrdiff_t wide = w->wide;
  const V *rough = row_of(w, w->at->rough, 0), *scale = row_of(w, w->direction->scales[0], 0),
          *speed = row_of(w, w->at->speed, 0);
  const V *right = row_of(w, w->at->allowed_right, 0), *left = row_of(w, w->at->allowed_left, 0);
  const V *to_left = row_of(w, w->at->to_left, 0), *to_right = row_of(w, w->at->to_right, 0);
  V *flux = row_of(w, w->at->antidiffusion, 0), *kept = row_of(w, w->at->kept, 0);
  const double negligible = NEGLIGIBLE * w->limiter->sensor.thresholds[0];
  for (ptrdiff_t f = rows.first - 1; f < rows.end; f++)
    for (ptrdiff_t at = f * wide; at < (f + 1) * wide; at++) {
      const V room = f == 0 ? left[at + wide] : f == w->rows ? right[at] : v_min(right[at], left[at + wide]);
      const V size = v_abs(flux[at]), cut = rough[at] * (size - v_min(size, room));
      const V physical = 0.5 * v_abs(to_left[at] + to_right[at]) +
                         negligible * speed[at] * (scale[at] + scale[at + wide]) + DBL_MIN;
      flux[at] -= v_pick(splat(0), flux[at], -cut, cut);
      kept[at] = 1 - cut / v_max(size, physical);
      for (int32_t c = 1; c < w->fields; c++) row_of(w, w->at->antidiffusion + c, 0)[at] *= kept[at];
    }
}

/* All fluxes of a face share the blend that keeps both its nodes valid. */
static void blend_fluxes(const Work *w, const V *wet, Span rows) {
  const ptrdiff_t wide = w->wide;
  const V *rough = row_of(w, w->at->rough, 0), *left = row_of(w, w->at->allowed_left, 0),
          *speed = row_of(w, w->at->speed, 0);
  V *blend = row_of(w, w->at->allowed_right, 0), *frequency = row_of(w, w->at->push, 0);
  for (ptrdiff_t f = rows.first - 1; f < rows.end; f++)
    for (ptrdiff_t v = 0, at = f * wide; v < wide; v++, at++) {
      const V least = f == 0 ? left[at + wide] : f == w->rows ? blend[at] : v_min(blend[at], left[at + wide]);
      blend[at] = wet[v] * (1 - rough[at] * (1 - least));
    }
  for (ptrdiff_t i = rows.first; i < rows.end; i++) {
    const double inverse = 1 / w->weights[i - 1];
    for (ptrdiff_t at = i * wide; at < (i + 1) * wide; at++) {
      const V sum = (speed[at] + speed[at - wide]) * (0.5 * inverse / w->direction->share);
      frequency[at] = v_pick(rough[at] + rough[at - wide], splat(0), sum, splat(0));
      for (int32_t c = 0; c < w->fields; c++) {
        const V *flux = row_of(w, w->at->antidiffusion + c, 0) + at;
        V *rate = row_of(w, w->at->low_rate + c, 0) + at;
        *rate = (*rate + (blend[at] * *flux - blend[at - wide] * flux[-wide])) * inverse;
        if (w->d == 0) *rate += row_of(w, w->at->source + c, 0)[at];
      }
    }
  }
}

void FOR_ISA(fluxes_limit)(const Work *w, const V *wet, Span rows) {
  const Span near = {rows.first > 1 ? rows.first - 1 : 1, rows.end <= w->rows ? rows.end + 1 : rows.end};
  find_terms(w);
  run_phase(w, OF_TERMS, 1, w->rows);
  find_antidiffusion(w);
  find_room(w, near);
  cut_fluxes(w, rows);
  run_phase(w, OF_BOUNDS, near.first, span_length(near));
  blend_fluxes(w, wet, rows);
}
