#include "runtime/compare/trial.h"

#include "common/interpolate.h"
#include "runtime/case/grid.h"
#include "runtime/data/transfer.h"
#include "runtime/output/console.h"
#include "runtime/run/batch.h"
#include "runtime/solver/times.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { COARSEST_NODES = 16 }; /* along the longest direction */

void solution_free(Solution *solution) {
  dpsbp_solver_destroy(solution->solver);
  dpsbp_case_destroy(solution->loaded);
  *solution = (Solution){0};
}

/* Finite differences are best with few elements, and have the same nodes along each side of one. So they take
 * the fewest that keep the case's shape to a tenth. */
static int32_t fewest_elements(const Terms *terms) {
  for (int32_t count = 1;; count++) {
    bool fits = true;
    for (int32_t d = 0; d < terms->dimensions; d++)
      fits &= fabs(round(count * terms->shape[d]) / (count * terms->shape[d]) - 1) <= 0.1;
    if (fits) return count;
  }
}

int32_t trial_first_size(const Terms *terms, const OperatorTable *table) {
  double longest = 1;
  for (int32_t d = 0; d < terms->dimensions; d++) longest = fmax(longest, terms->shape[d]);
  if (table->nodes) return (int32_t)ceil(COARSEST_NODES / (longest * table->nodes));
  return (int32_t)fmax(table->least_nodes, ceil(COARSEST_NODES / (longest * fewest_elements(terms))));
}

int32_t trial_next_size(int32_t size) {
  return (int32_t)fmin(INT32_MAX, fmax(size + 1.0, round(size * M_SQRT2)));
}

static DpsbpStatus add_mesh(const Terms *terms, const Trial *trial, Text *overrides) {
  const double fewest = trial->table->nodes ? trial->size : fewest_elements(terms);
  Text counts = {0};
  for (int32_t d = 0; d < terms->dimensions; d++)
    text_printf(&counts, "%s%.0f", d ? "," : "", round(fewest * terms->shape[d]));
  const DpsbpStatus status = request_add(
      overrides, terms->dimensions > 1 ? "mesh.elements={%s}" : "mesh.elements=%s", text_string(&counts));
  text_free(&counts);
  TRY(status);
  if (!trial->table->nodes) return request_add(overrides, "mesh.nodes=%d", trial->size);
  return request_sets(&terms->request, "mesh.nodes") ? request_add(overrides, "mesh.nodes=nil") : DPSBP_OK;
}

DpsbpStatus trial_request(const Terms *terms, const Trial *trial, Request *request) {
  const Request *base = &terms->request;
  request->command = "run", request->data = base->data;
  text_add(&request->case_name, text_string(&base->case_name));
  text_add_bytes(&request->overrides, text_string(&base->overrides), base->overrides.length);
  TRY(request_add(&request->overrides, "operator=%s", trial->reference));
  TRY(add_mesh(terms, trial, &request->overrides));
  if (trial->tolerance == 0) return DPSBP_OK;
  return request_add(&request->overrides, "time.tolerance=%.2g", trial->tolerance);
}

static DpsbpStatus start(const Terms *terms, const Trial *trial, Solution *solution) {
  Request request = {0};
  DpsbpStatus status = trial_request(terms, trial, &request);
  if (status == DPSBP_OK) status = request_load(&request, &solution->loaded);
  request_free(&request);
  TRY(status);
  DpsbpProblem problem = dpsbp_case_problem(solution->loaded);
  problem.threads = terms->threads;
  TRY(dpsbp_case_start(solution->loaded, &problem, &solution->solver));
  return batch_check(solution->loaded, solution->solver, NULL);
}

DpsbpStatus trial_start(const Terms *terms, const Trial *trial, Solution *solution) {
  if (start(terms, trial, solution) == DPSBP_OK) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "with %s: %s", trial->reference, dpsbp_error_message());
}

/* It lands on the snapshots, so as to take the very steps of `dpsbp run`. */
static DpsbpStatus advance(const Trial *trial, const Solution *solution) {
  const CaseOutput *output = case_output(solution->loaded);
  const double stop = dpsbp_case_stop(solution->loaded);
  Progress progress = progress_begin(trial->table->name, 0);
  Batches batches = {0};
  DpsbpStatus status = DPSBP_OK;
  for (size_t i = 0; i <= output->snapshot_count; i++) {
    const double landing = i < output->snapshot_count && time_is_before(output->snapshots[i], stop)
                               ? output->snapshots[i]
                               : stop;
    while (status == DPSBP_OK && time_is_before(dpsbp_solver_clock(solution->solver).time, landing)) {
      status = batch_advance(&batches, solution->solver, landing, landing, INT64_MAX);
      progress_update(&progress, dpsbp_solver_clock(solution->solver).time / stop);
    }
  }
  progress_end(&progress);
  return status;
}

static double processor_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The clocks start once the solver has its kernel and its initial state. */
DpsbpStatus trial_solve(const Terms *terms, Trial *trial, Solution *solution) {
  TRY(trial_start(terms, trial, solution));
  const double wall = console_seconds(), processor = processor_seconds();
  const DpsbpStatus status = advance(trial, solution);
  trial->wall = console_seconds() - wall, trial->processor = processor_seconds() - processor;
  trial->seconds = terms->by_processor ? trial->processor : trial->wall;
  const DpsbpInfo *info = dpsbp_solver_info(solution->solver);
  memcpy(trial->elements, solver_mesh(solution->solver)->elements, sizeof trial->elements);
  trial->nodes = info->problem.nodes, trial->threads = info->problem.threads;
  trial->all_nodes = (double)info->nodes, trial->steps = dpsbp_solver_clock(solution->solver).steps;
  snprintf(trial->kernels, sizeof trial->kernels, "%s", info->problem.kernels);
  trial->broke_down = status == DPSBP_FAILED;
  trial->error = trial->relative = NAN;
  for (size_t k = 0; k < COUNT(trial->errors); k++) trial->errors[k] = NAN;
  return trial->broke_down ? DPSBP_OK : status;
}

DpsbpStatus trial_time_again(const Terms *terms, Trial *trial) {
  Trial again = *trial;
  Solution solution = {0};
  const DpsbpStatus status = trial_solve(terms, &again, &solution);
  solution_free(&solution);
  trial->wall = fmin(trial->wall, again.wall), trial->processor = fmin(trial->processor, again.processor);
  trial->seconds = fmin(trial->seconds, again.seconds);
  return status;
}

/* Both meshes fill the domain, so the box that a transfer needs is the whole of the finer one. */
static DpsbpStatus interpolate(DpsbpSolver *finer, const char *field, const Mesh *mesh, double *values) {
  const Mesh *from = solver_mesh(finer);
  const OperatorTable *table = solver_operator(finer);
  Transfer transfers[MOST_DIMENSIONS] = {0};
  double *box = NULL;
  DpsbpStatus status = grid_quantity(finer, field, &box);
  for (int32_t d = 0; d < mesh->dimensions && status == DPSBP_OK; d++) {
    const StoredLine line = {from->axis[d], from->elements[d], from->nodes[d],
                             table->nodes ? table->nodes : interpolation_width(table->order)};
    status = transfer_plan(&transfers[d], &line, mesh, d);
  }
  if (status == DPSBP_OK) transfer_apply(transfers, mesh, box, values);
  for (size_t d = 0; d < COUNT(transfers); d++) transfer_free(&transfers[d]);
  free(box);
  return status;
}

/* The norm of a field, less that of a finer solution if there is one. */
static DpsbpStatus norm_of(DpsbpSolver *solver, int32_t field, const Solution *finer, double *norm) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  double *values = NULL;
  TRY(grid_allocate(solver, 2, &values));
  double *other = values + info->nodes;
  DpsbpStatus status = dpsbp_solver_quantity(solver, info->field_names[field], values);
  if (status == DPSBP_OK && finer)
    status = interpolate(finer->solver, info->field_names[field], solver_mesh(solver), other);
  for (size_t i = 0; i < info->nodes; i++) values[i] = (values[i] - other[i]) * (values[i] - other[i]);
  *norm = sqrt(dpsbp_solver_integral(solver, values));
  free(values);
  return status;
}

DpsbpStatus trial_measure(const Terms *terms, Trial *trial, const Solution *solution, const Solution *finer) {
  if (trial->broke_down) return DPSBP_OK;
  if (!finer) TRY(dpsbp_case_l2_error(solution->loaded, solution->solver, trial->errors));
  double largest = 0, error = 0, norm = 0;
  for (int32_t k = 0; k < dpsbp_solver_info(solution->solver)->fields; k++) {
    if (finer) TRY(norm_of(solution->solver, k, finer, &trial->errors[k]));
    TRY(norm_of(solution->solver, k, NULL, &norm));
    largest = fmax(largest, norm);
    trial->broke_down |= !isfinite(trial->errors[k]);
    if (terms->field < 0 || terms->field == k) error = fmax(error, trial->errors[k]);
  }
  if (!trial->broke_down) trial->error = error, trial->relative = error == 0 ? 0 : error / largest;
  return DPSBP_OK;
}
