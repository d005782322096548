#include "runtime/case/initial.h"

#include "runtime/data/result.h"
#include "runtime/parallel/ranks.h"

static DpsbpStatus blame(const DpsbpCase *loaded, DpsbpStatus status) {
  const char *path = "";
  if (status == DPSBP_OK || value_string(loaded->initial, &path) != DPSBP_OK) return status;
  return VALUE_FAIL(loaded->initial, "%.300s: %s", path, dpsbp_error_message());
}

DpsbpStatus initial_open(DpsbpCase *loaded) {
  if (value_type(loaded->initial) != LUA_TSTRING) return DPSBP_OK;
  const char *path = "";
  TRY(value_string(loaded->initial, &path));
  DataFile *file = &loaded->initial_file;
  DpsbpStatus status = case_overridden(loaded, "initial")
                           ? data_file_open(file, path)
                           : data_file_find(file, data_store_folders(loaded->tables), path);
  if (status == DPSBP_OK && ranks_self() == 0) status = result_check(file);
  return blame(loaded, status);
}

DpsbpStatus initial_read(const DpsbpCase *loaded, const DpsbpSolver *solver, double *state) {
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  ResultRequest request = {case_equation(loaded)->name, info->fields, info->field_names, solver_mesh(solver),
                           NULL};
  request.state = state;
  return ranks_agree(blame(loaded, result_read(&loaded->initial_file, &request)));
}
