#include "runtime/cli/commands.h"

#include "common/note.h"

DpsbpStatus case_options_load(const CaseOptions *options, const char *name, DpsbpCase **loaded) {
  return dpsbp_case_open(name, NULL, options->overrides.items, options->overrides.count, options->data.items,
                         options->data.count, loaded);
}

DpsbpStatus case_options_load_unlimited(const CaseOptions *options, const char *name, DpsbpCase **loaded) {
  bool limited = false;
  TRY(case_options_load(options, name, loaded));
  TRY(value_boolean(value_field(case_table(*loaded), "limiter"), &limited));
  if (!limited) return DPSBP_OK;
  CaseOptions without = *options;
  if (without.overrides.count == MOST_WORDS)
    return FAIL(DPSBP_BAD_INPUT, "--set: give it fewer than %d times", MOST_WORDS);
  without.overrides.items[without.overrides.count++] = "limiter=false";
  note_send("the case has limiter = true, but a limiter has no Jacobian; these results are those of the "
            "scheme without the limiter");
  dpsbp_case_destroy(*loaded);
  return case_options_load(&without, name, loaded);
}

DpsbpStatus case_options_start(const CaseOptions *options, DpsbpCase *loaded, DpsbpSolver **solver) {
  DpsbpProblem problem = dpsbp_case_problem(loaded);
  problem.threads = options->threads;
  return dpsbp_case_start(loaded, &problem, solver);
}

DpsbpStatus case_options_path(const CaseOptions *options, const DpsbpCase *loaded, const char *command,
                              Path *path) {
  if (options->out) return path_format(path, "%s", options->out);
  return path_format(path, "results/%s%s%s", case_name(loaded), command ? "-" : "", command ? command : "");
}

DpsbpStatus case_options_open(const CaseOptions *options, const DpsbpCase *loaded, const char *command,
                              Folder *folder) {
  Path path;
  TRY(case_options_path(options, loaded, command, &path));
  return folder_open(folder, path.text, options->overwrite ? FOLDER_OVERWRITE : FOLDER_NEW);
}
