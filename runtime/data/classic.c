/* NetCDF does not tell where the data start. Each variable's entry in the header ends with its offset, so
 * this adds up the sizes of the entries, and reads those. */
#include "runtime/data/classic.h"

#include <math.h>
#include <netcdf.h>
#include <string.h>

enum { TAG = 4 }; /* the bytes of the magic number, of a list's kind, and of a type */

typedef struct {
  const DataFile *file;
  int id;
  size_t count, offset; /* the bytes of each, which depend on the format */
  size_t at;            /* in the header */
  double start, bytes;  /* of the data */
} Walk;

static size_t bytes_of_type(const Walk *walk, nc_type type) {
  size_t size = 0;
  nc_inq_type(walk->id, type, NULL, &size);
  return size;
}

static void pass_array(Walk *walk, size_t bytes) { walk->at += walk->count + (bytes + 3) / 4 * 4; }

static void pass_attributes(Walk *walk, int variable) {
  char name[NC_MAX_NAME + 1] = "";
  walk->at += TAG + walk->count;
  for (int k = 0; nc_inq_attname(walk->id, variable, k, name) == NC_NOERR; k++) {
    nc_type type = NC_NAT;
    size_t length = 0;
    nc_inq_att(walk->id, variable, name, &type, &length);
    pass_array(walk, strlen(name));
    walk->at += TAG;
    pass_array(walk, length * bytes_of_type(walk, type));
  }
}

static bool pass_variable(Walk *walk, int variable) {
  char name[NC_MAX_NAME + 1] = "";
  int rank = 0, dimensions[NC_MAX_VAR_DIMS];
  nc_type type = NC_NAT;
  if (nc_inq_varndims(walk->id, variable, &rank) != NC_NOERR || rank > NC_MAX_VAR_DIMS ||
      nc_inq_var(walk->id, variable, name, &type, NULL, dimensions, NULL) != NC_NOERR)
    return false;
  double bytes = (double)bytes_of_type(walk, type), start = 0;
  for (int d = 0; d < rank; d++) {
    size_t length = 0;
    nc_inq_dimlen(walk->id, dimensions[d], &length);
    bytes *= (double)length;
  }
  pass_array(walk, strlen(name));
  pass_array(walk, (size_t)rank * walk->count);
  pass_attributes(walk, variable);
  uint8_t digits[8];
  if (!data_file_peek(walk->file, walk->at + TAG + walk->count, digits, walk->offset)) return false;
  walk->at += TAG + walk->count + walk->offset;
  for (size_t k = 0; k < walk->offset; k++) start = 256 * start + digits[k];
  walk->start = fmin(walk->start, start), walk->bytes += bytes;
  return start + bytes <= (double)walk->file->size;
}

DpsbpStatus classic_check_whole(const DataFile *file, int id) {
  char version = 0, name[NC_MAX_NAME + 1] = "";
  data_file_peek(file, TAG - 1, &version, 1);
  Walk walk = {file, id, version == 5 ? 8 : 4, version == 1 ? 4 : 8, .start = (double)file->size};
  int dimensions = 0, variables = 0;
  bool whole = nc_inq(id, &dimensions, &variables, NULL, NULL) == NC_NOERR;
  walk.at = 3 * (TAG + walk.count); /* the file's own head, and those of its dimensions and its variables */
  for (int d = 0; whole && d < dimensions; d++) {
    whole = nc_inq_dimname(id, d, name) == NC_NOERR;
    pass_array(&walk, strlen(name) + walk.count);
  }
  pass_attributes(&walk, NC_GLOBAL);
  for (int variable = 0; whole && variable < variables; variable++) whole = pass_variable(&walk, variable);
  if (whole && walk.start + walk.bytes <= (double)file->size) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "it is cut short, at %zu bytes; copy it again", file->size);
}
