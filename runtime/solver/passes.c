/* The passes of a scheme, on its kernel or else on the plain path, and what they work with. */
#include "runtime/solver/private.h"

#include <stdlib.h>
#include <string.h>

DpsbpStatus solver_ensure_array(const DpsbpSolver *solver, double **array) {
  if (*array) return DPSBP_OK;
  *array = layout_allocate(&solver->layout);
  const DpsbpStatus status = ranks_agree(*array ? DPSBP_OK : OUT_OF_MEMORY());
  if (status != DPSBP_OK) free(*array), *array = NULL;
  return status;
}

DpsbpStatus solver_ensure_arrays(DpsbpSolver *solver, int32_t count) {
  for (int32_t k = 0; k < count; k++) TRY(solver_ensure_array(solver, &solver->arrays[k]));
  return DPSBP_OK;
}

void solver_release(const DpsbpSolver *solver) {
  for (size_t k = 1; k < COUNT(solver->arrays); k++) layout_release(&solver->layout, solver->arrays[k]);
  for (size_t k = 0; k < COUNT(solver->flux_arrays); k++)
    layout_release(&solver->layout, solver->flux_arrays[k]);
}

static List formulas_for(const DpsbpSolver *solver, Purpose purpose) {
  const EquationSpec *spec = solver->equation.spec;
  if (purpose <= OF_TANGENT) return solver->passes[purpose].rates;
  if (purpose <= OF_TANGENT_FLUXES) return solver->passes[purpose - OF_FLUXES].fluxes;
  List formulas = spec->wave_speeds;
  for (int32_t k = 0; k < spec->positive.values.count; k++)
    list_add(spec->graph, &formulas, spec->positive.values.items[k]);
  return formulas;
}

static const Routine *routine_for(const Kernel *kernel, Purpose purpose) {
  const Routine *last = purpose % 2 == OF_TANGENT ? kernel->tangent : kernel->rate;
  return last && purpose >= OF_FLUXES ? last->fluxes : last;
}

static size_t room_of(const Kernel *kernel) {
  size_t bytes = 0;
  for (Purpose purpose = OF_RATE; purpose < OF_INSPECTION; purpose++) {
    const Routine *routine = routine_for(kernel, purpose);
    if (routine && routine->room_bytes > bytes) bytes = routine->room_bytes;
  }
  return bytes;
}

static DpsbpStatus equip(DpsbpSolver *solver, Purpose purpose) {
  const size_t threads = (size_t)solver->info.problem.threads;
  const Kernel *kernel = solver->kernel;
  if (!solver->workers) {
    solver->workers = aligned_alloc(_Alignof(Worker), threads * sizeof(Worker));
    if (!solver->workers) return OUT_OF_MEMORY();
    memset(solver->workers, 0, threads * sizeof(Worker));
  }
  const List formulas = kernel ? (List){0} : formulas_for(solver, purpose);
  for (Worker *worker = solver->workers; worker < solver->workers + threads; worker++) {
    if (kernel) {
      if (!worker->room && posix_memalign(&worker->room, 64, room_of(kernel)) != 0) return OUT_OF_MEMORY();
    } else if (!worker->plain[purpose]) {
      TRY(plain_create(&solver->layout, solver->equation.spec->graph, &formulas, MATH_LIBM,
                       &worker->plain[purpose]));
    }
  }
  return DPSBP_OK;
}

DpsbpStatus workers_ensure(DpsbpSolver *solver, Purpose purpose) {
  if (solver->equipped[purpose]) return DPSBP_OK;
  const int32_t fields = solver->info.fields,
                fluxes = purpose <= OF_TANGENT ? solver->passes[purpose].fluxes.count : 0;
  for (int32_t k = 0; k < fluxes; k++) {
    TRY(solver_ensure_array(solver, &solver->flux_arrays[k / fields]));
    solver->fluxes[k] = solver->flux_arrays[k / fields] + (ptrdiff_t)(k % fields) * solver->layout.lanes;
  }
  if (fluxes > 0) TRY(ranks_agree(equip(solver, purpose + OF_FLUXES)));
  TRY(ranks_agree(equip(solver, purpose)));
  solver->equipped[purpose] = true;
  return DPSBP_OK;
}

void workers_destroy(DpsbpSolver *solver) {
  for (int32_t thread = 0; solver->workers && thread < solver->info.problem.threads; thread++) {
    free(solver->workers[thread].room);
    for (int32_t k = 0; k < OF_INSPECTION * SIDES; k++)
      free(solver->workers[thread].side_registers[k % SIDES][k / SIDES]);
    for (Purpose purpose = 0; purpose < PURPOSES; purpose++)
      plain_destroy(solver->workers[thread].plain[purpose]);
  }
  free(solver->workers);
}

Stage stage_of(const DpsbpSolver *solver, Purpose purpose, double *in) {
  Stage stage = {.layout = &solver->layout,
                 .parameters = solver->parameters,
                 .volume = solver->info.problem.volume,
                 .interface = solver->info.problem.interface,
                 .state = purpose == OF_TANGENT ? solver->arrays[0] : in,
                 .tangent = purpose == OF_TANGENT ? in : NULL,
                 .fluxes = solver->fluxes,
                 .in = in,
                 .penalties = solver->penalties};
  memcpy((void *)stage.fixed, (const void *)solver->fixed, sizeof stage.fixed);
  if (purpose == OF_TANGENT && solver->masks_tangents) limiter_attach(solver->limiter, &stage);
  return stage;
}

static void run_rate(const DpsbpSolver *solver, const Pass *pass, Worker *worker, const int32_t *tasks,
                     size_t count) {
  /* What the limiter has read should still be in the cache for the kernel. */
  enum { LIMITED_NODES = 8192 };
  const Stage *stage = &pass->stage;
  const Cells cells = layout_task_cells(&solver->layout, *tasks);
  const size_t turn =
      pass->euler > 0 ? 1 + LIMITED_NODES / (size_t)(cells.count * cells.rows * solver->layout.lanes) : count;
  penalty_run(solver, pass, worker, tasks, count);
  for (size_t done = 0; done < count; done += turn) {
    const size_t part = count - done < turn ? count - done : turn;
    if (pass->euler > 0)
      limiter_run(solver->limiter, (int32_t)(worker - solver->workers), stage, tasks + done, part,
                  pass->euler, pass->records);
    if (solver->kernel)
      routine_for(solver->kernel, purpose_of(stage))->apply(stage, tasks + done, part, worker->room);
    else
      plain_apply(worker->plain[purpose_of(stage)], stage, tasks + done, part);
  }
}

static void run_survey(const DpsbpSolver *solver, const Pass *pass, Worker *worker, const int32_t *tasks,
                       size_t count) {
  (void)worker;
  routine_for(solver->kernel, pass->stage.tangent ? OF_TANGENT : OF_RATE)->survey(&pass->stage, tasks, count);
}

static void run_inspection(const DpsbpSolver *solver, const Pass *pass, Worker *worker, const int32_t *tasks,
                           size_t count) {
  if (solver->kernel)
    solver->kernel->rate->inspect(&pass->stage, tasks, count, &worker->findings);
  else
    plain_inspect(worker->plain[OF_INSPECTION], &pass->stage, tasks, count, &worker->findings);
}

void add_rate(const DpsbpSolver *solver, Pass *passes, int32_t *count, Stage stage, int32_t slot) {
  const int32_t arrays = solver_arrays_for(solver, solver->passes[purpose_of(&stage)].fluxes.count);
  if (arrays > 0) {
    Pass *first = &passes[(*count)++];
    *first = (Pass){run_rate, stage, .slot = slot, .has_halo = true};
    first->stage.update_count = 0, first->stage.penalties = solver->flux_penalties;
  }
  passes[(*count)++] = (Pass){run_rate, stage, .slot = slot, .flux_arrays = arrays, .has_halo = true};
}

/* Right behind a rate, the kernel does it as it goes; the pass then only holds the stage. */
void add_survey(const DpsbpSolver *solver, Pass *passes, int32_t *count, Stage stage) {
  if (solver->layout.kind != LAYOUT_TILES || stage.volume == 0) return;
  Pass *pass = &passes[(*count)++];
  const bool fused = *count > 1 && pass[-1].run == run_rate;
  *pass = (Pass){fused ? NULL : run_survey, .stage = stage};
  if (fused) pass[-1].stage.survey = &pass->stage;
}

void add_inspection(const DpsbpSolver *solver, Pass *passes, int32_t *count, Stage stage) {
  for (Worker *worker = solver->workers; worker < solver->workers + solver->info.problem.threads; worker++) {
    worker->findings = (Findings){0};
    for (int32_t c = 0; c < solver->info.fields; c++)
      worker->findings.fields[c].high = worker->findings.fields[c].minus_low = -INFINITY;
  }
  passes[(*count)++] = (Pass){run_inspection, .stage = stage};
}

Findings solver_findings(const DpsbpSolver *solver, bool with_estimate) {
  union {
    Findings findings;
    double values[sizeof(Findings) / sizeof(double)];
  } all = {solver->workers->findings}, one;
  const size_t count = with_estimate ? COUNT(all.values) : 1;
  for (int32_t thread = 1; thread < solver->info.problem.threads; thread++) {
    one.findings = solver->workers[thread].findings;
    for (size_t k = 0; k < count; k++) all.values[k] = fmax(all.values[k], one.values[k]);
  }
  ranks_max_each(all.values, count);
  return all.findings;
}

void solver_survey(const DpsbpSolver *solver, Purpose purpose, double *array) {
  Pass pass;
  int32_t count = 0;
  add_survey(solver, &pass, &count, stage_of(solver, purpose, array));
  sweep_run(solver, &pass, count);
}

Findings solver_inspect(const DpsbpSolver *solver, double *state) {
  Stage stage = stage_of(solver, OF_INSPECTION, state);
  stage.estimate = state;
  Pass pass;
  int32_t count = 0;
  add_inspection(solver, &pass, &count, stage);
  sweep_run(solver, &pass, count);
  return solver_findings(solver, true);
}

void solver_update(const DpsbpSolver *solver, Purpose purpose, double *in, Update update) {
  Stage stage = stage_of(solver, purpose, in);
  stage.updates = &update, stage.update_count = 1;
  Pass passes[3];
  int32_t count = 0;
  add_survey(solver, passes, &count, stage);
  add_rate(solver, passes, &count, stage, PRESENT);
  sweep_run(solver, passes, count);
}

void solver_apply(const DpsbpSolver *solver, Purpose purpose, double *in, double factor, double *out) {
  solver_update(solver, purpose, in, (Update){.out = out, .step = factor});
}

void solver_exchange(const DpsbpSolver *solver) {
  halo_begin(solver->halo, solver->arrays[0]);
  halo_end(solver->halo, solver->arrays[0]);
}
