#include "runtime/run/watch.h"

#include "runtime/output/console.h"
#include "runtime/output/picture.h"
#include "runtime/output/probe_picture.h"
#include "runtime/parallel/ranks.h"
#include "runtime/solver/inspect.h"
#include "runtime/solver/times.h"

#include <unistd.h>

/* From this many values on, writing them with each checkpoint takes about a second. */
enum { MANY_VALUES = 10000000 };

static double now(const Watch *watch) { return dpsbp_solver_clock(watch->solver).time; }

DpsbpStatus watch_open(Watch *watch) {
  const CaseOutput *output = case_output(watch->loaded);
  const Quantities *names = &output->maxima.of;
  watch->record->wanted_maxima = &output->maxima;
  if (names->count) TRY(maxima_create(watch->solver, names->items, names->count, &watch->record->maxima));
  if (output->probes.count == 0) return DPSBP_OK;
  return probes_create(watch->solver, output->probes.points, output->probes.count, output->fields.items,
                       output->fields.count, &watch->probes);
}

void watch_close(Watch *watch) {
  solver_set_observer(watch->solver, NULL, NULL);
  probes_destroy(watch->probes);
}

/* A row of the same time is taken again, since a restart may have added columns to it. */
static DpsbpStatus take_row(Watch *watch) {
  ProbeLog *log = &watch->record->probes;
  const double *last = probe_log_last_row(log);
  if (!last || last[0] < now(watch)) TRY(series_extend(&log->rows, probe_log_columns(log)));
  double *row = probe_log_last_row(log);
  row[0] = now(watch);
  probes_sample(watch->probes, row + 1);
  if (log->rows.count < MANY_VALUES || watch->warned) return DPSBP_OK;
  watch->warned = true;
  console_note("note: the probes have %zu values by now, and each checkpoint writes them all; "
               "output.probe_every thins them.\n",
               log->rows.count);
  return DPSBP_OK;
}

static bool row_is_due(const Watch *watch) {
  const double every = case_output(watch->loaded)->probes.every,
               *last = probe_log_last_row(&watch->record->probes);
  return every == 0 || now(watch) - last[0] >= every || now(watch) >= series_next_time(last[0], every);
}

static DpsbpStatus observe(void *context, DpsbpSolver *solver) {
  (void)solver;
  Watch *watch = context;
  if (watch->record->maxima) maxima_update(watch->record->maxima);
  return watch->probes && row_is_due(watch) ? take_row(watch) : DPSBP_OK;
}

static DpsbpStatus set_aside(const ProbeLog *earlier, const Folder *folder) {
  int32_t number = 1;
  while (ranks_self() == 0 && file_exists(folder_file(folder, "probes-earlier-%d.csv", number).text))
    number++;
  const Path path = folder_file(folder, "probes-earlier-%d.csv", number);
  TRY(probe_log_write(earlier, path.text));
  if (ranks_self() == 0) unlink(folder_file(folder, "probes.csv").text);
  console_note("note: the case lacks some of the checkpoint's probes or their fields, or has moved them. The "
               "series so far are in %s.\n",
               path.text);
  return DPSBP_OK;
}

static DpsbpStatus renew_log(Watch *watch, const Folder *folder, bool *changed) {
  ProbeLog *log = &watch->record->probes, earlier = *log;
  size_t lost = 0;
  DpsbpStatus status = probe_log_create(log, watch->loaded);
  if (status == DPSBP_OK) status = probe_log_inherit(log, &earlier, &lost);
  if (status == DPSBP_OK && lost > 0) status = set_aside(&earlier, folder);
  const size_t added = probe_log_columns(log) + lost - probe_log_columns(&earlier);
  if (status == DPSBP_OK && added > 0 && now(watch) > 0)
    console_note("note: %zu of the probes' columns are new, and start at t = %.10g.\n", added, now(watch));
  *changed = lost > 0;
  probe_log_free(&earlier);
  return status;
}

/* A node costs the plain path about as much as a whole step costs a kernel. */
static void note_cost(const Watch *watch, const char *key, size_t plain_nodes, const char *advice) {
  enum { FEW_NODES = 10000, FAIR_SHARE = 8 };
  const DpsbpInfo *info = dpsbp_solver_info(watch->solver);
  const bool slow =
      plain_nodes > FEW_NODES && plain_nodes * FAIR_SHARE * (size_t)info->problem.threads > info->nodes;
  if (ranks_max(slow) > 0)
    console_note("note: %s: a field that holds a derivative is computed on much of the mesh after each step, "
                 "which slows the run; %s.\n",
                 key, advice);
}

DpsbpStatus watch_begin(Watch *watch, const Folder *folder, bool *changed) {
  TRY(renew_log(watch, folder, changed));
  const double *last = probe_log_last_row(&watch->record->probes);
  if (watch->probes && (!last || last[0] == now(watch))) TRY(take_row(watch));
  if (watch->record->maxima) maxima_update(watch->record->maxima);
  if (watch->probes && case_output(watch->loaded)->probes.every == 0)
    note_cost(watch, "output.probes", probes_plain_nodes(watch->probes),
              "output.probe_every makes that rarer");
  if (watch->record->maxima)
    note_cost(watch, "output.maxima", maxima_plain_nodes(watch->record->maxima), "other fields cost little");
  if (watch->probes || watch->record->maxima) solver_set_observer(watch->solver, observe, watch);
  return DPSBP_OK;
}

DpsbpStatus watch_end(Watch *watch) {
  const double *last = probe_log_last_row(&watch->record->probes);
  return last && time_is_before(last[0], now(watch)) ? take_row(watch) : DPSBP_OK;
}

DpsbpStatus watch_write(const Watch *watch, const Folder *folder) {
  return watch->probes ? probe_log_write(&watch->record->probes, folder_file(folder, "probes.csv").text)
                       : DPSBP_OK;
}

DpsbpStatus watch_draw(const Watch *watch, const Folder *folder) {
  if (!watch->probes) return DPSBP_OK;
  const ProbeLog *log = &watch->record->probes;
  const ProbePicture picture = {case_output(watch->loaded), log->rows.values,
                                log->rows.count / probe_log_columns(log),
                                dpsbp_solver_clock(watch->solver).steps};
  const Path path = folder_file(folder, "probes.png");
  return picture_excuse(ranks_agree(ranks_self() == 0 ? probe_picture(path.text, &picture) : DPSBP_OK));
}
