/* dpsbp perturb: what becomes of the fastest mode under several schemes? */
#include "common/names.h"
#include "runtime/analysis/comparison.h"
#include "runtime/analysis/jacobian.h"
#include "runtime/analysis/perturbation.h"
#include "runtime/analysis/pictures.h"
#include "runtime/analysis/verdict.h"
#include "runtime/cli/commands.h"
#include "runtime/output/console.h"
#include "runtime/output/csv.h"
#include "runtime/output/quantity_picture.h"
#include "runtime/output/summary.h"
#include "runtime/output/table.h"
#include "runtime/run/batch.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_DENSE_UNKNOWNS = 2000, LABEL_SIZE = 2 * NAME_SIZE };

typedef struct {
  CaseOptions shared;
  DpsbpCase *loaded;
  Comparison comparison;
  DpsbpSolver *origin, *solvers[MOST_COMPARED];
  Spectrum spectrum;
  Folder folder;
  Perturbation runs[MOST_COMPARED];
  Text breakdowns[MOST_COMPARED];
  double table[SAMPLES * (1 + MOST_COMPARED)];
} Experiment;

static DpsbpStatus find_mode(Experiment *e) {
  if (jacobian_size(e->origin) <= MOST_DENSE_UNKNOWNS)
    return spectrum_dense(e->origin, e->shared.threads, &e->spectrum);
  TRY(spectrum_rightmost(e->origin, 1, DEFAULT_RESTARTS, &e->spectrum));
  if (e->spectrum.count > 0) return DPSBP_OK;
  return FAIL(DPSBP_FAILED,
              "no mode stands out as the fastest; on a mesh of at most %d unknowns all of them are found",
              MOST_DENSE_UNKNOWNS);
}

static Path snapshot_path(const Experiment *e, size_t scheme, size_t snapshot, size_t picture) {
  return folder_file(&e->folder, "snapshot-%04zu-%s-%s.png", snapshot, e->comparison.schemes[scheme].name,
                     case_output(e->loaded)->pictures.items[picture]);
}

static DpsbpStatus draw_snapshot(const Experiment *e, size_t scheme, size_t snapshot) {
  const Quantities *pictures = &case_output(e->loaded)->pictures;
  for (size_t i = 0; i < pictures->count; i++) {
    char title[3 * NAME_SIZE];
    snprintf(title, sizeof title, "%s: %s at t = %.8g", e->comparison.schemes[scheme].name,
             pictures->items[i], dpsbp_solver_clock(e->solvers[scheme]).time);
    const Path path = snapshot_path(e, scheme, snapshot, i);
    TRY(quantity_picture(e->loaded, e->solvers[scheme], i, false,
                         (GridPicture){.path = path.text, .title = title}));
  }
  return DPSBP_OK;
}

/* The pictures of one quantity, under every scheme and at every snapshot. */
typedef struct {
  const Experiment *experiment;
  size_t picture;
} Gallery;

static Path path_in_gallery(const void *context, size_t i) {
  const Gallery *gallery = context;
  const size_t schemes = gallery->experiment->comparison.count;
  return snapshot_path(gallery->experiment, i % schemes, i / schemes, gallery->picture);
}

static DpsbpStatus share_scales(const Experiment *e) {
  const CaseOutput *output = case_output(e->loaded);
  for (size_t i = 0; i < output->pictures.count; i++)
    TRY(picture_excuse(
        plot_share_scale(path_in_gallery, &(Gallery){e, i}, e->comparison.count * output->snapshot_count)));
  return DPSBP_OK;
}

static double sample_time(const Experiment *e, size_t sample) {
  return dpsbp_case_stop(e->loaded) * ((double)sample / (SAMPLES - 1));
}

/* A breakdown ends its own scheme alone, since the comparison is the point. */
static bool advance(Experiment *e, size_t scheme, double time) {
  if (dpsbp_solver_advance(e->solvers[scheme], time, INT64_MAX) == DPSBP_OK) return true;
  text_add(&e->breakdowns[scheme], dpsbp_error_message());
  return false;
}

static DpsbpStatus evolve(Experiment *e, size_t scheme, Progress *progress) {
  const CaseOutput *output = case_output(e->loaded);
  for (size_t sample = 0, snapshot = 0; sample < SAMPLES; sample++) {
    const double time = sample_time(e, sample);
    for (; snapshot < output->snapshot_count && output->snapshots[snapshot] <= time; snapshot++) {
      if (!advance(e, scheme, output->snapshots[snapshot])) return DPSBP_OK;
      if (output->snapshots[snapshot] > 0) TRY(draw_snapshot(e, scheme, snapshot));
    }
    if (!advance(e, scheme, time)) return DPSBP_OK;
    perturbation_sample(&e->runs[scheme]);
    progress_update(progress, (double)(scheme * SAMPLES + sample) / (double)(e->comparison.count * SAMPLES));
  }
  return DPSBP_OK;
}

static double linear_rate(const Perturbation *run) { return perturbation_rate(run, 0, run->linear); }

static DpsbpStatus write_norms(Experiment *e) {
  const size_t count = e->comparison.count;
  const char *names[1 + MOST_COMPARED] = {"time"};
  char labels[MOST_COMPARED][LABEL_SIZE];
  Curve curves[MOST_COMPARED];
  for (size_t i = 0; i < SAMPLES; i++) e->table[i * (1 + count)] = sample_time(e, i);
  for (size_t s = 0; s < count; s++) {
    const Perturbation *run = &e->runs[s];
    names[1 + s] = e->comparison.schemes[s].name;
    for (size_t i = 0; i < SAMPLES; i++)
      e->table[i * (1 + count) + 1 + s] = i < run->count ? run->norm[i] : NAN;
    snprintf(labels[s], LABEL_SIZE, run->linear > 1 ? "%s (rate %.3g)" : "%s", names[1 + s],
             linear_rate(run));
    curves[s] = (Curve){.label = labels[s], .x = run->time, .y = run->norm, .count = run->count};
  }
  TRY(csv_write_table(folder_file(&e->folder, "norms.csv").text, names, 1 + count, e->table, SAMPLES));
  if (case_output(e->loaded)->pictures.count == 0) return DPSBP_OK;
  const LinePlot plot = {.title = e->comparison.origin.operator_name,
                         .x_label = "t",
                         .y_label = "‖q − U‖",
                         .log_y = true,
                         .curves = curves,
                         .curve_count = count,
                         .commands = LARGE_LETTERS POWERS_OF_TEN("y")};
  return draw_lines(folder_file(&e->folder, "norms.png").text, &plot);
}

static json_t *report_scheme(const Experiment *e, size_t scheme, Table *table) {
  const DpsbpProblem *problem = &dpsbp_solver_info(e->solvers[scheme])->problem;
  const Perturbation *run = &e->runs[scheme];
  const size_t last = run->count ? run->count - 1 : 0, tail = run->count / 10;
  const double fit_until = run->linear ? run->time[run->linear - 1] : 0;
  double largest = 0;
  for (size_t i = 0; i < run->count; i++) largest = fmax(largest, run->norm[i]);
  table_add(table, "%s\t%.6g\t%.4g\t%.3e\t%.3e\n", e->comparison.schemes[scheme].name, linear_rate(run),
            fit_until, run->norm[0], run->norm[last]);
  return json_pack("{s:s, s:{s:s?, s:f, s:f}, s:o, s:f, s:o, s:o, s:o, s:o, s:f, s:s?}", "form",
                   problem->form, "upwind", "rule", problem->rule, "volume", problem->volume, "interface",
                   problem->interface, "rate", summary_number(linear_rate(run)), "fit_until", fit_until,
                   "final_rate", summary_number(perturbation_rate(run, run->count - tail, tail)),
                   "initial_norm", summary_number(run->norm[0]), "largest_norm", summary_number(largest),
                   "final_norm", summary_number(run->norm[last]), "time", run->time[last], "breakdown",
                   e->breakdowns[scheme].data);
}

static DpsbpStatus report(const Experiment *e) {
  const Eigenvalue value = e->spectrum.values[0];
  Text words = {0};
  eigenvalue_describe(value, &words);
  console_print("The fastest mode of the %s form without upwinding, of eigenvalue %s, at amplitude %g:\n",
                e->comparison.origin.form, text_string(&words), e->comparison.amplitude);
  text_free(&words);
  Table table = {.keys = 1, .labelled = true};
  table_add(&table, "scheme\tgrowth rate\tfit until\tfirst norm\tlast norm\n");
  json_t *summary = summary_create("perturb", e->loaded, e->origin), *schemes = json_object();
  for (size_t s = 0; s < e->comparison.count; s++)
    json_object_set_new(schemes, e->comparison.schemes[s].name, report_scheme(e, s, &table));
  table_end(&table);
  if (e->runs[0].linear < 2)
    console_print(
        "No rate could be fitted: bring perturb.amplitude between 1e-10 and 1e-3 of the base flow.\n");
  json_object_update_new(summary,
                         json_pack("{s:{s:f, s:f}, s:f, s:o}", "rightmost", "re", value.re, "im", value.im,
                                   "amplitude", e->comparison.amplitude, "schemes", schemes));
  TRY(summary_write(&e->folder, summary));
  console_print("Results are in %s\n", e->folder.path.text);
  for (size_t s = 0; s < e->comparison.count; s++)
    if (e->breakdowns[s].length)
      return FAIL(DPSBP_FAILED, "scheme \"%s\": %s", e->comparison.schemes[s].name, e->breakdowns[s].data);
  return DPSBP_OK;
}

static DpsbpStatus compare(Experiment *e) {
  TRY(find_mode(e));
  for (size_t s = 0; s < e->comparison.count; s++) {
    if (perturbation_start(&e->runs[s], e->solvers[s], e->spectrum.mode, e->comparison.amplitude) == DPSBP_OK)
      continue;
    return FAIL(DPSBP_BAD_INPUT, "%s: perturb.amplitude: %g is too large (%s); lower it",
                case_name(e->loaded), e->comparison.amplitude, dpsbp_error_message());
  }
  TRY(write_mode(&e->folder, e->loaded, e->origin, &e->spectrum));
  Progress progress = progress_begin("perturb", 0);
  DpsbpStatus status = DPSBP_OK;
  for (size_t s = 0; s < e->comparison.count && status == DPSBP_OK; s++) status = evolve(e, s, &progress);
  progress_end(&progress);
  TRY(status);
  TRY(share_scales(e));
  TRY(write_norms(e));
  return report(e);
}

static DpsbpStatus conduct(Experiment *e, const char *name) {
  TRY(case_options_load_unlimited(&e->shared, name, &e->loaded));
  if (!(dpsbp_case_stop(e->loaded) > 0))
    return FAIL(DPSBP_BAD_INPUT, "%s: time.stop: perturb needs a time above 0; add --set time.stop=10", name);
  TRY(comparison_read(e->loaded, e->shared.threads, &e->comparison));
  TRY(dpsbp_case_start(e->loaded, &e->comparison.origin, &e->origin));
  for (size_t s = 0; s < e->comparison.count; s++) {
    const DpsbpStatus status = dpsbp_case_start(e->loaded, &e->comparison.schemes[s].problem, &e->solvers[s]);
    if (status != DPSBP_OK) error_prefix("scheme \"%s\": ", e->comparison.schemes[s].name);
    TRY(status);
    TRY(batch_check(e->loaded, e->solvers[s], NULL));
  }
  TRY(case_options_open(&e->shared, e->loaded, "perturb", &e->folder));
  const DpsbpStatus status = compare(e);
  folder_close(&e->folder);
  return status;
}

static void experiment_destroy(Experiment *e) {
  for (size_t s = 0; s < MOST_COMPARED; s++) {
    perturbation_finish(&e->runs[s]);
    text_free(&e->breakdowns[s]);
    dpsbp_solver_destroy(e->solvers[s]);
  }
  spectrum_free(&e->spectrum);
  dpsbp_solver_destroy(e->origin);
  dpsbp_case_destroy(e->loaded);
  free(e);
}

DpsbpStatus command_perturb(int argc, char **argv) {
  CaseOptions shared = {0};
  const Option options[] = {CASE_OPTIONS(shared)};
  const Usage usage = {
      "dpsbp perturb",
      "CASE",
      "Adds the fastest mode to the case's initial state, holds that state still, and follows "
      "the mode under\nseveral schemes: each form without upwinding, and the case's own.",
      "dpsbp perturb burgers\n"
      "dpsbp perturb swe1d --set perturb.amplitude=1e-6 --set time.stop=5",
      options,
      COUNT(options),
      .least_operands = 1,
      .most_operands = 1};
  Arguments arguments;
  TRY(options_parse(&usage, argc, argv, &arguments));
  if (arguments.helped) return DPSBP_OK;
  Experiment *experiment = calloc(1, sizeof *experiment);
  if (!experiment) return OUT_OF_MEMORY();
  experiment->shared = shared;
  const DpsbpStatus status = conduct(experiment, arguments.operands.items[0]);
  experiment_destroy(experiment);
  return status;
}
