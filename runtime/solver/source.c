/* The term that is added to the rate. */
#include "runtime/solver/private.h"

#include <stdlib.h>
#include <string.h>

void source_destroy(DpsbpSolver *solver) {
  Source *source = &solver->source;
  for (int32_t thread = 0; solver->workers && thread < solver->info.problem.threads; thread++) {
    Worker *worker = &solver->workers[thread];
    free(worker->registers), free(worker->block);
    worker->registers = worker->block = NULL;
  }
  bytecode_destroy(source->code);
  free(source->forcing), free(source->coordinates), free(source->task_starts), free(source->values);
  *source = (Source){0};
  solver->frozen = false;
}

static DpsbpStatus renew(DpsbpSolver *solver) {
  source_destroy(solver);
  return solver_ensure_array(solver, &solver->source.forcing);
}

DpsbpStatus dpsbp_solver_set_source(DpsbpSolver *solver, DpsbpSource source, void *context) {
  source_destroy(solver);
  if (!source) return DPSBP_OK;
  TRY(renew(solver));
  solver->source.values = calloc(solver->info.nodes * (size_t)solver->info.fields, sizeof(double));
  TRY(ranks_agree(solver->source.values ? DPSBP_OK : OUT_OF_MEMORY()));
  solver->source.callback = source, solver->source.context = context, solver->source.active = true;
  return DPSBP_OK;
}

DpsbpStatus dpsbp_solver_freeze(DpsbpSolver *solver) {
  TRY(solver_ready(solver));
  TRY(renew(solver));
  solver->frozen = true;
  solver_apply(solver, OF_RATE, solver->arrays[0], -1, solver->source.forcing);
  solver->source.active = true;
  return DPSBP_OK;
}

static inline void deal(const double *block, size_t lanes, size_t fields, double *cell) {
  for (size_t c = 0; c < fields; c++) memcpy(cell + c * lanes, block + c * BLOCK_NODES, lanes * sizeof *cell);
}

/* Evaluates a block of nodes at a time, and deals them into their cells. */
static void run_source(const DpsbpSolver *solver, const Pass *pass, Worker *worker, const int32_t *tasks,
                       size_t count) {
  const Layout *layout = &solver->layout;
  const Source *source = &solver->source;
  const size_t lanes = (size_t)layout->lanes, fields = (size_t)layout->fields;
  const size_t *starts = source->task_starts + (tasks - layout->tasks);
  bytecode_prepare(source->code, worker->registers, &pass->time);
  for (size_t task = 0, done = 0, total = starts[count] - *starts; task < count; task++) {
    const Cells cells = layout_task_cells(layout, tasks[task]);
    for (int32_t row = 0; row < cells.rows; row++) {
      double *cell = source->forcing + cells_row(cells, row);
      for (int32_t i = 0; i < cells.count; i++, cell += layout->cell, done += lanes) {
        if (done % BLOCK_NODES == 0)
          bytecode_run(source->code, worker->registers,
                       total - done < BLOCK_NODES ? total - done : BLOCK_NODES,
                       source->coordinates + *starts + done, source->stride, worker->block, BLOCK_NODES);
        if (lanes == MOST_LANES) /* a copy of a constant size is a few instructions */
          deal(worker->block + done % BLOCK_NODES, MOST_LANES, fields, cell);
        else
          deal(worker->block + done % BLOCK_NODES, lanes, fields, cell);
      }
    }
  }
}

void add_source(const DpsbpSolver *solver, Pass *passes, int32_t *count, double time) {
  if (solver->source.code) passes[(*count)++] = (Pass){run_source, .time = time};
}

/* Lays one coordinate out as the first field of `forcing`, and lists it from there. */
static void list_coordinate(DpsbpSolver *solver, int32_t direction, bool inner) {
  const Layout *layout = &solver->layout;
  const Source *source = &solver->source;
  for (size_t node = 0; node < solver->info.nodes; node++) {
    const Place place = mesh_place_of(&solver->mesh, node);
    double position[MOST_DIMENSIONS];
    (inner ? mesh_inner_position : mesh_position)(&solver->mesh, place, position);
    source->forcing[layout_offset(layout, place)] = position[direction];
  }
  layout_fill_lanes(layout, source->forcing);
  double *list = source->coordinates + (size_t)direction * source->stride;
  for (int32_t k = 0; k < layout->task_count; k++) {
    const Cells cells = layout_task_cells(layout, layout->tasks[k]);
    size_t next = source->task_starts[k];
    for (int32_t row = 0; row < cells.rows; row++)
      for (size_t i = 0; i < (size_t)cells.count; i++, next += (size_t)layout->lanes)
        memcpy(list + next, source->forcing + cells_row(cells, row) + i * layout->cell,
               (size_t)layout->lanes * sizeof *list);
    source->task_starts[k + 1] = next;
  }
}

static DpsbpStatus compile(DpsbpSolver *solver, Graph *graph, const List *sources, bool inner) {
  Source *source = &solver->source;
  const size_t fields = (size_t)solver->info.fields;
  List coordinates = {0};
  for (int32_t d = 0; d < solver->mesh.dimensions; d++)
    list_add(graph, &coordinates, graph_input(graph, ROLE_COORDINATE, d));
  TRY(bytecode_compile(graph, &coordinates, sources, MATH_VECTOR, &source->code));
  source->stride = bytecode_padded(solver->layout.mesh_size / fields) + BYTECODE_PADDING;
  const size_t bytes = (size_t)coordinates.count * source->stride * sizeof(double);
  source->coordinates = aligned_alloc(64, bytes);
  source->task_starts = calloc((size_t)solver->layout.task_count + 1, sizeof *source->task_starts);
  if (!source->coordinates || !source->task_starts) return OUT_OF_MEMORY();
  memset(source->coordinates, 0, bytes);
  for (int32_t d = 0; d < coordinates.count; d++) list_coordinate(solver, d, inner);
  for (Worker *worker = solver->workers; worker < solver->workers + solver->info.problem.threads; worker++) {
    worker->registers = bytecode_allocate_registers(source->code);
    worker->block = aligned_alloc(64, fields * BLOCK_NODES * sizeof(double));
    if (!worker->registers || !worker->block) return OUT_OF_MEMORY();
  }
  return DPSBP_OK;
}

DpsbpStatus solver_compile_source(DpsbpSolver *solver, Graph *graph, const List *sources, bool inner,
                                  DpsbpSource explain, void *context) {
  Source *source = &solver->source;
  TRY(renew(solver));
  TRY(ranks_agree(compile(solver, graph, sources, inner)));
  source->active = true, source->explain = explain, source->context = context;
  if (bytecode_has_parameters(source->code)) return DPSBP_OK;
  /* A steady source is evaluated once. */
  sweep_run(solver, &(Pass){.run = run_source}, 1);
  bytecode_destroy(source->code);
  source->code = NULL;
  return DPSBP_OK;
}

const char *solver_source_kind(const DpsbpSolver *solver) {
  return solver->source.callback ? "interpreted" : solver->source.coordinates ? "compiled" : NULL;
}
