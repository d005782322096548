/* A bundle of lines, from the state's arrays to those of the limited rate. Each lane's arithmetic is its own,
 * so it does not matter which lines share a bundle. */
#include "runtime/limiter/work.h"

#include <math.h>
#include <string.h>

static void gather(const Work *w) {
  const Stage *stage = w->desk->stage;
  const ptrdiff_t lanes = LANES * w->wide, *along = w->direction->offsets + w->window.first;
  const List *inputs = &w->limiter->passes.inputs;
  const double *arrays[MOST_ITEMS];
  for (int32_t k = 0; k < inputs->count; k++)
    arrays[k] = plain_input(stage, graph_node(w->limiter->request.spec->graph, inputs->items[k]));
  for (ptrdiff_t lane = 0; lane < lanes; lane++) {
    const Strand *line = line_in(w, lane);
    ptrdiff_t beyond[2];
    for (int32_t upper = 0; upper < 2; upper++)
      beyond[upper] = reaches_end(w, upper)
                          ? layout_facing_place(stage->layout, line->start, 2 * w->d + upper)
                          : line->origin + along[upper ? w->rows : -1];
    for (int32_t k = 0; k < inputs->count; k++) {
      const double *from = arrays[k];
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
    memset(row_of(w, w->at->jump, face), 0, (size_t)w->wide * sizeof(V));
    return;
  }
  run_phase(w, AT_ENDS, face, 1);
  for (int32_t c = 0; c < w->fields; c++)
    memcpy(row_of(w, gains + c, face), row_of(w, blended + c, face), (size_t)w->wide * sizeof(V));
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

static void scatter(const Work *w, Span rows) {
  const ptrdiff_t lanes = LANES * w->wide, *along = w->direction->offsets + w->window.first;
  const double *frequency = lanes_of(w, w->at->push, 0), *blend = lanes_of(w, w->at->allowed_right, 0);
  const double *kept = lanes_of(w, w->at->kept, 0);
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
      *share = fmax(*share, 1 - fmin(blend[at] * kept[at], blend[at - lanes] * kept[at - lanes]));
    }
  }
  w->desk->frequency = highest;
}

static void mark_rough_lines(const Work *w) {
  for (ptrdiff_t lane = 0; lane < w->desk->bundle.count; lane++)
    for (int32_t f = 0; f <= w->rows; f++)
      if (lanes_of(w, w->at->rough, f)[lane] > 0) w->limiter->troubled[line_in(w, lane)->task].blocks[0] = 1;
}

/* All that decides the faces of the owned nodes. What a fixed field exerts is no flux, and its running sum
 * depends on where that starts; so then all take the whole line. */
static Span window_of(const Limiter *limiter, Span owned) {
  const Line line = limiter->request.layout->mesh->line;
  const int32_t reach = SENSOR_ORDER;
  if (limiter->request.spec->fixed > 0) return (Span){0, line.nodes};
  Span window = {line_span(line, owned.first - (owned.first > 0)).first,
                 line_span(line, owned.end - (owned.end == line.nodes)).end};
  if (window.first > owned.first - reach) window.first = owned.first > reach ? owned.first - reach : 0;
  if (window.end < owned.end + reach)
    window.end = owned.end + reach < line.nodes ? owned.end + reach : line.nodes;
  return window;
}

void FOR_ISA(bundle_run)(const Limiter *limiter, Desk *desk) {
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
                  (ptrdiff_t)bytecode_padded((size_t)bundle->count) / LANES,
                  limiter->request.layout->mesh->weights[d] + window.first};
  V wet[MOST_LINES / LANES];
  gather(&w);
  run_phase(&w, AT_NODES, 0, w.rows + 2);
  run_phase(&w, AT_FACES, 0, w.rows + 1);
  close_end(&w, 0), close_end(&w, 1);
  FOR_ISA(roughness_find)(&w, wet);
  if (desk->errand == TO_SENSE) {
    mark_rough_lines(&w);
  } else {
    FOR_ISA(fluxes_limit)(&w, wet, rows);
    scatter(&w, rows);
  }
  bundle->count = 0;
}
