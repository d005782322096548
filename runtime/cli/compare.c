#include "runtime/compare/compare.h"
#include "runtime/cli/commands.h"

#include <math.h>
#include <string.h>

static DpsbpStatus conduct(const CaseOptions *shared, CompareOptions options) {
  if (options.error <= 0 || options.seconds <= 0)
    return FAIL(DPSBP_BAD_INPUT, "%s: give a number above 0", options.error <= 0 ? "--error" : "--seconds");
  if (isnan(options.error)) options.error = 0;
  if (isnan(options.seconds)) options.seconds = options.error > 0 ? 10 : 1;
  DpsbpCase *loaded = NULL;
  TRY(case_options_load(shared, options.case_name, &loaded));
  Path out;
  options.out = out.text, options.overrides = &shared->overrides, options.data = &shared->data;
  options.threads = shared->threads, options.overwrite = shared->overwrite;
  DpsbpStatus status = case_options_path(shared, loaded, "compare", &out);
  if (status == DPSBP_OK) status = compare_case(loaded, &options);
  dpsbp_case_destroy(loaded);
  return status;
}

DpsbpStatus command_compare(int argc, char **argv) {
  static const char *const clocks[] = {"wall", "processor", NULL};
  CaseOptions shared = {0};
  CompareOptions compare = {.error = NAN, .seconds = NAN};
  const char *clock = clocks[0];
  const Option options[] = {
      {"--operators", "A,B,...", "the operators, by name or path", .text = &compare.operators,
       .required = true},
      {"--error", "E", "name the cheapest operator and mesh with an L2 error of at most E",
       .number = &compare.error},
      {"--field", "NAME", "the field whose error counts (default: the worst)", .text = &compare.field},
      {"--seconds", "S", "refine until a run takes S seconds (default: 1; with --error, 10)",
       .number = &compare.seconds},
      {"--clock", "WHICH", "the time that counts (default: the first)", .text = &clock, .choices = clocks},
      CASE_OPTIONS(shared)};
  const Usage usage = {
      "dpsbp compare",
      "CASE",
      "Runs a case with each operator on finer and finer meshes, and gives the error against the "
      "seconds.\nThe error is against the case's `exact`, or else against a finer run.",
      "dpsbp compare advection-wave --operators dg3,dg6,fd6\n"
      "dpsbp compare swe2d-manufactured --operators dg4,fd6,fdopt6 --error 1e-6",
      options,
      COUNT(options),
      .least_operands = 1,
      .most_operands = 1};
  Arguments arguments;
  TRY(options_parse(&usage, argc, argv, &arguments));
  if (arguments.helped) return DPSBP_OK;
  compare.case_name = arguments.operands.items[0];
  compare.by_processor = strcmp(clock, "processor") == 0;
  return conduct(&shared, compare);
}
