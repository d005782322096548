/* The limiter's life, and its tables. */
#include "runtime/limiter/private.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A window is rough from this size of its highest difference, relative to the scale. */
static const double THRESHOLD = 1e-3;

/* A layer is thin below this many films. */
static const double THIN = 100;

static void *zeros(size_t count, size_t size) {
  const size_t bytes = (count * size / 64 + 1) * 64;
  void *memory = aligned_alloc(64, bytes);
  return memory ? memset(memory, 0, bytes) : NULL;
}

/* The highest divided difference on each window, scaled to an absolute sum of 1. Two nodes tell nothing. */
static DpsbpStatus tabulate_sensor(Sensor *sensor, Line line) {
  sensor->width = line.table->nodes || line.nodes <= SENSOR_ORDER ? line.nodes : SENSOR_ORDER + 1;
  sensor->pitch = line.table->nodes ? 1 : (line.nodes / MOST_LANES + 1) * MOST_LANES;
  double *weights = zeros((size_t)sensor->width * (size_t)sensor->pitch, sizeof *weights);
  sensor->weights = weights;
  if (!weights) return OUT_OF_MEMORY();
  for (int32_t first = 0; sensor->width > 2 && first + sensor->width <= line.nodes; first++) {
    double sum = 0, *weight = weights + first;
    for (int32_t i = 0; i < sensor->width; i++) {
      double product = 1;
      for (int32_t m = 0; m < sensor->width; m++)
        if (m != i) product *= line_node(line, first + i) - line_node(line, first + m);
      sum += fabs(weight[i * sensor->pitch] = 1 / product);
    }
    for (int32_t i = 0; i < sensor->width; i++) weight[i * sensor->pitch] /= sum;
  }
  return DPSBP_OK;
}

static DpsbpStatus tabulate_directions(Limiter *limiter) {
  const Layout *layout = limiter->request.layout;
  const Mesh *mesh = layout->mesh;
  for (int32_t d = 0; d < MOST_DIMENSIONS; d++) {
    Direction *direction = &limiter->directions[d];
    direction->share = mesh->lift[d] / (mesh->lift[0] + mesh->lift[1] + mesh->lift[2]);
    direction->offsets = zeros((size_t)mesh->nodes[d], sizeof *direction->offsets);
    if (!direction->offsets) return OUT_OF_MEMORY();
    for (Place place = {0}; place.at[d] < mesh->nodes[d]; place.at[d]++)
      direction->offsets[place.at[d]] = layout_offset(layout, place);
  }
  limiter->entries = line_tabulate(mesh->line, &limiter->pitch);
  return limiter->entries ? DPSBP_OK : OUT_OF_MEMORY();
}

static DpsbpStatus furnish(const Limiter *limiter, Desk *desk) {
  const Layout *layout = limiter->request.layout;
  const EquationSpec *spec = limiter->request.spec;
  const size_t sensed = 2 * (size_t)limiter->sensing.values.count,
               inputs = (size_t)spec->fields + (size_t)spec->fixed;
  int32_t columns = 0;
  for (int32_t d = 0; d < spec->dimensions; d++) {
    if (limiter->directions[d].columns.count > columns) columns = limiter->directions[d].columns.count;
    for (Phase phase = 0; phase < PHASES; phase++) {
      desk->registers[d][phase] = bytecode_allocate_registers(limiter->directions[d].phases[phase]);
      if (!desk->registers[d][phase]) return OUT_OF_MEMORY();
    }
  }
  desk->columns = zeros((size_t)columns * (size_t)limiter->rows * MOST_LINES, sizeof(double));
  desk->room =
      zeros(layout->kind == LAYOUT_TILES   ? sensed * SENSED_PITCH * (TILE_HEIGHT + 2 * SENSOR_ORDER)
            : layout->kind == LAYOUT_PACKS ? (sensed + inputs) * mesh_element_nodes(layout->mesh) * MOST_LANES
                                           : 0,
            sizeof(double));
  if (!desk->columns || !desk->room) return OUT_OF_MEMORY();
  TRY(plain_create(layout, spec->graph, &limiter->speeds, MATH_VECTOR, &desk->speeds));
  return plain_create(layout, spec->graph, &limiter->stiffness, MATH_VECTOR, &desk->stiffness);
}

static size_t unit_count(const Layout *layout) { return (size_t)layout->task_count * (size_t)layout->lanes; }

DpsbpStatus limiter_create(const LimiterRequest *request, Limiter **made) {
  Limiter *limiter = *made = calloc(1, sizeof *limiter);
  if (!limiter) return OUT_OF_MEMORY();
  const Layout *layout = request->layout;
  const Line line = layout->mesh->line;
  const int32_t widest = TILE_HEIGHT + 2 * (SENSOR_ORDER + line.table->columns);
  limiter->request = *request, limiter->run_bundle = BEST_ISA(bundle_run);
  limiter->passes = scheme_passes(request->spec, request->scheme, false);
  limiter->sensing = equation_sensing(request->spec);
  if (limiter->sensing.too_many)
    return FAIL(DPSBP_BAD_INPUT, "limiter: it can keep %d quantities positive, and %s has more; list fewer",
                MOST_SENSED - 1, request->spec->name);
  limiter->rows =
      2 + (layout->kind == LAYOUT_TILES && request->spec->fixed == 0 && line.nodes > widest ? widest
                                                                                            : line.nodes);
  TRY(tabulate_sensor(&limiter->sensor, line));
  TRY(tabulate_directions(limiter));
  TRY(formulas_compile(limiter));
  limiter->troubled = zeros((size_t)layout->task_count, sizeof *limiter->troubled);
  limiter->recorded = zeros((size_t)layout->task_count, sizeof *limiter->recorded);
  limiter->volumes = zeros(unit_count(layout), sizeof(double));
  limiter->tops = zeros(unit_count(layout) * (size_t)limiter->speeds.count, sizeof(double));
  limiter->rates = layout_allocate(layout), limiter->share = layout_allocate(layout);
  limiter->desks = zeros((size_t)request->threads, sizeof *limiter->desks);
  if (!limiter->troubled || !limiter->recorded || !limiter->volumes || !limiter->tops || !limiter->rates ||
      !limiter->share || !limiter->desks)
    return OUT_OF_MEMORY();
  for (int32_t thread = 0; thread < request->threads; thread++)
    TRY(furnish(limiter, &limiter->desks[thread]));
  return DPSBP_OK;
}

void limiter_destroy(Limiter *limiter) {
  if (!limiter) return;
  for (Desk *desk = limiter->desks; desk && desk < limiter->desks + limiter->request.threads; desk++) {
    for (int32_t k = 0; k < MOST_DIMENSIONS * PHASES; k++) free(desk->registers[k / PHASES][k % PHASES]);
    plain_destroy(desk->speeds), plain_destroy(desk->stiffness);
    free(desk->columns), free(desk->room);
  }
  for (Direction *direction = limiter->directions; direction < limiter->directions + MOST_DIMENSIONS;
       direction++) {
    for (Phase phase = 0; phase < PHASES; phase++) bytecode_destroy(direction->phases[phase]);
    free(direction->offsets);
  }
  free((void *)limiter->sensor.weights), free(limiter->entries), free(limiter->tops), free(limiter->troubled);
  free(limiter->volumes), free(limiter->rates), free(limiter->share), free(limiter->recorded),
      free(limiter->desks);
  free(limiter);
}

void limiter_begin(Limiter *limiter, const double *parameters, const double *sizes) {
  const Sensing *own = &limiter->sensing;
  Sensor *sensor = &limiter->sensor;
  sensor->thin = limiter->request.film < 0 ? 0 : THIN * parameters[limiter->request.film];
  for (int32_t k = 0; k < own->values.count; k++)
    sensor->thresholds[k] = THRESHOLD * (own->fields[k] < 0 ? 1 : sizes[own->fields[k]]);
  for (size_t unit = 0; unit < unit_count(limiter->request.layout); unit++) limiter->volumes[unit] = 1;
  for (Desk *desk = limiter->desks; desk < limiter->desks + limiter->request.threads; desk++) {
    desk->frequency = 0, desk->prepared = false;
    memcpy(desk->parameters, parameters, LIMITER_STEP * sizeof *parameters);
    memcpy(desk->parameters + LIMITER_THRESHOLDS, sensor->thresholds, sizeof sensor->thresholds);
    desk->parameters[LIMITER_THIN] = sensor->thin;
  }
}

void limiter_attach(const Limiter *limiter, Stage *stage) {
  stage->sensor = &limiter->sensor, stage->troubled = limiter->troubled, stage->volumes = limiter->volumes;
  stage->limited = stage->tangent ? NULL : limiter->rates;
}

bool limiter_needs_sizes(const Limiter *limiter) { return limiter->sensing.needs_sizes; }

double limiter_frequency(const Limiter *limiter) {
  double frequency = 0;
  for (int32_t thread = 0; thread < limiter->request.threads; thread++)
    frequency = fmax(frequency, limiter->desks[thread].frequency);
  return frequency;
}

const double *limiter_share(const Limiter *limiter) { return limiter->share; }
