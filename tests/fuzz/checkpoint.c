/* A checkpoint gives a solver that can step, or a message. Changed bytes never get past the checksum, so the
 * input is also taken for a list of edits to the stored sample, whose checksum is then mended. */
#include "runtime/run/checkpoint.h"
#include "common/checksum.h"
#include "tests/fuzz/fuzz.h"

#include <netcdf.h>
#include <string.h>

/* Each edit is this, and `size` bytes of data. */
typedef struct {
  uint8_t kind, target, place, size;
} Edit;

enum { MOST_BYTES = 1024 };

static void edit_attribute(int file, Edit edit, const double *data) {
  static const char *const names[] = {"clock", "identity", "checkpoint_version"};
  const char *name = names[edit.target % COUNT(names)];
  double bytes[MOST_BYTES] = {0};
  nc_type type = NC_NAT;
  size_t length = 0;
  if (nc_inq_att(file, NC_GLOBAL, name, &type, &length) != NC_NOERR) return;
  nc_get_att(file, NC_GLOBAL, name, bytes);
  memcpy((char *)bytes + edit.place, data, edit.size);
  if (edit.kind / 4 % 4 == 0) type = (nc_type)(NC_BYTE + edit.kind / 16 % NC_DOUBLE), length = edit.size;
  nc_put_att(file, NC_GLOBAL, name, type, length, bytes);
}

static void apply(int file, Edit edit, const double *data) {
  static const char *const names[] = {"h", "hu", "hv", "run_history", "run_snapshots"};
  const char *name = names[edit.target % COUNT(names)];
  int variable = 0, dimensions[3];
  if (edit.kind % 4 < 2) {
    edit_attribute(file, edit, data);
  } else if (nc_inq_varid(file, name, &variable) != NC_NOERR) {
    return;
  } else if (edit.kind % 4 == 2) {
    const size_t index[] = {edit.target % COUNT(names) < 3 ? 0 : edit.place % 16U, edit.place / 6U % 3,
                            edit.place % 6U};
    nc_put_var1_double(file, variable, index, data);
  } else {
    char other[32];
    snprintf(other, sizeof other, "old%d", variable);
    nc_rename_var(file, variable, other);
    snprintf(other, sizeof other, "size%d", variable);
    if (nc_def_dim(file, other, edit.place + 1U, dimensions) != NC_NOERR) return;
    dimensions[1] = dimensions[2] = dimensions[0];
    nc_def_var(file, name, NC_BYTE + edit.kind / 16 % NC_DOUBLE, edit.kind / 4 % 4, dimensions, &variable);
  }
}

static void write_edited(const char *path, const Text *sample, const uint8_t *data, size_t size) {
  Draft draft;
  int file = 0;
  if (file_begin(&draft, path) != DPSBP_OK) abort();
  fwrite(sample->data, 1, sample->length, draft.stream);
  if (fflush(draft.stream) != 0 || nc_open(draft.temporary.text, NC_WRITE, &file) != NC_NOERR) abort();
  for (int count = 0; count < 4 && size >= sizeof(Edit); count++) {
    const Edit edit = {data[0], data[1], data[2], data[3]};
    const size_t used = sizeof edit + edit.size < size ? sizeof edit + edit.size : size;
    double values[MOST_BYTES / sizeof(double)] = {0};
    memcpy(values, data + sizeof edit, used - sizeof edit);
    apply(file, edit, values);
    data += used, size -= used;
  }
  nc_close(file);
  uint64_t sum = 0;
  if (fflush(draft.stream) != 0 || checksum_sum(draft.temporary.text, 0, 1, &sum) != DPSBP_OK ||
      checksum_add(&draft, sum) != DPSBP_OK || file_commit(&draft) != DPSBP_OK)
    abort();
}

static void try_out(const char *path, DpsbpCase *loaded) {
  DpsbpSolver *solver = NULL;
  if (dpsbp_case_start(loaded, NULL, &solver) != DPSBP_OK) abort();
  Record record = {.totals = &case_output(loaded)->totals};
  if (checkpoint_read(path, solver, &record) != DPSBP_OK) {
    if (!strstr(dpsbp_error_message(), path)) abort();
  } else if (dpsbp_solver_advance(solver, 1, 2) == DPSBP_OK) {
    record_sample(&record, solver);
  }
  record_free(&record);
  dpsbp_solver_destroy(solver);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static DpsbpCase *loaded;
  static Text sample;
  if (!loaded && (dpsbp_case_load(SAMPLES "/case.lua", NULL, 0, &loaded) != DPSBP_OK ||
                  file_read(&sample, SAMPLES "/checkpoint.nc") != DPSBP_OK))
    abort();
  const char *path = fuzz_file("checkpoint.nc", data, size);
  try_out(path, loaded);
  write_edited(path, &sample, data, size);
  try_out(path, loaded);
  return 0;
}
