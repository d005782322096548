#include "runtime/run/run.h"
#include "runtime/cli/commands.h"

DpsbpStatus command_run(int argc, char **argv) {
  CaseOptions shared = {0};
  bool restart = false;
  const Option options[] = {CASE_OPTIONS(shared),
                            {"--restart", NULL, "go on from the checkpoint in DIR", .flag = &restart}};
  const Usage usage = {"dpsbp run",
                       "CASE",
                       "Runs a case, shipped or a path, and writes its fields, history and pictures.",
                       "dpsbp run turbulence\n"
                       "dpsbp run turbulence --set mesh.elements=20 --set time.stop=5 --out coarse",
                       options,
                       COUNT(options),
                       .least_operands = 1,
                       .most_operands = 1};
  Arguments arguments;
  TRY(options_parse(&usage, argc, argv, &arguments));
  if (arguments.helped) return DPSBP_OK;
  if (restart && shared.overwrite)
    return FAIL(DPSBP_BAD_INPUT, "--restart keeps the results and --overwrite removes them; choose one");

  DpsbpCase *loaded = NULL;
  TRY(case_options_load(&shared, arguments.operands.items[0], &loaded));
  Path out;
  RunOptions run = {out.text, restart ? FOLDER_CONTINUE : FOLDER_NEW, shared.threads, false};
  if (shared.overwrite) run.mode = FOLDER_OVERWRITE;
  DpsbpStatus status = case_options_path(&shared, loaded, NULL, &out);
  if (status == DPSBP_OK) status = run_case(loaded, &run);
  dpsbp_case_destroy(loaded);
  return status;
}
