/* Result files as initial states. The input is the attribute `settings`, and its last bytes shape the axes.
 */
#include "runtime/case/case.h"
#include "tests/fuzz/fuzz.h"

#include <netcdf.h>

static void write_result(const char *path, const uint8_t *data, size_t size) {
  static const char *const names[] = {"time", "y", "x", "h", "hu", "hv"};
  int id = 0, dimensions[3], variable = 0;
  if (nc_create(path, NC_CLOBBER, &id) != NC_NOERR) abort();
  nc_put_att_int(id, NC_GLOBAL, "format_version", NC_INT, 1, &(int){1});
  nc_put_att_text(id, NC_GLOBAL, "settings", size - 3, (const char *)data);
  const uint8_t *shape = data + size - 3;
  for (int k = 0; k < 3; k++) nc_def_dim(id, names[k], k ? 1U + shape[k] % 9U : 1, &dimensions[k]);
  for (int k = 0; k < 6; k++)
    nc_def_var(id, names[k], NC_DOUBLE, k < 3 ? 1 : 3, dimensions + (k < 3 ? k : 0), &variable);
  nc_enddef(id);
  double values[81];
  for (int k = 0, nodes = 2 + shape[0] % 4; k < (int)COUNT(values); k++) {
    const int interfaces = k / nodes;
    values[k] = 1 + k - interfaces;
  }
  for (variable = 0; variable < 6; variable++) nc_put_var_double(id, variable, values);
  nc_close(id);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const char text[] =
      "return { equation = 'swe2d', operator = 'dg2', kernels = 'plain', initial = 'old.nc',"
      "mesh = { domain = { { 1, 3 }, { 1, 2 } }, elements = 2 } }";
  if (size < 3) return 0;
  const char *path = fuzz_file("old.nc", data, size);
  write_result(path, data, size);
  DpsbpCase *loaded = NULL;
  DpsbpSolver *solver = NULL;
  if (dpsbp_case_parse(path, text, NULL, 0, &loaded) != DPSBP_OK) abort();
  error_set("%s", "");
  if (dpsbp_case_start(loaded, NULL, &solver) != DPSBP_OK && !*dpsbp_error_message()) abort();
  dpsbp_solver_destroy(solver);
  dpsbp_case_destroy(loaded);
  return 0;
}
