#include "runtime/run/run.h"

#include "common/gnuplot.h"
#include "runtime/case/grid.h"
#include "runtime/output/console.h"
#include "runtime/output/csv.h"
#include "runtime/output/picture.h"
#include "runtime/output/summary.h"
#include "runtime/output/vtk.h"
#include "runtime/parallel/ranks.h"
#include "runtime/run/batch.h"
#include "runtime/run/checkpoint.h"
#include "runtime/run/interrupt.h"
#include "runtime/run/report.h"
#include "runtime/run/watch.h"
#include "runtime/solver/inspect.h"
#include "runtime/solver/times.h"

#include <math.h>
#include <stdlib.h>

/* A row of the history costs about a step, so by default there are few rows. */
enum { DEFAULT_HISTORY_ROWS = 100, LEAST_DEFAULT_STEPS_A_ROW = 10 };

typedef struct {
  DpsbpCase *loaded;
  const CaseOutput *output;
  double stop;
  DpsbpSolver *solver;
  Folder folder;
  Record record;
  Watch watch;
  Batches batches;
  double saved_at;    /* batches.seconds at the last checkpoint */
  double stable_step; /* if the given one is past it */
} Run;

static double now(const Run *run) { return dpsbp_solver_clock(run->solver).time; }

/* Landing on times would let the history change the result. So an automatic step has a row after the first
 * step past each multiple of the interval, and a given step has one every so many steps. */
static double next_row_time(const Run *run) {
  const double interval = run->output->history > 0 ? run->output->history : run->stop / DEFAULT_HISTORY_ROWS;
  return series_next_time(record_row(&run->record, record_rows(&run->record) - 1)[0], interval);
}

static int64_t steps_a_row(const Run *run) {
  const double dt = run->record.first_dt;
  if (dt == 0) return 1;
  const double interval = run->output->history > 0
                              ? fmin(run->output->history, run->stop)
                              : fmax(run->stop / DEFAULT_HISTORY_ROWS, LEAST_DEFAULT_STEPS_A_ROW * dt);
  return (int64_t)fmax(1, fmin(round(interval / dt), 0x1p53));
}

/* The checkpoint goes first, so that no row of a table is ahead of what a restart knows. */
static DpsbpStatus save(Run *run) {
  solver_release(run->solver);
  run->saved_at = run->batches.seconds;
  TRY(checkpoint_write(folder_file(&run->folder, "checkpoint.nc").text, run->loaded, run->solver,
                       &run->record));
  TRY(watch_write(&run->watch, &run->folder));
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

static DpsbpStatus write_frame(const Run *run, const char *stem, json_t *summary) {
  solver_release(run->solver);
  return frame_write(&(Frame){run->loaded, run->solver, &run->folder, stem, summary, run->record.maxima});
}

static DpsbpStatus draw_series(const Run *run) {
  if (run->output->pictures.count == 0) return DPSBP_OK;
  TRY(record_draw_history(&run->record, run->solver, &run->folder));
  return watch_draw(&run->watch, &run->folder);
}

static DpsbpStatus write_series(const Run *run, bool finished) {
  if (!run->output->vtk) return DPSBP_OK;
  const Series *snapshots = &run->record.snapshots;
  Text series = {0};
  for (size_t i = 0; i < snapshots->count; i++)
    if (time_is_before(snapshots->values[i], run->stop))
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
  TRY(write_frame(run, snapshot_stem(taken->count).text, NULL));
  if (interrupt_pending()) return DPSBP_OK; /* Ctrl-C may have hit gnuplot too, so a restart takes it again */
  TRY(series_extend(taken, 1));
  taken->values[taken->count - 1] = now(run);
  return write_series(run, false);
}

static DpsbpStatus write_table(const Run *run, const char *stem) {
  if (!run->output->csv) return DPSBP_OK;
  const DpsbpInfo *info = dpsbp_solver_info(run->solver);
  double *state = NULL;
  TRY(grid_allocate(run->solver, info->fields, &state));
  dpsbp_solver_get_state(run->solver, state);
  const DpsbpStatus status = csv_write_grid(folder_file(&run->folder, "%s.csv", stem).text, run->solver,
                                            info->field_names, (size_t)info->fields, state);
  free(state);
  return status;
}

/* ---- The run ---- */

static DpsbpStatus check_totals(Run *run) {
  const double *row = record_row(&run->record, record_rows(&run->record) - 1);
  for (size_t k = 0; k < run->record.totals->count; k++)
    if (!isfinite(row[1 + k]))
      return report_not_finite(run->solver, "total", run->record.totals->items[k], row[1 + k]);
  return DPSBP_OK;
}

static DpsbpStatus advance(Run *run, double landing) {
  const DpsbpClock before = dpsbp_solver_clock(run->solver);
  const bool by_time = clock_is_controlled(before);
  const double row_time = next_row_time(run);
  TRY(batch_advance(&run->batches, run->solver, landing, by_time ? row_time : landing,
                    by_time ? INT64_MAX : steps_a_row(run) - before.steps % steps_a_row(run)));
  const DpsbpClock clock = dpsbp_solver_clock(run->solver);
  if (run->record.first_dt == 0) run->record.first_dt = clock.dt;
  if (clock_is_controlled(clock) ? clock.time >= row_time : clock.steps % steps_a_row(run) == 0) {
    TRY(record_sample(&run->record, run->solver));
    TRY(check_totals(run));
  }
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
    TRY(check_totals(run));
    const double landing = next_landing(run);
    TRY(landing == now(run) ? take_snapshot(run) : advance(run, landing));
    progress_update(progress, now(run) / run->stop);
  }
  return DPSBP_OK;
}

static DpsbpStatus await_pictures(void) { return picture_excuse(ranks_agree(gnuplot_end_background())); }

static DpsbpStatus finish(Run *run, json_t *summary) {
  solver_release(run->solver);
  TRY(record_sample(&run->record, run->solver));
  TRY(check_totals(run));
  TRY(watch_end(&run->watch));
  report_outcome(summary, run->solver, "finished");
  report_watched(summary, run->solver, &run->record);
  TRY(report_figures(summary, run->loaded, run->solver, &run->record));
  TRY(save(run));
  TRY(write_table(run, "final"));
  /* Only now, so that a full disk costs no earlier result. */
  TRY(folder_remove_endings(&run->folder, run->output->csv ? "final.csv" : ""));
  TRY(draw_series(run));
  TRY(write_frame(run, "final", summary));
  TRY(write_series(run, true));
  TRY(await_pictures());
  json_object_set_new(summary, "stepping_seconds", json_real(run->batches.seconds));
  return summary_write(&run->folder, json_incref(summary));
}

/* The checkpoint stays as it is: a restart with another scheme is better begun some way before the trouble.
 */
static void show_last_valid_state(Run *run, json_t *summary, Text *message) {
  static const char stem[] = "last-valid";
  solver_release(run->solver);
  record_sample(&run->record, run->solver);
  watch_end(&run->watch);
  if (write_table(run, stem) != DPSBP_OK || write_frame(run, stem, NULL) != DPSBP_OK) return;
  json_object_set_new(summary, "last_valid", json_string(stem));
  text_printf(message, ". The last valid state, at t = %.9g, is in %s*", now(run),
              folder_file(&run->folder, "%s", stem).text);
}

/* Writes what can still be written; the first failure stays the one that is reported. */
static void give_up(Run *run, json_t *summary, DpsbpStatus status) {
  const bool interrupted = status == DPSBP_FAILED && run_signal() != 0;
  Text message = {0};
  text_add(&message, dpsbp_error_message());
  await_pictures();
  if (status == DPSBP_FAILED && folder_remove_endings(&run->folder, "") == DPSBP_OK) write_series(run, false);
  if (status == DPSBP_FAILED && !interrupted) show_last_valid_state(run, summary, &message);
  report_outcome(summary, run->solver, interrupted ? "interrupted" : "failed");
  report_watched(summary, run->solver, &run->record);
  json_object_set_new(summary, "message", summary_string(text_string(&message)));
  summary_write(&run->folder, json_incref(summary));
  record_write_history(&run->record, &run->folder);
  watch_write(&run->watch, &run->folder);
  if (status == DPSBP_FAILED && !interrupted) draw_series(run);
  if (interrupted && run->output->pictures.count) watch_draw(&run->watch, &run->folder);
  error_set("%s", text_string(&message));
  text_free(&message);
}

static DpsbpStatus proceed(Run *run, bool quiet) {
  json_t *summary = summary_create("run", run->loaded, run->solver);
  if (run->stable_step > 0) json_object_set_new(summary, "largest_stable_dt", json_real(run->stable_step));
  Progress progress = progress_begin(case_name(run->loaded), run->stop > 0 ? now(run) / run->stop : 1);
  gnuplot_begin_background();
  DpsbpStatus status = march(run, &progress);
  progress_end(&progress);
  if (status == DPSBP_OK) status = finish(run, summary);
  if (status != DPSBP_OK) give_up(run, summary, status);
  if (status == DPSBP_OK && !quiet) report_print(summary, run->loaded, &run->folder);
  json_decref(summary);
  return status;
}

static DpsbpStatus begin(Run *run) {
  bool changed = false;
  TRY(record_sample(&run->record, run->solver));
  TRY(watch_begin(&run->watch, &run->folder, &changed));
  return save(run);
}

static DpsbpStatus resume(Run *run) {
  const Path path = folder_file(&run->folder, "checkpoint.nc");
  TRY(checkpoint_read(path.text, run->solver, &run->record));
  if (time_is_before(run->stop, now(run)))
    return FAIL(DPSBP_BAD_INPUT, "%s: the checkpoint is at t = %s, past time.stop = %s; raise time.stop",
                path.text, text_number(now(run)).text, text_number(run->stop).text);
  TRY(batch_check(run->loaded, run->solver, &run->stable_step));
  console_note("Going on from t = %.10g.\n", now(run));
  bool changed = false;
  TRY(watch_begin(&run->watch, &run->folder, &changed));
  TRY(changed ? save(run) : watch_write(&run->watch, &run->folder));
  return folder_remove_snapshots(&run->folder, run->record.snapshots.count);
}

static DpsbpStatus run_started(Run *run, const RunOptions *options) {
  TRY(options->mode == FOLDER_CONTINUE ? case_require_stop(run->loaded)
                                       : batch_check(run->loaded, run->solver, &run->stable_step));
  TRY(frame_check(run->loaded, run->solver));
  TRY(watch_open(&run->watch));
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
  run.record.inflows = solver_is_periodic(run.solver) ? 0 : (size_t)dpsbp_solver_info(run.solver)->fields;
  run.record.limited = solver_is_limited(run.solver);
  run.watch = (Watch){.loaded = loaded, .solver = run.solver, .record = &run.record};
  const DpsbpStatus status = run_started(&run, options);
  watch_close(&run.watch);
  record_free(&run.record);
  dpsbp_solver_destroy(run.solver);
  return status;
}
