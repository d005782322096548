#include "runtime/solver/probes.h"

#include "common/interpolate.h"
#include "runtime/solver/selection.h"

#include <stdlib.h>
#include <string.h>

/* A node that a point takes its value from. */
typedef struct {
  ptrdiff_t offset; /* in the layout */
  size_t node;      /* in its element */
  double weight;
} Tap;

/* A point in one of this rank's elements. */
typedef struct {
  size_t point;
  int32_t element;
  Tap *taps;
  size_t tap_count;
} Site;

struct Probes {
  const DpsbpSolver *solver;
  size_t point_count, name_count;
  Site *sites; /* by element */
  size_t site_count;
  Selection selection;
  void *registers;
  double *block; /* [input, then formula][stride], at the taps of one site */
  size_t stride;
  Plain *plain;
};

/* The last element along a direction that starts at or before x. */
static int32_t element_along(const Mesh *mesh, int32_t d, double x) {
  int32_t first = 0;
  for (int32_t last = mesh->elements[d] - 1; first < last;) {
    const int32_t middle = last - (last - first) / 2;
    if (mesh->axis[d][(ptrdiff_t)middle * mesh->nodes[d]] <= x)
      first = middle;
    else
      last = middle - 1;
  }
  return first;
}

/* A node of no weight is left out, so that a point on a node has its value whatever the others hold. */
static DpsbpStatus add_taps(Site *site, const Layout *layout, const Interpolation *lines) {
  const int32_t *n = layout->mesh->nodes, count = lines[0].count * lines[1].count * lines[2].count;
  site->taps = calloc((size_t)count, sizeof *site->taps);
  if (!site->taps) return OUT_OF_MEMORY();
  for (int32_t k = 0; k < count; k++) {
    Place place = {.element = site->element};
    double weight = 1;
    for (int32_t d = 0, rest = k; d < MOST_DIMENSIONS; rest /= lines[d++].count) {
      place.at[d] = lines[d].first + rest % lines[d].count;
      weight *= lines[d].weights[rest % lines[d].count];
    }
    const int64_t node = ((int64_t)place.at[2] * n[1] + place.at[1]) * n[0] + place.at[0];
    if (weight != 0)
      site->taps[site->tap_count++] = (Tap){layout_offset(layout, place), (size_t)node, weight};
  }
  return DPSBP_OK;
}

static DpsbpStatus add_site(Probes *probes, size_t point, const double *position) {
  const Mesh *mesh = &probes->solver->mesh;
  Interpolation lines[MOST_DIMENSIONS];
  int32_t element = 0;
  for (int32_t d = MOST_DIMENSIONS - 1; d >= 0; d--) {
    const double x = d < mesh->dimensions ? position[d] : 0;
    const int32_t index = element_along(mesh, d, x);
    lines[d] = interpolation_at(
        &mesh->axis[d][(ptrdiff_t)index * mesh->nodes[d]], mesh->nodes[d],
        mesh->line.table->nodes ? mesh->nodes[d] : interpolation_width(mesh->line.table->order), x);
    element = element * mesh->elements[d] + index;
  }
  element = partition_find(&mesh->partition, element);
  if (element < 0) return DPSBP_OK;
  Site *site = &probes->sites[probes->site_count++];
  *site = (Site){.point = point, .element = element};
  TRY(add_taps(site, &probes->solver->layout, lines));
  if (site->tap_count > probes->stride) probes->stride = bytecode_padded(site->tap_count);
  return DPSBP_OK;
}

static int by_element(const void *a, const void *b) {
  return ((const Site *)a)->element - ((const Site *)b)->element;
}

static DpsbpStatus build(Probes *probes, const double (*points)[MOST_DIMENSIONS], const char *const *names) {
  const DpsbpSolver *solver = probes->solver;
  Selection *selection = &probes->selection;
  probes->sites = calloc(probes->point_count + 1, sizeof *probes->sites);
  if (!probes->sites) return OUT_OF_MEMORY();
  for (size_t p = 0; p < probes->point_count; p++) TRY(add_site(probes, p, points[p]));
  qsort(probes->sites, probes->site_count, sizeof *probes->sites, by_element);
  TRY(selection_compile(selection, solver, names, probes->name_count));
  probes->registers = bytecode_allocate_registers(selection->code);
  probes->block =
      calloc(((size_t)selection->inputs.count + probes->name_count) * probes->stride + 1, sizeof(double));
  if (!probes->registers || !probes->block) return OUT_OF_MEMORY();
  if (selection->coupled.formulas.count == 0 || probes->site_count == 0) return DPSBP_OK;
  return plain_create(&solver->layout, solver->equation.spec->graph, &selection->coupled.formulas,
                      MATH_VECTOR, &probes->plain);
}

DpsbpStatus probes_create(const DpsbpSolver *solver, const double (*points)[MOST_DIMENSIONS],
                          size_t point_count, const char *const *names, size_t name_count, Probes **probes) {
  Probes *made = calloc(1, sizeof *made);
  if (made) made->solver = solver, made->point_count = point_count, made->name_count = name_count;
  const DpsbpStatus status = ranks_agree(made ? build(made, points, names) : OUT_OF_MEMORY());
  if (status != DPSBP_OK) probes_destroy(made);
  *probes = status == DPSBP_OK ? made : NULL;
  return status;
}

void probes_destroy(Probes *probes) {
  if (!probes) return;
  for (size_t s = 0; s < probes->site_count; s++) free(probes->sites[s].taps);
  selection_free(&probes->selection);
  plain_destroy(probes->plain);
  free(probes->sites), free(probes->registers), free(probes->block);
  free(probes);
}

size_t probes_plain_nodes(const Probes *probes) {
  size_t elements = 0;
  for (size_t s = 0; probes->plain && s < probes->site_count; s++)
    elements += s == 0 || probes->sites[s].element != probes->sites[s - 1].element;
  return elements * mesh_element_nodes(&probes->solver->mesh);
}

/* On the taps alone, since an element of finite differences may be the whole mesh. */
static void sample_pointwise(Probes *probes, const Stage *stage, double *values) {
  const Selection *selection = &probes->selection;
  const size_t stride = probes->stride, input_count = (size_t)selection->inputs.count;
  double *out = probes->block + input_count * stride;
  const double *inputs[MOST_ITEMS];
  selection_find_inputs(selection, probes->solver, stage, inputs);
  bytecode_prepare(selection->code, probes->registers, stage->parameters);
  for (const Site *site = probes->sites; site < probes->sites + probes->site_count; site++) {
    for (size_t k = 0; k < input_count; k++)
      for (size_t i = 0; i < site->tap_count; i++)
        probes->block[k * stride + i] = inputs[k][site->taps[i].offset];
    bytecode_run(selection->code, probes->registers, site->tap_count, probes->block, stride, out, stride);
    for (size_t k = 0; k < (size_t)selection->pointwise.formulas.count; k++) {
      double sum = 0;
      for (size_t i = 0; i < site->tap_count; i++) sum += site->taps[i].weight * out[k * stride + i];
      values[site->point * probes->name_count + selection->pointwise.positions[k]] = sum;
    }
  }
}

static void sample_coupled(Probes *probes, const Stage *stage, double *values) {
  const Group *group = &probes->selection.coupled;
  Evaluation found = {0};
  solver_exchange(probes->solver);
  for (const Site *site = probes->sites; site < probes->sites + probes->site_count; site++) {
    if (!found.values || site->element != site[-1].element)
      found = plain_evaluate(probes->plain, stage, &site->element, 1);
    for (size_t k = 0; k < (size_t)group->formulas.count; k++) {
      double sum = 0;
      for (const Tap *tap = site->taps; tap < site->taps + site->tap_count; tap++)
        sum += tap->weight * found.values[k * found.stride + tap->node];
      values[site->point * probes->name_count + group->positions[k]] = sum;
    }
  }
}

void probes_sample(Probes *probes, double *values) {
  const Stage stage = stage_of(probes->solver, OF_RATE, probes->solver->arrays[0]);
  const size_t count = probes->point_count * probes->name_count;
  memset(values, 0, count * sizeof *values);
  sample_pointwise(probes, &stage, values);
  if (probes->selection.coupled.formulas.count > 0) sample_coupled(probes, &stage, values);
  ranks_merge(values, count);
}
