/* NetCDF tables. The bytes of the format are NetCDF's to parse, so the input is a recipe for a valid file. */
#include "tests/fuzz/data.h"

#include <netcdf.h>

typedef struct {
  const uint8_t *at, *end;
} Recipe;

static int next(Recipe *recipe, int choices) {
  return recipe->at < recipe->end ? *recipe->at++ % choices : 0;
}

static const char *const names[] = {"x", "lat", "time", "z", "h"};

static void add_variable(int id, const char *name, const int *dimensions, Recipe *recipe) {
  static const char *const attributes[] = {"scale_factor",  "add_offset",  "_FillValue",
                                           "missing_value", "axis",        "valid_range",
                                           "valid_min",     "node_offset", "_Unsigned"};
  int along[4], variable = 0;
  const int rank = next(recipe, 5);
  for (int d = 0; d < rank; d++) along[d] = dimensions[next(recipe, 3)];
  if (nc_def_var(id, name, NC_BYTE + next(recipe, NC_DOUBLE), rank, along, &variable) != NC_NOERR) return;
  for (int count = next(recipe, 4); count > 0; count--) {
    uint8_t bytes[4 * sizeof(double)] = {0};
    const char *attribute = attributes[next(recipe, COUNT(attributes))];
    const nc_type type = NC_BYTE + next(recipe, NC_DOUBLE);
    for (size_t k = 0; k < sizeof(double); k++) bytes[k] = (uint8_t)next(recipe, 256);
    nc_put_att(id, variable, attribute, type, (size_t)next(recipe, 5), bytes);
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Recipe recipe = {data, data + size};
  const char *path = fuzz_file("table.nc", data, size);
  int id = 0, dimensions[3];
  if (nc_create(path, NC_CLOBBER, &id) != NC_NOERR) abort();
  for (size_t d = 0; d < COUNT(dimensions); d++)
    nc_def_dim(id, names[d], 1 + (size_t)next(&recipe, 4), &dimensions[d]);
  for (size_t k = 0; k < COUNT(names); k++) add_variable(id, names[k], dimensions, &recipe);
  nc_enddef(id);
  for (int variable = 0; variable < (int)COUNT(names); variable++) {
    double values[256];
    const int first = next(&recipe, 256) - 128, step = next(&recipe, 5) - 2;
    for (int k = 0; k < (int)COUNT(values); k++) values[k] = first + k * (step ? step : 1);
    nc_put_var_double(id, variable, values);
  }
  nc_close(id);
  if (file_exists(path)) try_table(path); /* NetCDF removes a file whose definition it refuses */
  return 0;
}
