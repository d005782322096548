/* dpsbp spectrum: is the scheme linearly stable at the case's initial state? */
#include "runtime/analysis/jacobian.h"
#include "runtime/analysis/pictures.h"
#include "runtime/analysis/verdict.h"
#include "runtime/cli/commands.h"
#include "runtime/output/console.h"
#include "runtime/output/summary.h"
#include "runtime/output/table.h"
#include "runtime/solver/inspect.h"

#include <math.h>

enum { SLOW_UNKNOWNS = 4000 };

typedef struct {
  CaseOptions shared;
  int32_t rightmost, restarts;
  bool critical, jacobian;
  double allowed; /* NaN unless given */

  DpsbpCase *loaded;
  DpsbpSolver *solver;
  Folder folder;
  Spectrum spectrum;
  Verdict verdict;
  Critical search;
  json_t *summary;
} Study;

static DpsbpStatus check_options(const Study *study) {
  if (study->critical && study->rightmost)
    return FAIL(DPSBP_BAD_INPUT, "--critical needs all eigenvalues; leave --rightmost out");
  if (study->restarts && !study->rightmost)
    return FAIL(DPSBP_BAD_INPUT, "--restarts has no effect without --rightmost K; add that, or leave it out");
  if (!isnan(study->allowed) && !study->critical)
    return FAIL(DPSBP_BAD_INPUT, "--allow has no effect without --critical; add that, or leave it out");
  if (study->allowed < 0) return FAIL(DPSBP_BAD_INPUT, "--allow: give a growth rate of 0 or more");
  return DPSBP_OK;
}

static DpsbpStatus find_eigenvalues(Study *study) {
  const size_t n = jacobian_size(study->solver);
  if (study->rightmost)
    return spectrum_rightmost(study->solver, study->rightmost,
                              study->restarts ? study->restarts : DEFAULT_RESTARTS, &study->spectrum);
  if (n > SLOW_UNKNOWNS)
    console_note("note: all eigenvalues of %zu unknowns take a while; --rightmost 2 is much quicker\n", n);
  return spectrum_dense(study->solver, study->shared.threads, &study->spectrum);
}

static void report_counts(const Study *study) {
  const Spectrum *spectrum = &study->spectrum;
  json_int_t growing = 0, decaying = 0;
  for (size_t i = 0; i < spectrum->count; i++) {
    growing += spectrum->values[i].re > neutral_growth(spectrum);
    decaying += spectrum->values[i].re < -neutral_growth(spectrum);
  }
  const Eigenvalue left = spectrum->values[spectrum->count - 1];
  json_object_set_new(study->summary, "leftmost",
                      json_pack("{s:f, s:f}", "re", left.re, "im", fabs(left.im)));
  json_object_set_new(study->summary, "growing", json_integer(growing));
  json_object_set_new(study->summary, "decaying", json_integer(decaying));
  console_print("%zu eigenvalues: %lld growing, %lld decaying; spectral radius %.6g\n", spectrum->count,
                growing, decaying, spectrum->radius);
}

static void report_convergence(const Study *study) {
  const Spectrum *spectrum = &study->spectrum;
  json_object_set_new(study->summary, "requested", json_integer(study->rightmost));
  json_object_set_new(study->summary, "stages", json_integer(spectrum->stages));
  console_print("%zu of the %d rightmost eigenvalues converged, in %lld stages on %zu unknowns\n",
                spectrum->count, study->rightmost, (long long)spectrum->stages, jacobian_size(study->solver));
  Table table = {.keys = 1};
  for (size_t i = 0; i < spectrum->count; i++)
    table_add(&table, "  %.8f\t%+.8fi\tresidual %.1e\n", spectrum->values[i].re, spectrum->values[i].im,
              spectrum->values[i].residual);
  table_end(&table);
  if (spectrum->count > 0 && spectrum->count < (size_t)study->rightmost)
    console_print("The others did not, and may lie to the right of these; more --restarts may find them.\n");
}

static DpsbpStatus report_verdict(Study *study) {
  const Verdict *verdict = &study->verdict;
  TRY(verdict_reach(study->solver, &study->spectrum, &study->verdict));
  Text words = {0};
  text_add(&words, "Rightmost eigenvalue: ");
  eigenvalue_describe(verdict->rightmost, &words);
  text_add(&words, "\n");
  verdict_describe(verdict, &words);
  console_print("%s", text_string(&words));
  json_object_update_new(
      study->summary,
      json_pack("{s:{s:f, s:f, s:o}, s:b, s:b, s:o, s:s}", "rightmost", "re", verdict->rightmost.re, "im",
                verdict->rightmost.im, "residual", summary_number(verdict->rightmost.residual), "stable",
                !verdict->grows, "resolved", verdict->resolved, "nodes_per_wavelength",
                summary_number(verdict->nodes_per_wavelength), "verdict", text_string(&words)));
  text_free(&words);
  if (verdict->bound.known)
    json_object_set_new(study->summary, "continuous_bound",
                        json_pack("{s:o, s:o}", "rate", summary_number(verdict->bound.rate), "factor",
                                  summary_number(verdict->bound.factor)));
  return write_mode(&study->folder, study->loaded, study->solver, &study->spectrum);
}

static DpsbpStatus report_critical(Study *study, double speed) {
  if (isnan(study->allowed)) study->allowed = study->verdict.bound.rate;
  TRY(critical_find(study->solver, study->allowed, study->shared.threads, &study->search));
  TRY(write_critical(&study->folder, study->loaded, study->solver, &study->search));
  if (!study->search.found) {
    json_object_set_new(study->summary, "critical", json_null());
    return DPSBP_OK;
  }
  const DpsbpProblem *problem = &dpsbp_solver_info(study->solver)->problem;
  const double factor = study->search.factor, volume = factor * problem->volume;
  const double interface = factor * problem->interface, gamma = fmax(volume, interface) * speed;
  json_object_set_new(study->summary, "critical",
                      json_pack("{s:f, s:f, s:f, s:o, s:f}", "factor", factor, "volume", volume, "interface",
                                interface, "gamma", summary_number(gamma), "allowed", study->allowed));
  console_print(
      "Critical upwinding: %.4g times the case's (volume %.4g, interface %.4g; gamma = %.4g) is the "
      "least that holds the growth rate to %g.\n",
      factor, volume, interface, gamma, study->allowed);
  return DPSBP_OK;
}

static DpsbpStatus analyse(Study *study) {
  const Spectrum *spectrum = &study->spectrum;
  double speed = 0;
  TRY(solver_upwind_speed(study->solver, &speed));
  if (study->jacobian)
    TRY(jacobian_write_matrix_market(study->solver, folder_file(&study->folder, "jacobian.mtx").text));
  TRY(find_eigenvalues(study));
  TRY(write_eigenvalues(&study->folder, study->loaded, study->solver, spectrum, study->rightmost > 0));

  study->summary = summary_create("spectrum", study->loaded, study->solver);
  json_object_update_new(study->summary, json_pack("{s:I, s:I, s:o, s:o, s:n}", "unknowns",
                                                   (json_int_t)jacobian_size(study->solver), "eigenvalues",
                                                   (json_int_t)spectrum->count, "spectral_radius",
                                                   summary_number(spectrum->radius), "upwind_speed",
                                                   summary_number(speed), "rightmost"));
  (study->rightmost ? report_convergence : report_counts)(study);
  if (spectrum->count > 0) TRY(report_verdict(study));
  if (study->critical) TRY(report_critical(study, speed));
  TRY(summary_write(&study->folder, json_incref(study->summary)));
  console_print("Results are in %s\n", study->folder.path.text);

  if (spectrum->count == 0)
    return FAIL(DPSBP_FAILED, "no eigenvalue converged, as happens when none stands out to the right of the "
                              "rest; raise --restarts, or find all eigenvalues on a coarser mesh");
  if (study->critical && !study->search.found)
    return FAIL(
        DPSBP_FAILED,
        "no upwinding up to %g times the case's holds the growth rate to %g; if the growth is physical, "
        "permit it with --allow RATE, or else try both upwind.volume and upwind.interface",
        study->search.factor, study->allowed);
  return DPSBP_OK;
}

static DpsbpStatus conduct(Study *study, const char *name) {
  TRY(check_options(study));
  TRY(case_options_load_unlimited(&study->shared, name, &study->loaded));
  TRY(case_options_start(&study->shared, study->loaded, &study->solver));
  TRY(study->rightmost ? spectrum_check_rightmost(study->solver, study->rightmost)
                       : spectrum_check_dense(study->solver));
  if (study->critical) TRY(critical_check(study->solver));
  TRY(case_options_open(&study->shared, study->loaded, "spectrum", &study->folder));
  const DpsbpStatus status = analyse(study);
  folder_close(&study->folder);
  return status;
}

DpsbpStatus command_spectrum(int argc, char **argv) {
  Study study = {.allowed = NAN};
  const Option options[] = {
      CASE_OPTIONS(study.shared),
      {"--rightmost", "K", "find only the K rightmost eigenvalues, with no dense matrix",
       .integer = &study.rightmost, .least = 1, .most = 1000},
      {"--restarts", "N", "with --rightmost: give up after N restarts (default: 30)",
       .integer = &study.restarts, .least = 1, .most = 100000},
      {"--critical", NULL, "find the least multiple of the case's upwinding that stabilises it",
       .flag = &study.critical},
      {"--allow", "RATE", "with --critical: the growth to permit (default: the continuous bound, or 0)",
       .number = &study.allowed},
      {"--jacobian", NULL, "write the Jacobian as Matrix Market, to jacobian.mtx", .flag = &study.jacobian}};
  const Usage usage = {
      "dpsbp spectrum",
      "CASE",
      "Finds the eigenvalues of the scheme's exact Jacobian at the case's initial state, and "
      "says whether\nany mode grows.",
      "dpsbp spectrum burgers --set upwind.volume=0 --set upwind.interface=0\n"
      "dpsbp spectrum burgers --critical --overwrite\n"
      "dpsbp spectrum vortex --rightmost 2",
      options,
      COUNT(options),
      .least_operands = 1,
      .most_operands = 1};
  Arguments arguments;
  TRY(options_parse(&usage, argc, argv, &arguments));
  if (arguments.helped) return DPSBP_OK;
  const DpsbpStatus status = conduct(&study, arguments.operands.items[0]);
  json_decref(study.summary);
  spectrum_free(&study.spectrum);
  dpsbp_solver_destroy(study.solver);
  dpsbp_case_destroy(study.loaded);
  return status;
}
