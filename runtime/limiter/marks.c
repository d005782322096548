/* From tasks and their marks to bundles of lines. */
#include "runtime/limiter/private.h"

#include "runtime/mesh/packs.h"

#include <math.h>
#include <string.h>

/* How many times stiffer than the waves the upwinding of a marked element may be. */
static const double MOST_STIFFNESS = 4;

static bool is_marked(const Limiter *limiter, int32_t task) {
  static const Troubled none;
  return memcmp(&limiter->troubled[task], &none, sizeof none) != 0;
}

/* Outside tiles, a task's lanes are whole elements. */
static int32_t element_in(const Layout *layout, int32_t task, int32_t lane) {
  return layout->kind == LAYOUT_PACKS ? pack_slot(layout, task, lane) : task;
}

/* ---- Lines ---- */

/* The lines along d through a box of an element's nodes. */
static void add_lines(const Limiter *limiter, Desk *desk, int32_t d, Strand strand,
                      const Span box[MOST_DIMENSIONS]) {
  const Layout *layout = limiter->request.layout;
  const int32_t p = mesh_along_side(2 * d, 0), q = mesh_along_side(2 * d, 1);
  const ptrdiff_t origin = layout_offset(layout, strand.start);
  Bundle *bundle = &desk->bundle;
  if (bundle->direction != d || bundle->owned.first != box[d].first || bundle->owned.end != box[d].end)
    limiter->run_bundle(limiter, desk);
  bundle->direction = d, bundle->owned = box[d];
  for (int32_t j = box[q].first; j < box[q].end; j++)
    for (int32_t i = box[p].first; i < box[p].end; i++) {
      strand.start.at[p] = i, strand.start.at[q] = j;
      strand.origin = origin + limiter->directions[p].offsets[i] + limiter->directions[q].offsets[j];
      bundle->lines[bundle->count++] = strand;
      if (bundle->count == MOST_LINES) limiter->run_bundle(limiter, desk);
    }
}

static bool block_is_marked(const Troubled *troubled, int32_t d, int32_t along, int32_t across) {
  return troubled->blocks[d ? along : across] >> (d ? across : along) & 1;
}

static Span nodes_of_blocks(Span tile, int32_t first, int32_t end) {
  return (Span){tile.first + first * BLOCK_SIDE,
                tile.first + end * BLOCK_SIDE < tile.end ? tile.first + end * BLOCK_SIDE : tile.end};
}

/* Marked blocks that follow each other along d, or for z along x, make one box. */
static void add_tile(const Limiter *limiter, Desk *desk, int32_t d, int32_t task) {
  const Layout *layout = limiter->request.layout;
  const Tile *tile = &layout->tiles[task];
  const int32_t n = layout->mesh->nodes[0], right = tile->chunks.end * layout->lanes, run = d % 2;
  const Span spans[] = {{tile->chunks.first * layout->lanes, right < n ? right : n}, tile->rows};
  for (int32_t across = 0; across * BLOCK_SIDE < span_length(spans[1 - run]); across++)
    for (int32_t first = 0, end = 0; first * BLOCK_SIDE < span_length(spans[run]); first = ++end) {
      while (end * BLOCK_SIDE < span_length(spans[run]) &&
             block_is_marked(&limiter->troubled[task], run, end, across))
        end++;
      Span box[MOST_DIMENSIONS] = {[2] = tile->layers};
      box[run] = nodes_of_blocks(spans[run], first, end),
      box[1 - run] = nodes_of_blocks(spans[1 - run], across, across + 1);
      if (end > first) add_lines(limiter, desk, d, (Strand){{.element = tile->element}, 0, task, task}, box);
    }
}

static void run_lines(const Limiter *limiter, Desk *desk, const int32_t *tasks, size_t count) {
  const Layout *layout = limiter->request.layout;
  const int32_t *nodes = layout->mesh->nodes;
  const Span whole[MOST_DIMENSIONS] = {{0, nodes[0]}, {0, nodes[1]}, {0, nodes[2]}};
  for (int32_t d = 0; d < layout->mesh->dimensions; d++) {
    for (Phase phase = 0; !desk->prepared && phase < PHASES; phase++)
      bytecode_prepare(limiter->directions[d].phases[phase], desk->registers[d][phase], desk->parameters);
    for (const int32_t *task = tasks; task < tasks + count; task++) {
      if (layout->kind == LAYOUT_TILES && is_marked(limiter, *task)) add_tile(limiter, desk, d, *task);
      for (int32_t l = 0; layout->kind != LAYOUT_TILES && l < layout->lanes; l++)
        if (desk->errand == TO_SENSE || limiter->troubled[*task].blocks[0] >> l & 1)
          add_lines(limiter, desk, d,
                    (Strand){{.element = element_in(layout, *task, l)}, 0, *task, *task * layout->lanes + l},
                    whole);
    }
  }
  limiter->run_bundle(limiter, desk);
  desk->prepared = true;
}

void limiter_sense(Limiter *limiter, int32_t thread, const Stage *stage, const int32_t *tasks, size_t count) {
  Desk *desk = &limiter->desks[thread];
  desk->stage = stage, desk->errand = TO_SENSE;
  if (limiter->request.routine) {
    limiter->request.routine->sense(stage, tasks, count, desk->room);
    return;
  }
  for (size_t k = 0; k < count; k++) limiter->troubled[tasks[k]].blocks[0] = 0;
  run_lines(limiter, desk, tasks, count);
}

/* ---- The upwinding of whole elements ---- */

/* Some elements, with the units that stand for them. */
typedef struct {
  size_t count;
  int32_t elements[64], units[64];
} Batch;

/* Is shown the largest of each formula over an element. */
typedef void (*Use)(const Limiter *limiter, const Stage *stage, int32_t unit, const double *maxima);

static double largest_of(const double *values, size_t count) {
  double largest = 0;
#pragma omp simd reduction(max : largest)
  for (size_t i = 0; i < count; i++) largest = values[i] > largest ? values[i] : largest;
  return largest;
}

static void run_batch(const Limiter *limiter, const Stage *stage, Batch *batch, Plain *plain,
                      const List *formulas, Use use) {
  const size_t nodes = mesh_element_nodes(stage->layout->mesh);
  if (batch->count == 0) return;
  double maxima[MOST_ITEMS] = {0};
  for (size_t done = 0; done < batch->count;) {
    const Evaluation found = plain_evaluate(plain, stage, batch->elements + done, batch->count - done);
    for (size_t e = 0; e < found.elements && done < batch->count; e++, done++) {
      for (size_t k = 0; k < (size_t)formulas->count; k++)
        maxima[k] = largest_of(found.values + k * found.stride + e * nodes, nodes);
      use(limiter, stage, batch->units[done], maxima);
    }
  }
  batch->count = 0;
}

/* Of tiles, an element's first stands for it. */
static void for_marked_elements(const Limiter *limiter, const Stage *stage, const int32_t *tasks,
                                size_t count, Plain *plain, const List *formulas, Use use) {
  const Layout *layout = stage->layout;
  const bool tiled = layout->kind == LAYOUT_TILES;
  Batch batch = {0};
  for (const int32_t *task = tasks; task < tasks + count; task++) {
    unsigned lanes = tiled ? 0 : limiter->troubled[*task].blocks[0];
    for (int32_t k = 0; tiled && *task % layout->element_tiles == 0 && k < layout->element_tiles; k++)
      lanes |= is_marked(limiter, *task + k);
    for (int32_t l = 0; lanes >> l; l++) {
      if (!(lanes >> l & 1)) continue;
      batch.elements[batch.count] = tiled ? layout->tiles[*task].element : element_in(layout, *task, l);
      batch.units[batch.count] = tiled ? batch.elements[batch.count] : *task * layout->lanes + l;
      if (++batch.count == COUNT(batch.units)) run_batch(limiter, stage, &batch, plain, formulas, use);
    }
  }
  run_batch(limiter, stage, &batch, plain, formulas, use);
}

/* U has the element's largest speed at every node, even where its operand changes much faster with the state.
 */
static void temper(const Limiter *limiter, const Stage *stage, int32_t unit, const double *maxima) {
  for (const double *m = maxima; m < maxima + limiter->stiffness.count; m += 3)
    limiter->volumes[unit] =
        fmin(limiter->volumes[unit], MOST_STIFFNESS * m[2] / (stage->volume * m[0] * m[1]));
}

void limiter_temper(Limiter *limiter, int32_t thread, const Stage *stage, const int32_t *tasks,
                    size_t count) {
  for_marked_elements(limiter, stage, tasks, count, limiter->desks[thread].stiffness, &limiter->stiffness,
                      temper);
}

static void note_tops(const Limiter *limiter, const Stage *stage, int32_t unit, const double *maxima) {
  for (ptrdiff_t k = 0; k < limiter->speeds.count; k++)
    limiter->tops[(ptrdiff_t)unit * limiter->speeds.count + k] =
        maxima[k] * stage->volume * limiter->volumes[unit];
}

/* Where a marked block meets one that is not, both must have the same flux; so these are the kernel's. */
static void note_tile_tops(const Limiter *limiter, const Stage *stage, int32_t task) {
  const Layout *layout = stage->layout;
  const int32_t element = layout->tiles[task].element;
  const ptrdiff_t speeds = limiter->speeds.count, lanes = layout->lanes;
  const double *noted =
      stage->in + layout->speeds + (ptrdiff_t)element * layout->element_tiles * speeds * lanes;
  for (ptrdiff_t k = 0; k < speeds; k++) {
    double top = 0;
    for (ptrdiff_t tile = 0; stage->volume > 0 && tile < layout->element_tiles; tile++)
      top = fmax(top, largest_of(noted + (tile * speeds + k) * lanes, (size_t)lanes));
    limiter->tops[task * speeds + k] = top * stage->volume * limiter->volumes[element];
  }
}

/* ---- A stage ---- */

static void clear_share(const Limiter *limiter, int32_t task) {
  const Layout *layout = limiter->request.layout;
  const Cells cells = layout_task_cells(layout, task);
  for (int32_t row = 0; limiter->recorded[task] && row < cells.rows; row++)
    memset(limiter->share + cells_row(cells, row), 0, (size_t)cells.count * layout->cell * sizeof(double));
  limiter->recorded[task] = is_marked(limiter, task);
}

static void fill_lanes(const Limiter *limiter, int32_t task) {
  const Layout *layout = limiter->request.layout;
  const int32_t last = layout->mesh->nodes[0] - 1;
  const Cells cells = layout_task_cells(layout, task);
  for (int32_t row = 0; layout->tiles[task].chunks.end == layout->chunks && row < cells.rows; row++) {
    double *rate = limiter->rates + cells_row(cells, row) + (size_t)(cells.count - 1) * layout->cell +
                   last % layout->lanes;
    for (int32_t c = 0; c < layout->fields; c++, rate += layout->lanes)
      for (int32_t l = 1; l < layout->lanes - last % layout->lanes; l++) rate[l] = *rate;
  }
}

void limiter_run(Limiter *limiter, int32_t thread, const Stage *stage, const int32_t *tasks, size_t count,
                 double step, bool recording) {
  const Layout *layout = stage->layout;
  Desk *desk = &limiter->desks[thread];
  bool any = false;
  desk->prepared &=
      desk->parameters[LIMITER_STEP] == step && desk->parameters[LIMITER_INTERFACE] == stage->interface;
  desk->parameters[LIMITER_STEP] = step, desk->parameters[LIMITER_INTERFACE] = stage->interface;
  limiter_sense(limiter, thread, stage, tasks, count);
  for (const int32_t *task = tasks; task < tasks + count; task++) {
    if (recording) clear_share(limiter, *task);
    if (!is_marked(limiter, *task)) continue;
    if (layout->kind == LAYOUT_TILES) note_tile_tops(limiter, stage, *task);
    any = true;
  }
  if (!any) return;
  if (layout->kind != LAYOUT_TILES)
    for_marked_elements(limiter, stage, tasks, count, desk->speeds, &limiter->speeds, note_tops);
  desk->errand = recording ? TO_RECORD : TO_LIMIT;
  run_lines(limiter, desk, tasks, count);
  for (const int32_t *task = tasks; layout->kind == LAYOUT_TILES && task < tasks + count; task++)
    if (is_marked(limiter, *task)) fill_lanes(limiter, *task);
}

void limiter_clip(const Limiter *limiter, const Stage *stage, const int32_t *tasks, size_t count) {
  const Layout *layout = stage->layout;
  if (limiter->request.film < 0) return;
  const double lowest = -1e-6 * stage->parameters[limiter->request.film];
  for (const int32_t *task = tasks; task < tasks + count; task++) {
    const Cells cells = layout_task_cells(layout, *task);
    double *depth = stage->in + cells.offset;
    for (int32_t i = 0; limiter->troubled[*task].blocks[0] && i < cells.count; i++, depth += layout->cell)
      for (int32_t l = 0; l < layout->lanes; l++) depth[l] = depth[l] < 0 && depth[l] > lowest ? 0 : depth[l];
  }
}
