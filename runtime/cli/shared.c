#include "runtime/cli/commands.h"

DpsbpStatus case_options_load(const CaseOptions *options, const char *name, DpsbpCase **loaded) {
  return dpsbp_case_open(name, NULL, options->overrides.items, options->overrides.count, options->data.items,
                         options->data.count, loaded);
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
