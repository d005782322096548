#include "runtime/solver/maxima.h"

#include "runtime/solver/selection.h"

#include <stdlib.h>
#include <string.h>

/* What one thread works with. */
typedef struct {
  void *registers;
  double *block; /* [input, then formula][BLOCK_NODES] */
  Plain *plain;
} Share;

/* Each maximum lies in the order in which its values come: a pointwise one by the layout's cells and lanes,
 * and a coupled one by elements. */
struct Maxima {
  const DpsbpSolver *solver;
  Selection selection;
  Share *shares;
  int32_t threads;
  size_t cells, stride;
  double *highest; /* [name][stride] */
  bool coupled[MOST_ITEMS];
};

static DpsbpStatus equip(const Maxima *maxima, Share *share) {
  const Selection *selection = &maxima->selection;
  const int32_t rows = selection->inputs.count + selection->pointwise.formulas.count + 1;
  const size_t bytes = (size_t)rows * BLOCK_NODES * sizeof(double);
  share->registers = bytecode_allocate_registers(selection->code);
  share->block = aligned_alloc(64, bytes);
  if (!share->registers || !share->block) return OUT_OF_MEMORY();
  memset(share->block, 0, bytes);
  if (selection->coupled.formulas.count == 0) return DPSBP_OK;
  return plain_create(&maxima->solver->layout, maxima->solver->equation.spec->graph,
                      &selection->coupled.formulas, MATH_VECTOR, &share->plain);
}

static DpsbpStatus build(Maxima *maxima, const DpsbpSolver *solver, const char *const *names, size_t count) {
  maxima->solver = solver, maxima->threads = solver->info.problem.threads;
  maxima->cells = solver->layout.mesh_size / solver->layout.cell;
  maxima->stride = bytecode_padded(maxima->cells * (size_t)solver->layout.lanes);
  TRY(selection_compile(&maxima->selection, solver, names, count));
  const Group *coupled = &maxima->selection.coupled;
  for (int32_t k = 0; k < coupled->formulas.count; k++) maxima->coupled[coupled->positions[k]] = true;
  maxima->shares = calloc((size_t)maxima->threads, sizeof *maxima->shares);
  maxima->highest = aligned_alloc(64, (count * maxima->stride + BYTECODE_PADDING) * sizeof(double));
  if (!maxima->shares || !maxima->highest) return OUT_OF_MEMORY();
  for (size_t i = 0; i < count * maxima->stride; i++) maxima->highest[i] = -INFINITY;
  for (int32_t t = 0; t < maxima->threads; t++) TRY(equip(maxima, &maxima->shares[t]));
  return DPSBP_OK;
}

DpsbpStatus maxima_create(const DpsbpSolver *solver, const char *const *names, size_t count,
                          Maxima **maxima) {
  Maxima *made = calloc(1, sizeof *made);
  const DpsbpStatus status = ranks_agree(made ? build(made, solver, names, count) : OUT_OF_MEMORY());
  if (status != DPSBP_OK) maxima_destroy(made);
  *maxima = status == DPSBP_OK ? made : NULL;
  return status;
}

void maxima_destroy(Maxima *maxima) {
  if (!maxima) return;
  for (int32_t t = 0; maxima->shares && t < maxima->threads; t++) {
    free(maxima->shares[t].registers), free(maxima->shares[t].block);
    plain_destroy(maxima->shares[t].plain);
  }
  selection_free(&maxima->selection);
  free(maxima->shares), free(maxima->highest);
  free(maxima);
}

/* ---- Updates ---- */

size_t maxima_plain_nodes(const Maxima *maxima) {
  return maxima->selection.coupled.formulas.count > 0 ? maxima->solver->info.nodes : 0;
}

static void raise_all(double *restrict highest, const double *restrict values, size_t count) {
#pragma omp simd
  for (size_t i = 0; i < count; i++) highest[i] = values[i] > highest[i] ? values[i] : highest[i];
}

static inline void pick_lanes(double *to, const double *from, size_t cells, size_t cell, size_t lanes) {
  for (size_t i = 0; i < cells; i++) memcpy(to + i * lanes, from + i * cell, lanes * sizeof *to);
}

/* One field of some cells. A copy of a constant size is a few instructions. */
static void pick_field(double *to, const double *from, size_t cells, const Layout *layout) {
  switch (layout->lanes) {
  case 8: pick_lanes(to, from, cells, layout->cell, 8); break;
  case 4: pick_lanes(to, from, cells, layout->cell, 4); break;
  case 2: pick_lanes(to, from, cells, layout->cell, 2); break;
  default: pick_lanes(to, from, cells, layout->cell, (size_t)layout->lanes);
  }
}

static void update_cells(const Maxima *maxima, const Share *share, const Stage *stage, size_t first,
                         size_t end) {
  const Selection *selection = &maxima->selection;
  const size_t lanes = (size_t)stage->layout->lanes, most = BLOCK_NODES / lanes;
  const size_t input_count = (size_t)selection->inputs.count;
  double *out = share->block + input_count * BLOCK_NODES;
  const double *inputs[MOST_ITEMS];
  selection_find_inputs(selection, maxima->solver, stage, inputs);
  bytecode_prepare(selection->code, share->registers, stage->parameters);
  for (; first < end; first += most) {
    const size_t cells = end - first < most ? end - first : most;
    for (size_t k = 0; k < input_count; k++)
      pick_field(share->block + k * BLOCK_NODES, inputs[k] + first * stage->layout->cell, cells,
                 stage->layout);
    bytecode_run(selection->code, share->registers, cells * lanes, share->block, BLOCK_NODES, out,
                 BLOCK_NODES);
    for (size_t k = 0; k < (size_t)selection->pointwise.formulas.count; k++)
      raise_all(maxima->highest + selection->pointwise.positions[k] * maxima->stride + first * lanes,
                out + k * BLOCK_NODES, cells * lanes);
  }
}

static void update_elements(const Maxima *maxima, const Share *share, const Stage *stage, size_t first,
                            size_t end) {
  const Group *group = &maxima->selection.coupled;
  const size_t nodes = mesh_element_nodes(&maxima->solver->mesh), most = (BLOCK_NODES + nodes - 1) / nodes;
  int32_t elements[BLOCK_NODES];
  while (first < end) {
    const size_t count = end - first < most ? end - first : most;
    for (size_t i = 0; i < count; i++) elements[i] = (int32_t)(first + i);
    const Evaluation found = plain_evaluate(share->plain, stage, elements, count);
    for (size_t k = 0; k < (size_t)group->formulas.count; k++)
      raise_all(maxima->highest + group->positions[k] * maxima->stride + first * nodes,
                found.values + k * found.stride, found.elements * nodes);
    first += found.elements;
  }
}

static void update_share(const Maxima *maxima, const Stage *stage, size_t t) {
  const size_t threads = (size_t)maxima->threads, cells = maxima->cells;
  const size_t elements = (size_t)maxima->solver->mesh.owned;
  if (maxima->selection.pointwise.formulas.count > 0)
    update_cells(maxima, &maxima->shares[t], stage, cells * t / threads, cells * (t + 1) / threads);
  if (maxima->selection.coupled.formulas.count > 0)
    update_elements(maxima, &maxima->shares[t], stage, elements * t / threads, elements * (t + 1) / threads);
}

void maxima_update(Maxima *maxima) {
  const Stage stage = stage_of(maxima->solver, OF_RATE, maxima->solver->arrays[0]);
  if (maxima->selection.coupled.formulas.count > 0) solver_exchange(maxima->solver);
  if (maxima->threads == 1) {
    update_share(maxima, &stage, 0);
    return;
  }
#pragma omp parallel for num_threads(maxima->threads) schedule(static)
  for (int32_t t = 0; t < maxima->threads; t++) update_share(maxima, &stage, (size_t)t);
}

/* ---- Results ---- */

/* Of the k-th maximum, at a node of a grid function. */
static double *entry(const Maxima *maxima, size_t k, size_t node) {
  const Layout *layout = &maxima->solver->layout;
  const Place place = mesh_place_of(layout->mesh, node);
  double *highest = maxima->highest + k * maxima->stride;
  if (maxima->coupled[k]) {
    const ptrdiff_t row = (ptrdiff_t)place.at[2] * layout->mesh->nodes[1] + place.at[1];
    return highest + ((ptrdiff_t)place.element * layout->rows + row) * layout->mesh->nodes[0] + place.at[0];
  }
  const size_t offset = (size_t)layout_offset(layout, place);
  return highest + offset / layout->cell * (size_t)layout->lanes + offset % layout->cell;
}

void maxima_get(const Maxima *maxima, size_t k, double *values) {
  for (size_t node = 0; node < maxima->solver->info.nodes; node++) {
    const double value = *entry(maxima, k, node);
    values[node] = value == -INFINITY ? NAN : value;
  }
}

void maxima_set(Maxima *maxima, size_t k, const double *values) {
  for (size_t node = 0; node < maxima->solver->info.nodes; node++)
    *entry(maxima, k, node) = isnan(values[node]) ? -INFINITY : values[node];
}

Peak maxima_peak(const Maxima *maxima, size_t k) {
  const Mesh *mesh = &maxima->solver->mesh;
  size_t best = 0;
  double own = -INFINITY;
  for (size_t node = 0; node < maxima->solver->info.nodes; node++) {
    const double value = *entry(maxima, k, node);
    if (value > own) own = value, best = node;
  }
  Peak peak = {.value = ranks_max(own) + 0.0}; /* zeros of either sign tie */
  const double own_index = (double)mesh_global_index(mesh, mesh_place_of(mesh, best));
  int64_t index = (int64_t)-ranks_max(own == peak.value ? -own_index : -INFINITY);
  for (int32_t d = 0; d < mesh->dimensions; d++) {
    const int64_t length = (int64_t)mesh->elements[d] * mesh->nodes[d];
    peak.position[d] = mesh->axis[d][index % length];
    index /= length;
  }
  return peak;
}
