#include "runtime/run/run.h"

#include "runtime/case/grid.h"
#include "runtime/output/console.h"
#include "runtime/output/csv.h"
#include "runtime/output/summary.h"
#include "runtime/output/vtk.h"
#include "runtime/parallel/ranks.h"
#include "runtime/run/batch.h"
#include "runtime/run/checkpoint.h"
#include "runtime/run/interrupt.h"
#include "runtime/run/report.h"
#include "runtime/solver/times.h"

#include <math.h>
#include <stdlib.h>

/* A row of the history costs several steps, so by default there are few rows, and never one a step. */
enum { DEFAULT_HISTORY_ROWS = 100, LEAST_DEFAULT_STEPS_A_ROW = 10 };

typedef struct {
  DpsbpCase *loaded;
  const CaseOutput *output;
  double stop;
  DpsbpSolver *solver;
  Folder folder;
  Record record;
  Batches batches;
  double saved_at; /* batches.seconds at the last checkpoint */
} Run;

static double now(const Run *run) { return dpsbp_solver_clock(run->solver).time; }

/* Rows are spaced in steps: landing on times would let the history change the result. */
static int64_t steps_a_row(const Run *run) {
  const double dt = run->record.first_dt;
  if (dt == 0) return 1;
  const double interval = run->output->history > 0
                              ? fmin(run->output->history, run->stop)
                              : fmax(run->stop / DEFAULT_HISTORY_ROWS, LEAST_DEFAULT_STEPS_A_ROW * dt);
  return (int64_t)fmax(1, fmin(round(interval / dt), 0x1p53));
}

/* The checkpoint goes first, so that no row of history.csv is ahead of what a restart knows. */
static DpsbpStatus save(Run *run) {
  run->saved_at = run->batches.seconds;
  TRY(checkpoint_write(folder_file(&run->folder, "checkpoint.nc").text, run->loaded, run->solver,
                       &run->record));
  return record_write_history(&run->record, &run->folder);
}

/* ---- Frames ---- */

typedef struct {
  char text[32];
} Stem;

static Stem snapshot_stem(size_t index) {
  Stem stem;
  snprintf(stem.text, sizeof stem.text, "snapshot-%04zu", index);
  return stem;
}

static DpsbpStatus write_series(const Run *run, bool finished) {
  if (!run->output->vtk) return DPSBP_OK;
  const Series *snapshots = &run->record.snapshots;
  Text series = {0};
  for (size_t i = 0; i < snapshots->count; i++)
    if (snapshots->values[i] < run->stop)
      vtk_add_to_series(&series, snapshots->values[i], snapshot_stem(i).text);
  if (finished) vtk_add_to_series(&series, run->stop, "final");
  const DpsbpStatus status = vtk_write_series(folder_file(&run->folder, "series.pvd").text, &series);
  text_free(&series);
  return status;
}

/* The time of the next snapshot that is not yet written, or the stop time if that comes first. */
static double next_landing(const Run *run) {
  const Series *taken = &run->record.snapshots;
  const double last = taken->count ? taken->values[taken->count - 1] : -1, present = now(run);
  for (size_t i = 0; i < run->output->snapshot_count; i++) {
    const double time = run->output->snapshots[i];
    if (time_is_before(last, time) && !time_is_before(time, present))
      return time_is_before(time, run->stop) ? fmax(time, present) : run->stop;
  }
  return run->stop;
}

static DpsbpStatus take_snapshot(Run *run) {
  Series *taken = &run->record.snapshots;
  TRY(frame_write(&(Frame){run->loaded, run->solver, &run->folder, snapshot_stem(taken->count).text, NULL}));
  if (interrupt_pending()) return DPSBP_OK; /* Ctrl-C may have hit gnuplot too, so a restart takes it again */
  TRY(series_extend(taken, 1));
  taken->values[taken->count - 1] = now(run);
  return write_series(run, false);
}

static DpsbpStatus write_final_table(const Run *run) {
  const DpsbpInfo *info = dpsbp_solver_info(run->solver);
  double *state = NULL;
  TRY(grid_allocate(run->solver, info->fields, &state));
  dpsbp_solver_get_state(run->solver, state);
  const DpsbpStatus status = csv_write_grid(folder_file(&run->folder, "final.csv").text, run->solver,
                                            info->field_names, (size_t)info->fields, state);
  free(state);
  return status;
}

/* ---- The run ---- */

static DpsbpStatus advance(Run *run, double landing) {
  const int64_t to_next_row = steps_a_row(run) - dpsbp_solver_clock(run->solver).steps % steps_a_row(run);
  TRY(batch_advance(&run->batches, run->solver, landing, to_next_row));
  const DpsbpClock clock = dpsbp_solver_clock(run->solver);
  if (run->record.first_dt == 0) {
    run->record.first_dt = clock.dt;
    TRY(batch_check(run->loaded, run->solver));
  }
  if (clock.steps % steps_a_row(run) == 0) TRY(record_sample(&run->record, run->solver));
  return run->batches.seconds - run->saved_at >= run->output->checkpoint ? save(run) : DPSBP_OK;
}

static DpsbpStatus stop_on_signal(Run *run) {
  TRY(save(run));
  return FAIL(DPSBP_FAILED, "interrupted at t = %.10g; to go on from the checkpoint, add --restart",
              now(run));
}

static DpsbpStatus march(Run *run, Progress *progress) {
  while (now(run) < run->stop) {
    if (interrupt_pending()) return stop_on_signal(run);
    const double landing = next_landing(run);
    TRY(landing == now(run) ? take_snapshot(run) : advance(run, landing));
    progress_update(progress, now(run) / run->stop);
  }
  return DPSBP_OK;
}

static DpsbpStatus finish(Run *run, json_t *summary) {
  TRY(record_sample(&run->record, run->solver));
  TRY(save(run));
  if (run->output->csv) TRY(write_final_table(run));
  report_outcome(summary, run->solver, "finished");
  TRY(report_figures(summary, run->loaded, run->solver, &run->record));
  TRY(frame_write(&(Frame){run->loaded, run->solver, &run->folder, "final", summary}));
  TRY(write_series(run, true));
  if (run->output->pictures.count) TRY(record_draw_history(&run->record, run->solver, &run->folder));
  return summary_write(&run->folder, json_incref(summary));
}

/* Writes what can still be written; the first failure stays the one that is reported. */
static void give_up(const Run *run, json_t *summary, DpsbpStatus status) {
  const bool interrupted = status == DPSBP_FAILED && run_signal() != 0;
  Text message = {0};
  text_add(&message, dpsbp_error_message());
  report_outcome(summary, run->solver, interrupted ? "interrupted" : "failed");
  json_object_set_new(summary, "message", summary_string(text_string(&message)));
  summary_write(&run->folder, json_incref(summary));
  record_write_history(&run->record, &run->folder);
  if (status == DPSBP_FAILED && !interrupted && run->output->pictures.count)
    record_draw_history(&run->record, run->solver, &run->folder);
  error_set("%s", text_string(&message));
  text_free(&message);
}

static DpsbpStatus proceed(Run *run, bool quiet) {
  json_t *summary = summary_create("run", run->loaded, run->solver);
  Progress progress = progress_begin(case_name(run->loaded), run->stop > 0 ? now(run) / run->stop : 1);
  DpsbpStatus status = march(run, &progress);
  progress_end(&progress);
  if (status == DPSBP_OK) status = finish(run, summary);
  if (status != DPSBP_OK) give_up(run, summary, status);
  if (status == DPSBP_OK && !quiet) report_print(summary, run->loaded, &run->folder);
  json_decref(summary);
  return status;
}

static DpsbpStatus begin(Run *run) {
  TRY(record_sample(&run->record, run->solver));
  return save(run);
}

static DpsbpStatus resume(Run *run) {
  const Path path = folder_file(&run->folder, "checkpoint.nc");
  TRY(checkpoint_read(path.text, run->solver, &run->record));
  if (now(run) > run->stop)
    return FAIL(DPSBP_BAD_INPUT, "%s: the checkpoint is at t = %s, past time.stop = %s; raise time.stop",
                path.text, text_number(now(run)).text, text_number(run->stop).text);
  console_note("Going on from t = %.10g.\n", now(run));
  return DPSBP_OK;
}

static DpsbpStatus run_started(Run *run, const RunOptions *options) {
  TRY(batch_check(run->loaded, run->solver));
  TRY(frame_check(run->loaded, run->solver));
  TRY(folder_open(&run->folder, options->out, options->mode));
  interrupt_catch();
  DpsbpStatus status = options->mode == FOLDER_CONTINUE ? resume(run) : begin(run);
  if (status == DPSBP_OK) status = proceed(run, options->quiet);
  interrupt_release();
  folder_close(&run->folder);
  return status;
}

bool run_has_checkpoint(const char *out) {
  Path path;
  bool found =
      ranks_self() == 0 && path_join(&path, out, "checkpoint.nc") == DPSBP_OK && file_exists(path.text);
  ranks_broadcast(&found, sizeof found);
  return found;
}

DpsbpStatus run_case(DpsbpCase *loaded, const RunOptions *options) {
  if (options->mode == FOLDER_CONTINUE && !run_has_checkpoint(options->out))
    return FAIL(DPSBP_BAD_INPUT,
                "%s holds no checkpoint.nc; name the run's folder with --out, or leave out "
                "--restart",
                options->out);
  Run run = {.loaded = loaded, .output = case_output(loaded), .stop = dpsbp_case_stop(loaded)};
  run.record.totals = &run.output->totals;
  DpsbpProblem problem = dpsbp_case_problem(loaded);
  problem.threads = options->threads;
  TRY(dpsbp_case_start(loaded, &problem, &run.solver));
  const DpsbpStatus status = run_started(&run, options);
  record_free(&run.record);
  dpsbp_solver_destroy(run.solver);
  return status;
}
