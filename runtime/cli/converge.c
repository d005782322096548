#include "runtime/run/converge.h"
#include "runtime/cli/commands.h"

#include <string.h>

DpsbpStatus command_converge(int argc, char **argv) {
  static const char *const refinements[] = {"elements", "nodes", NULL};
  CaseOptions shared = {0};
  ConvergeOptions study = {.levels = 4};
  const char *refine = NULL;
  const Option options[] = {CASE_OPTIONS(shared),
                            {"--levels", "N", "how many meshes (default: 4)", .integer = &study.levels,
                             .least = 2, .most = MOST_LEVELS},
                            {"--refine", "WHAT", "what to double (default: elements for DG, otherwise nodes)",
                             .text = &refine, .choices = refinements}};
  const Usage usage = {"dpsbp converge",
                       "CASE",
                       "Runs a case that has an `exact` on finer and finer meshes, and gives the orders.",
                       "dpsbp converge advection-wave\n"
                       "dpsbp converge swe1d-manufactured --set operator=fd6 --set mesh.nodes=17",
                       options,
                       COUNT(options),
                       .least_operands = 1,
                       .most_operands = 1};
  Arguments arguments;
  TRY(options_parse(&usage, argc, argv, &arguments));
  if (arguments.helped) return DPSBP_OK;

  DpsbpCase *loaded = NULL;
  TRY(case_options_load(&shared, arguments.operands.items[0], &loaded));
  Path out;
  study.out = out.text;
  study.mode = shared.overwrite ? FOLDER_OVERWRITE : FOLDER_NEW;
  study.threads = shared.threads;
  if (refine) study.refinement = strcmp(refine, "nodes") == 0 ? REFINE_NODES : REFINE_ELEMENTS;
  DpsbpStatus status = case_options_path(&shared, loaded, "converge", &out);
  if (status == DPSBP_OK) status = converge_case(loaded, &study);
  dpsbp_case_destroy(loaded);
  return status;
}
