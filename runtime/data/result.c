#include "runtime/data/result.h"

#include "common/checksum.h"
#include "runtime/data/container.h"
#include "runtime/data/origin.h"
#include "runtime/data/table.h"
#include "runtime/data/transfer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NEWEST_VERSION = 1 };

#define DAMAGED(what) FAIL(DPSBP_BAD_INPUT, "it is damaged: " what "; put back a copy")
#define FOREIGN()                                                                                            \
  FAIL(DPSBP_BAD_INPUT, "this is no result of dpsbp; name a run's final.nc, a snapshot's .nc or its "        \
                        "checkpoint.nc, or read other files with data()")

DpsbpStatus result_check(const DataFile *file) {
  if (!container_is_one(file)) return FOREIGN();
  return !checksum_is_present(file->stream) || checksum_is_intact(file->stream)
             ? DPSBP_OK
             : DAMAGED("its checksum is wrong");
}

/* ---- Reading. No size or value in the file is trusted. ---- */

typedef struct {
  const DataFile *file;
  const ResultRequest *request;
  ResultOrigin origin;
  int dimensions[MOST_DIMENSIONS];
  Transfer transfers[MOST_DIMENSIONS];
  char *settings;
  double *buffer;
} Reader;

static DpsbpStatus read_origin(Reader *reader, int id) {
  double version = 0;
  size_t length = 0;
  if (!container_numbers(id, NC_GLOBAL, "format_version", &version, 1) ||
      nc_inq_attlen(id, NC_GLOBAL, "settings", &length) != NC_NOERR || length > reader->file->size)
    return FOREIGN();
  if (version > NEWEST_VERSION)
    return FAIL(DPSBP_BAD_INPUT, "it has version %g, and this program reads version %d; use a newer dpsbp",
                version, NEWEST_VERSION);
  if (nc_inq_attid(id, NC_GLOBAL, "checkpoint_version", NULL) == NC_NOERR &&
      !checksum_is_present(reader->file->stream))
    return DAMAGED("its checksum is missing");
  reader->settings = calloc(length + 1, 1);
  if (!reader->settings) return OUT_OF_MEMORY();
  TRY(container_status(nc_get_att_text(id, NC_GLOBAL, "settings", reader->settings)));
  TRY(origin_parse(reader->settings, &reader->origin));
  if (strcmp(reader->origin.equation, reader->request->equation) == 0) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "it holds a state of %s, but the case's equation is %s; name a result of that",
              reader->origin.equation, reader->request->equation);
}

static DpsbpStatus renew_buffer(Reader *reader, double count) {
  TRY(data_check_room(count * sizeof(double), "use more ranks, or a coarser result"));
  free(reader->buffer);
  reader->buffer = calloc((size_t)count, sizeof(double));
  return reader->buffer ? DPSBP_OK : OUT_OF_MEMORY();
}

static bool has_rank(int id, int variable, int rank, int *dimensions) {
  int found = 0;
  return nc_inq_varndims(id, variable, &found) == NC_NOERR && found == rank &&
         nc_inq_vardimid(id, variable, dimensions) == NC_NOERR;
}

static DpsbpStatus plan_direction(Reader *reader, int id, int32_t d) {
  const size_t nodes = (size_t)reader->origin.nodes;
  int variable = 0;
  size_t count = 0;
  if (nc_inq_varid(id, (char[]){"xyz"[d], '\0'}, &variable) != NC_NOERR ||
      !has_rank(id, variable, 1, &reader->dimensions[d]) ||
      nc_inq_dimlen(id, reader->dimensions[d], &count) != NC_NOERR || count == 0 || count > INT32_MAX ||
      count % nodes)
    return DAMAGED("an axis is missing, or is not made of whole elements");
  TRY(renew_buffer(reader, (double)count));
  const double *axis = reader->buffer;
  TRY(container_status(nc_get_var_double(id, variable, reader->buffer)));
  for (size_t i = 1; i < count; i++)
    if (!isfinite(axis[i] - axis[0]) || !(i % nodes ? axis[i] > axis[i - 1] : axis[i] == axis[i - 1]))
      return DAMAGED("an axis is not made of elements in a row");
  const StoredLine line = {axis, (int32_t)(count / nodes), reader->origin.nodes, reader->origin.width};
  return transfer_plan(&reader->transfers[d], &line, reader->request->mesh, d);
}

/* A field has the dimensions (time, ..., y, x). */
static DpsbpStatus read_field(Reader *reader, int id, const char *name, double *values) {
  const Mesh *mesh = reader->request->mesh;
  int variable = 0, dimensions[MOST_DIMENSIONS + 1];
  size_t start[MOST_DIMENSIONS + 1] = {0}, count[MOST_DIMENSIONS + 1] = {1}, times = 0;
  if (nc_inq_varid(id, name, &variable) != NC_NOERR)
    return FAIL(DPSBP_BAD_INPUT, "it has no field %s; name a result that holds all the equation's fields",
                name);
  bool fits = has_rank(id, variable, mesh->dimensions + 1, dimensions) &&
              nc_inq_dimlen(id, dimensions[0], &times) == NC_NOERR && times == 1;
  double total = 1;
  for (int32_t d = 0, k = mesh->dimensions; fits && d < mesh->dimensions; d++, k--) {
    const Span needed = reader->transfers[d].needed;
    fits = dimensions[k] == reader->dimensions[d];
    start[k] = (size_t)needed.first, count[k] = (size_t)span_length(needed), total *= span_length(needed);
  }
  if (!fits)
    return FAIL(DPSBP_BAD_INPUT,
                "its field %s is not of one time on a mesh in %dD; name a file as dpsbp wrote it", name,
                mesh->dimensions);
  TRY(renew_buffer(reader, total));
  TRY(container_status(nc_get_vara_double(id, variable, start, count, reader->buffer)));
  transfer_apply(reader->transfers, mesh, reader->buffer, values);
  return DPSBP_OK;
}

static DpsbpStatus read_state(int id, void *context) {
  Reader *reader = context;
  const ResultRequest *request = reader->request;
  TRY(read_origin(reader, id));
  for (int32_t d = 0; d < request->mesh->dimensions; d++) TRY(plan_direction(reader, id, d));
  for (size_t k = 0; k < (size_t)request->fields; k++)
    TRY(read_field(reader, id, request->field_names[k],
                   request->state + k * mesh_owned_nodes(request->mesh)));
  return DPSBP_OK;
}

DpsbpStatus result_read(const DataFile *file, const ResultRequest *request) {
  Reader reader = {.file = file, .request = request};
  const DpsbpStatus status = container_read(file, read_state, &reader);
  for (int32_t d = 0; d < MOST_DIMENSIONS; d++) transfer_free(&reader.transfers[d]);
  free(reader.settings), free(reader.buffer);
  return status;
}
