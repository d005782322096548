/* Interface nodes appear twice, and CF wants coordinate variables to rise strictly. So the dimensions are the
 * node indices i, j and k, and x(i), y(j) and z(k) are auxiliary coordinates. */
#include "runtime/output/dataset.h"

#include "runtime/output/summary.h"
#include "runtime/parallel/ranks.h"
#include "runtime/solver/inspect.h"

#include <errno.h>
#include <fcntl.h>
#include <hdf5.h>
#include <netcdf.h>
#include <stdlib.h>
#include <string.h>

static bool left_open;

bool dataset_left_open(void) { return left_open; }

static DpsbpStatus explain(const char *path, int code) {
  if (code == NC_NOERR) return DPSBP_OK;
  if (code == NC_ENAMEINUSE)
    return FAIL(DPSBP_BAD_INPUT, "%s: a field has the name of a coordinate; rename it", path);
  return FAIL(DPSBP_BAD_INPUT, "%s: cannot write it: %s; check that the disk has room", path,
              nc_strerror(code));
}

Path dataset_path(FILE *stream) {
  Path path;
  snprintf(path.text, sizeof path.text, "/dev/fd/%d", fileno(stream));
  return path;
}

Slab dataset_slab(const DpsbpSolver *solver, const Piece *piece) {
  const Mesh *mesh = solver_mesh(solver);
  Slab slab = {.count = {1}};
  size_t first = (size_t)piece->first, count = piece->count;
  for (int32_t d = 0, k = mesh->dimensions; k > 0; d++, k--) {
    const size_t length = (size_t)mesh_axis_nodes(mesh, d);
    slab.start[k] = first % length, slab.count[k] = count < length ? count : length;
    first /= length, count /= slab.count[k];
  }
  return slab;
}

int dataset_put_text(int file, int variable, const char *name, const char *text) {
  return nc_put_att_text(file, variable, name, strlen(text), text);
}

/* To free(); NULL without memory. */
static char *settings_of(const Dataset *dataset) {
  json_t *settings = summary_create("run", dataset->subject.loaded, dataset->subject.solver);
  char *text = json_dumps(settings, 0);
  json_decref(settings);
  return text;
}

static int put_settings(int file, const Dataset *dataset) {
  char *text = settings_of(dataset);
  const int code = text ? dataset_put_text(file, NC_GLOBAL, "settings", text) : NC_ENOMEM;
  free(text);
  return code;
}

static int put_provenance(int file, const Dataset *dataset) {
  static const int version = DATASET_VERSION;
  char source[64];
  snprintf(source, sizeof source, "dpsbp %s", dpsbp_version());
  TRY_NC(dataset_put_text(file, NC_GLOBAL, "Conventions", "CF-1.8"));
  TRY_NC(dataset_put_text(file, NC_GLOBAL, "title", case_name(dataset->subject.loaded)));
  TRY_NC(dataset_put_text(file, NC_GLOBAL, "source", source));
  TRY_NC(nc_put_att_int(file, NC_GLOBAL, "format_version", NC_INT, 1, &version));
  TRY_NC(dataset_put_text(file, NC_GLOBAL, "case", case_text(dataset->subject.loaded)));
  return put_settings(file, dataset);
}

static int define(int file, const DpsbpCase *loaded, const char *name, int rank, const int *dimensions,
                  int *variable) {
  TRY_NC(nc_def_var(file, name, NC_DOUBLE, rank, dimensions, variable));
  TRY_NC(dataset_put_text(file, *variable, "long_name", name));
  const char *field = subject_maximum_of(loaded, name);
  return dataset_put_text(file, *variable, "units", case_units(loaded, field ? field : name));
}

typedef struct {
  const char *name, *dimension;
  const char *axis; /* may be NULL */
  size_t length;
  const double *values;
} Coordinate;

static int put_coordinate(int file, const DpsbpCase *loaded, Coordinate coordinate, int *dimension) {
  int variable = 0;
  TRY_NC(nc_def_dim(file, coordinate.dimension, coordinate.length, dimension));
  TRY_NC(define(file, loaded, coordinate.name, 1, dimension, &variable));
  if (coordinate.axis) TRY_NC(dataset_put_text(file, variable, "axis", coordinate.axis));
  return nc_put_var_double(file, variable, coordinate.values);
}

/* To CF, a time axis counts from a date. Without one, the time is a plain coordinate: a date of our own would
 * make readers turn its numbers into days of a calendar. */
static const char *time_axis(const DpsbpCase *loaded) {
  return strstr(case_units(loaded, "time"), " since ") ? "T" : NULL;
}

static int put_head(int file, const Dataset *dataset) {
  static const char *const names[][4] = {
      {"x", "i", "X", "x"}, {"y", "j", "Y", "x y"}, {"z", "k", "Z", "x y z"}};
  const Mesh *mesh = solver_mesh(dataset->subject.solver);
  const double time = dpsbp_solver_clock(dataset->subject.solver).time;
  const Coordinate t = {"time", "time", time_axis(dataset->subject.loaded), 1, &time};
  int dimensions[1 + MOST_DIMENSIONS], rank = 0;
  TRY_NC(nc_set_fill(file, NC_NOFILL, NULL));
  TRY_NC(put_provenance(file, dataset));
  TRY_NC(put_coordinate(file, dataset->subject.loaded, t, &dimensions[rank++]));
  for (int32_t d = mesh->dimensions - 1; d >= 0; d--) {
    const Coordinate axis = {names[d][0], names[d][1], names[d][2], (size_t)mesh_axis_nodes(mesh, d),
                             mesh->axis[d]};
    TRY_NC(put_coordinate(file, dataset->subject.loaded, axis, &dimensions[rank++]));
  }
  for (size_t k = 0; k < dataset->quantities->count; k++) {
    int variable = 0;
    TRY_NC(define(file, dataset->subject.loaded, dataset->quantities->items[k], rank, dimensions, &variable));
    TRY_NC(nc_def_var_chunking(file, variable, NC_CONTIGUOUS, NULL));
    TRY_NC(dataset_put_text(file, variable, "coordinates", names[mesh->dimensions - 1][3]));
  }
  return dataset->add ? dataset->add(file, dataset->context) : NC_NOERR;
}

/* HDF5 neither names a full disk nor recovers well from one, so the room is tried before it starts. */
static int try_room(FILE *stream, const Dataset *dataset) {
  enum { BYTES_A_FILE = 16384, BYTES_A_VARIABLE = 1024 };
  const Mesh *mesh = solver_mesh(dataset->subject.solver);
  const size_t variables = dataset->quantities->count;
  size_t values = variables * (size_t)mesh_total_nodes(mesh);
  for (int32_t d = 0; d < mesh->dimensions; d++) values += (size_t)mesh_axis_nodes(mesh, d);
  char *settings = settings_of(dataset);
  const size_t bytes = values * sizeof(double) + dataset->added_bytes +
                       strlen(case_text(dataset->subject.loaded)) + (settings ? strlen(settings) : 0) +
                       variables * BYTES_A_VARIABLE + BYTES_A_FILE;
  free(settings);
  const int code = posix_fallocate(fileno(stream), 0, (off_t)bytes);
  return code == ENOSPC || code == EDQUOT || code == EFBIG ? code
                                                           : NC_NOERR; /* NetCDF's codes include errno's */
}

static int create(FILE *stream, const Dataset *dataset, int *file) {
  TRY_NC(try_room(stream, dataset));
  int created = 0;
  const int code = nc_create(dataset_path(stream).text, NC_NETCDF4 | NC_CLOBBER, &created);
  if (code != NC_NOERR) left_open = true;
  TRY_NC(code);
  *file = created;
  return put_head(created, dataset);
}

/* HDF5 gives a variable its place when the first value is written. */
static int make_room(int file, const Dataset *dataset) {
  const Piece last = {mesh_total_nodes(solver_mesh(dataset->subject.solver)) - 1, 1, &(double){0}};
  const Slab slab = dataset_slab(dataset->subject.solver, &last);
  for (size_t k = 0; k < dataset->quantities->count; k++) {
    int variable = 0;
    TRY_NC(nc_inq_varid(file, dataset->quantities->items[k], &variable));
    TRY_NC(nc_put_vara_double(file, variable, slab.start, slab.count, last.values));
  }
  return NC_NOERR;
}

/* NetCDF renames a variable that has the name of a dimension. */
static int find_offsets(FILE *stream, const Quantities *quantities, int64_t *offsets) {
  /* A gnuplot that started meanwhile has inherited the writer's lock. */
  const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
  H5Pset_file_locking(access, false, true);
  const hid_t file = H5Fopen(dataset_path(stream).text, H5F_ACC_RDONLY, access);
  H5Pclose(access);
  bool found = file >= 0;
  for (size_t k = 0; found && k < quantities->count; k++) {
    char renamed[2 * NAME_SIZE];
    snprintf(renamed, sizeof renamed, "_nc4_non_coord_%s", quantities->items[k]);
    const hid_t variable = H5Dopen2(
        file, H5Lexists(file, renamed, H5P_DEFAULT) > 0 ? renamed : quantities->items[k], H5P_DEFAULT);
    const haddr_t offset = variable >= 0 ? H5Dget_offset(variable) : HADDR_UNDEF;
    found = offset != HADDR_UNDEF, offsets[k] = (int64_t)offset;
    if (variable >= 0) H5Dclose(variable);
  }
  if (file >= 0) H5Fclose(file);
  return found ? NC_NOERR : NC_EHDFERR;
}

/* All of the file but the fields' values, which lie in one piece each. */
static int lay_out(FILE *stream, const Dataset *dataset, int64_t *offsets) {
  int file = -1, code = create(stream, dataset, &file);
  if (code == NC_NOERR) code = make_room(file, dataset);
  const int closed = file >= 0 ? nc_close(file) : NC_NOERR;
  if (closed != NC_NOERR) left_open = true;
  TRY_NC(code);
  TRY_NC(closed);
  return find_offsets(stream, dataset->quantities, offsets);
}

DpsbpStatus dataset_write(Draft *draft, const Dataset *dataset) {
  int64_t offsets[MOST_NAMES] = {0};
  TRY(ranks_agree(draft->stream ? explain(draft->path.text, lay_out(draft->stream, dataset, offsets))
                                : DPSBP_OK));
  for (size_t k = 0; k < dataset->quantities->count; k++)
    TRY(subject_write(dataset->subject, dataset->quantities->items[k], draft, offsets[k]));
  return DPSBP_OK;
}
