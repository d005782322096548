/* The limited rate along a bundle of lines. Each lane's arithmetic is its own, so it does not matter which
 * lines share a bundle. */
#include "runtime/limiter/private.h"

#include <math.h>
#include <string.h>

/* Eight lines, on whatever vectors the processor has. */
typedef double Eight __attribute__((vector_size(64)));
typedef int64_t Mask __attribute__((vector_size(64)));
#define PICK(mask, a, b) ((Eight)(((Mask)(mask) & (Mask)(a)) | (~(Mask)(mask) & (Mask)(b))))
#define ABS(a) ((Eight)((Mask)(a)&INT64_MAX))

/* By the sign bit, which every instruction set can test on vectors of this width. */
#define NEGATIVE(a) ((Mask)(a) >> 63)
#define LARGER(a, b) PICK(NEGATIVE((a) - (b)), b, a)
#define SMALLER(a, b) PICK(NEGATIVE((a) - (b)), a, b)
#define CLAMPED(a) SMALLER(PICK(NEGATIVE(a), NOUGHT, a), NOUGHT + 1)
static const Eight NOUGHT = {0};

#if defined __x86_64__ && defined __GLIBC__
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VECTORISED
#endif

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

static inline Eight *row_of(const Work *w, int32_t column, int32_t row) {
  return (Eight *)w->desk->columns + ((ptrdiff_t)column * w->limiter->rows + row) * w->wide;
}

static inline double *lanes_of(const Work *w, int32_t column, int32_t row) {
  return (double *)row_of(w, column, row);
}

static void run_phase(const Work *w, Phase phase, int32_t first, int32_t rows) {
  const size_t lanes = 8 * (size_t)w->wide;
  double *base = lanes_of(w, 0, first);
  bytecode_run(w->direction->phases[phase], w->desk->registers[w->d][phase], (size_t)rows * lanes, base,
               lanes, base, lanes);
}

/* Lanes left over repeat the first line. */
static const Strand *line_in(const Work *w, ptrdiff_t lane) {
  return &w->desk->bundle.lines[lane < w->desk->bundle.count ? lane : 0];
}

static bool reaches_end(const Work *w, int32_t upper) {
  return upper ? w->window.end == w->limiter->request.layout->mesh->nodes[0] : w->window.first == 0;
}

static void gather(const Work *w) {
  const Stage *stage = w->desk->stage;
  const ptrdiff_t lanes = 8 * w->wide, *along = w->direction->offsets + w->window.first;
  for (ptrdiff_t lane = 0; lane < lanes; lane++) {
    const Strand *line = line_in(w, lane);
    ptrdiff_t beyond[2];
    for (int32_t upper = 0; upper < 2; upper++)
      beyond[upper] = reaches_end(w, upper)
                          ? layout_facing_place(stage->layout, line->start, 2 * w->d + upper)
                          : line->origin + along[upper ? w->rows : -1];
    for (int32_t k = 0; k < w->fields + w->limiter->request.spec->fixed; k++) {
      const double *from =
          k < w->fields ? stage->state + (ptrdiff_t)k * stage->layout->lanes : stage->fixed[k - w->fields];
      double *to = lanes_of(w, w->at->inputs + k, 0) + lane;
      *to = from[beyond[0]], to[(w->rows + 1) * lanes] = from[beyond[1]];
      from += line->origin;
      for (int32_t i = 0; i < w->rows; i++) *(to += lanes) = from[along[i]];
    }
  }
}

/* The gain at an element's end is its interface's, or its boundary's penalty. */
static void close_end(const Work *w, int32_t upper) {
  const Stage *stage = w->desk->stage;
  const Layout *layout = stage->layout;
  const int32_t face = upper ? w->rows : 0, side = 2 * w->d + upper;
  const int32_t gains = upper ? w->at->to_left : w->at->to_right,
                blended = upper ? w->at->end_to_left : w->at->end_to_right;
  if (!reaches_end(w, upper)) {
    memset(row_of(w, w->at->jump, face), 0, (size_t)w->wide * sizeof(Eight));
    return;
  }
  run_phase(w, AT_ENDS, face, 1);
  for (int32_t c = 0; c < w->fields; c++)
    memcpy(row_of(w, gains + c, face), row_of(w, blended + c, face), (size_t)w->wide * sizeof(Eight));
  for (ptrdiff_t lane = 0; layout->border_count > 0 && lane < w->desk->bundle.count; lane++) {
    const Strand *line = line_in(w, lane);
    if (layout->faces[line->start.element][side].kind != FACE_BOUNDARY) continue;
    const int32_t k = layout_find_border(
        layout, line->task, line->origin + w->direction->offsets[upper ? w->window.end - 1 : 0], side);
    for (int32_t c = 0; k >= 0 && c < w->fields; c++)
      lanes_of(w, gains + c, face)[lane] =
          layout->mesh->weights[w->d][0] * stage->penalties[(ptrdiff_t)k * w->fields + c];
  }
}

/* How rough each face is, from 0 to 1: as the roughest window of the sensor that holds it. */
static VECTORISED void find_roughness(const Work *w) {
  const Sensor *sensor = &w->limiter->sensor;
  const int32_t width = sensor->width, last = w->rows - width;
  const ptrdiff_t wide = w->wide;
  Eight *rough = row_of(w, w->at->rough, 0);
  memset(rough, 0, (size_t)((w->rows + 1) * wide) * sizeof *rough);
  for (int32_t j = 0; j <= last; j++)
    for (ptrdiff_t v = 0; v < wide; v++) {
      Eight here = j == 0 ? row_of(w, w->at->jump, 0)[v] : NOUGHT;
      if (j == last) here = LARGER(here, row_of(w, w->at->jump, w->rows)[v]);
      for (int32_t k = 0; k < w->limiter->sensing.values.count; k++) {
        const Eight *value = row_of(w, w->direction->sensed[k], 1 + j) + v,
                    *scale = row_of(w, w->direction->scales[k], 1 + j) + v;
        Eight sum = NOUGHT;
        for (ptrdiff_t i = 0; i < width; i++)
          sum += sensor->weights[i * sensor->pitch + w->window.first + j] * value[i * wide];
        Eight least = *scale;
        for (ptrdiff_t i = 1; i < width; i++) least = SMALLER(least, scale[i * wide]);
        const Eight middle = 0.5 * (scale[(width - 1) / 2 * wide] + scale[width / 2 * wide]);
        const Eight jagged = ABS(sum) / (sensor->thresholds[k] * middle),
                    steep = middle / (STEEP * ABS(least));
        const Eight excess = LARGER(jagged, steep) - 1, part = CLAMPED(excess);
        here = LARGER(here, part);
      }
      for (ptrdiff_t f = j + (j > 0); f < j + width + (j == last); f++)
        rough[f * wide + v] = LARGER(rough[f * wide + v], here);
    }
}

/* A line with a thin node has first order alone. Gives how wet each is. */
static VECTORISED void find_shores(const Work *w, Eight *wet) {
  Eight *rough = row_of(w, w->at->rough, 0);
  for (ptrdiff_t v = 0; v < w->wide; v++) {
    wet[v] = NOUGHT + 1;
    if (w->limiter->request.film < 0) continue;
    const Eight *depth = row_of(w, w->direction->scales[0], 0) + v;
    Eight least = *depth;
    for (ptrdiff_t i = 1; i <= w->rows + 1; i++) least = SMALLER(least, depth[i * w->wide]);
    const Eight thin = w->limiter->sensor.thin / ABS(least) - 1, dry = CLAMPED(thin);
    wet[v] -= dry;
    for (ptrdiff_t f = 0; f <= w->rows; f++) rough[f * w->wide + v] = LARGER(rough[f * w->wide + v], dry);
  }
}

static const double *entries_of(const Work *w, Matrix matrix, int32_t node) {
  const Limiter *limiter = w->limiter;
  return limiter->entries +
         ((size_t)matrix * (size_t)limiter->request.layout->mesh->nodes[0] + (size_t)node) * limiter->pitch;
}

/* On differences, so that a pair of nodes with one outside the window simply drops out. */
static VECTORISED void find_terms(const Work *w) {
  const Mesh *mesh = w->limiter->request.layout->mesh;
  const ptrdiff_t wide = w->wide;
  for (int32_t k = 0; k < w->direction->term_count; k++) {
    const LimitedTerm term = w->direction->terms[k];
    _Alignas(64) double factors[MOST_LINES];
    for (ptrdiff_t lane = 0; lane < 8 * wide; lane++)
      factors[lane] =
          term.matrix == MATRIX_D
              ? 1
              : w->limiter->tops[(ptrdiff_t)line_in(w, lane)->unit * w->limiter->speeds.count + term.speed];
    const Eight *a = row_of(w, term.operand, 1);
    Eight *out = row_of(w, w->at->terms + k, 1);
    for (int32_t i = 0; i < w->rows; i++) {
      const Span span = line_span(mesh->line, w->window.first + i);
      const int32_t skipped = span.first - w->window.first, first = skipped > 0 ? skipped : 0;
      const int32_t end = span.end < w->window.end ? span.end - w->window.first : w->rows;
      const double *entries = entries_of(w, term.matrix, w->window.first + i);
      for (ptrdiff_t v = 0; v < wide; v++) {
        Eight sum = NOUGHT;
        for (ptrdiff_t m = first; m < end; m++)
          sum += entries[m - skipped] * (a[m * wide + v] - a[i * wide + v]);
        out[i * wide + v] = sum * ((const Eight *)factors)[v] * (1 / mesh->unit[w->d]);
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
static VECTORISED void find_antidiffusion(const Work *w) {
  const ptrdiff_t wide = w->wide, last = w->rows * wide;
  const double step = w->desk->parameters[LIMITER_STEP] / w->direction->share;
  Eight *push = row_of(w, w->at->push, 0);
  for (ptrdiff_t i = 0; i < last; i++) push[wide + i] = NOUGHT + step / w->weights[i / wide];
  for (int32_t c = 0; c < w->fields; c++) {
    const Eight *state = row_of(w, w->at->inputs + c, 0), *volume = row_of(w, w->at->volume + c, 0);
    const Eight *left = row_of(w, w->at->to_left + c, 0), *right = row_of(w, w->at->to_right + c, 0);
    Eight *rate = row_of(w, w->at->low_rate + c, 0), *low = row_of(w, w->at->low_state + c, 0);
    Eight *flux = row_of(w, w->at->antidiffusion + c, 0);
    for (ptrdiff_t v = 0; v < wide; v++) {
      Eight sum = flux[v] = NOUGHT, fall = NOUGHT; /* of the physical flux, from the window's first node */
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

/* Leaves the rates in `low_rate`, each face's blend in `allowed_right`, and each node's frequency in `push`.
 */
static VECTORISED void blend_fluxes(const Work *w, const Eight *wet, Span rows) {
  const ptrdiff_t wide = w->wide;
  const Eight *rough = row_of(w, w->at->rough, 0), *left = row_of(w, w->at->allowed_left, 0),
              *speed = row_of(w, w->at->speed, 0);
  Eight *blend = row_of(w, w->at->allowed_right, 0), *frequency = row_of(w, w->at->push, 0);
  for (ptrdiff_t f = rows.first - 1; f < rows.end; f++)
    for (ptrdiff_t v = 0, at = f * wide; v < wide; v++, at++) {
      const Eight least = f == 0         ? left[at + wide]
                          : f == w->rows ? blend[at]
                                         : SMALLER(blend[at], left[at + wide]);
      blend[at] = wet[v] * (1 - rough[at] * (1 - least));
    }
  for (ptrdiff_t i = rows.first; i < rows.end; i++) {
    const double inverse = 1 / w->weights[i - 1];
    for (ptrdiff_t at = i * wide; at < (i + 1) * wide; at++) {
      const Eight sum = (speed[at] + speed[at - wide]) * (0.5 * inverse / w->direction->share);
      frequency[at] = PICK(NEGATIVE(NOUGHT - (rough[at] + rough[at - wide])), sum, NOUGHT);
      for (int32_t c = 0; c < w->fields; c++) {
        const Eight *flux = row_of(w, w->at->antidiffusion + c, 0) + at;
        Eight *rate = row_of(w, w->at->low_rate + c, 0) + at;
        *rate = (*rate + (blend[at] * *flux - blend[at - wide] * flux[-wide])) * inverse;
        if (w->d == 0) *rate += row_of(w, w->at->source + c, 0)[at];
      }
    }
  }
}

static void scatter(const Work *w, Span rows) {
  const ptrdiff_t lanes = 8 * w->wide, *along = w->direction->offsets + w->window.first;
  const double *frequency = lanes_of(w, w->at->push, 0), *blend = lanes_of(w, w->at->allowed_right, 0);
  double highest = w->desk->frequency;
  for (ptrdiff_t lane = 0; lane < w->desk->bundle.count; lane++) {
    const ptrdiff_t origin = line_in(w, lane)->origin;
    for (int32_t c = 0; c < w->fields; c++) {
      const double *from = lanes_of(w, w->at->low_rate + c, 0) + lane;
      double *to = w->limiter->rates + origin + (ptrdiff_t)c * w->desk->stage->layout->lanes;
      for (ptrdiff_t i = rows.first; i < rows.end; i++)
        to[along[i - 1]] = (w->d ? to[along[i - 1]] : 0) + from[i * lanes];
    }
    for (ptrdiff_t i = rows.first, at = i * lanes + lane; i < rows.end; i++, at += lanes) {
      highest = frequency[at] > highest ? frequency[at] : highest;
      if (w->desk->errand != TO_RECORD) continue;
      double *share = w->limiter->share + origin + along[i - 1];
      *share = fmax(*share, 1 - fmin(blend[at], blend[at - lanes]));
    }
  }
  w->desk->frequency = highest;
}

static void mark_rough_lines(const Work *w) {
  for (ptrdiff_t lane = 0; lane < w->desk->bundle.count; lane++)
    for (int32_t f = 0; f <= w->rows; f++)
      if (lanes_of(w, w->at->rough, f)[lane] > 0) w->limiter->troubled[line_in(w, lane)->task].blocks[0] = 1;
}

/* All that decides the faces of the owned nodes. */
static Span window_of(const Limiter *limiter, Span owned) {
  const Line line = limiter->request.layout->mesh->line;
  const int32_t reach = limiter->sensor.width > 3 ? limiter->sensor.width - 1 : 2;
  Span window = {line_span(line, owned.first).first, line_span(line, owned.end - 1).end};
  if (window.first > owned.first - reach) window.first = owned.first > reach ? owned.first - reach : 0;
  if (window.end < owned.end + reach)
    window.end = owned.end + reach < line.nodes ? owned.end + reach : line.nodes;
  return window;
}

void bundle_run(const Limiter *limiter, Desk *desk) {
  Bundle *bundle = &desk->bundle;
  if (bundle->count == 0) return;
  const int32_t d = bundle->direction;
  const Span window = window_of(limiter, bundle->owned);
  const Span rows = {1 + bundle->owned.first - window.first, 1 + bundle->owned.end - window.first};
  const Work w = {limiter,
                  desk,
                  &limiter->directions[d],
                  &limiter->directions[d].columns,
                  d,
                  limiter->request.spec->fields,
                  window,
                  span_length(window),
                  (bundle->count + 7) / 8,
                  limiter->request.layout->mesh->weights[d] + window.first};
  Eight wet[MOST_LINES / 8];
  gather(&w);
  run_phase(&w, AT_NODES, 0, w.rows + 2);
  run_phase(&w, AT_FACES, 0, w.rows + 1);
  close_end(&w, 0), close_end(&w, 1);
  find_roughness(&w);
  find_shores(&w, wet);
  if (desk->errand == TO_SENSE) {
    mark_rough_lines(&w);
  } else {
    const int32_t first = rows.first > 1 ? rows.first - 1 : 1,
                  end = rows.end <= w.rows ? rows.end + 1 : rows.end;
    find_terms(&w);
    run_phase(&w, OF_TERMS, 1, w.rows);
    find_antidiffusion(&w);
    run_phase(&w, OF_BOUNDS, first, end - first);
    blend_fluxes(&w, wet, rows);
    scatter(&w, rows);
  }
  bundle->count = 0;
}
