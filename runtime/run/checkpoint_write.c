#include "runtime/run/checkpoint.h"

#include "runtime/output/dataset.h"
#include "runtime/parallel/ranks.h"
#include "runtime/run/checkpoint_names.h"
#include "runtime/run/identity.h"
#include "runtime/solver/inspect.h"

#include <netcdf.h>
#include <stdlib.h>

typedef struct {
  DpsbpClock clock;
  const Record *record;
  double inflows[MOST_FIELDS];
  const char *const *names;
  Text identity;
  char *probes, *maxima; /* JSON, or NULL */
} Addition;

/* An empty series gets an unlimited dimension, which is the only kind that can be empty. */
static int put_series(int file, const char *name, const char *dimension_name, const Series *series) {
  int dimension = 0, variable = 0;
  TRY_NC(nc_def_dim(file, dimension_name, series->count, &dimension));
  TRY_NC(nc_def_var(file, name, NC_DOUBLE, 1, &dimension, &variable));
  return series->count ? nc_put_var_double(file, variable, series->values) : NC_NOERR;
}

static int put_addition(int file, const void *context) {
  static const int version = CHECKPOINT_VERSION;
  const Addition *addition = context;
  const DpsbpClock *clock = &addition->clock;
  const double values[CLOCK_VALUES] = {
      clock->time,        (double)clock->steps,        clock->dt,
      clock->anchor_time, (double)clock->anchor_steps, addition->record->first_dt};
  TRY_NC(nc_put_att_int(file, NC_GLOBAL, "checkpoint_version", NC_INT, 1, &version));
  TRY_NC(nc_put_att_double(file, NC_GLOBAL, "clock", NC_DOUBLE, CLOCK_VALUES, values));
  if (addition->record->limited)
    TRY_NC(nc_put_att_int(file, NC_GLOBAL, "limited_area", NC_INT, 1, &(int){1}));
  if (addition->record->inflows)
    TRY_NC(nc_put_att_double(file, NC_GLOBAL, "inflows", NC_DOUBLE, addition->record->inflows,
                             addition->inflows));
  TRY_NC(dataset_put_text(file, NC_GLOBAL, "identity", text_string(&addition->identity)));
  if (addition->maxima) TRY_NC(dataset_put_text(file, NC_GLOBAL, MAXIMA_ATTRIBUTE, addition->maxima));
  if (addition->probes) {
    TRY_NC(dataset_put_text(file, NC_GLOBAL, PROBES_ATTRIBUTE, addition->probes));
    TRY_NC(put_series(file, PROBES_VARIABLE, PROBES_DIMENSION, &addition->record->probes.rows));
  }
  TRY_NC(
      put_series(file, addition->names[HISTORY], addition->names[HISTORY_VALUE], &addition->record->history));
  return put_series(file, addition->names[SNAPSHOTS], addition->names[SNAPSHOT],
                    &addition->record->snapshots);
}

static DpsbpStatus write_with_checksum(const char *path, const Dataset *dataset) {
  Draft draft;
  TRY(stream_begin_file(&draft, path));
  return stream_end_checked_file(&draft, dataset_write(&draft, dataset));
}

static DpsbpStatus describe_maxima(const Record *record, char **text) {
  const Quantities *of = &record->wanted_maxima->of;
  json_t *since = json_object();
  for (size_t k = 0; k < of->count; k++)
    json_object_set_new(since, of->items[k], json_real(record->since[k]));
  if (json_object_size(since) == of->count) *text = json_dumps(since, 0);
  json_decref(since);
  return *text ? DPSBP_OK : OUT_OF_MEMORY();
}

static DpsbpStatus describe(Addition *addition, DpsbpSolver *solver) {
  const Record *record = addition->record;
  TRY(identity_describe(&addition->identity, solver, record->totals));
  if (record->maxima) TRY(describe_maxima(record, &addition->maxima));
  if (!record->probes.plan) return DPSBP_OK;
  addition->probes = json_dumps(record->probes.plan, 0);
  return addition->probes ? DPSBP_OK : OUT_OF_MEMORY();
}

DpsbpStatus checkpoint_write(const char *path, const DpsbpCase *loaded, DpsbpSolver *solver,
                             const Record *record) {
  const Quantities *maxima = &case_output(loaded)->maxima.names;
  Quantities fields = case_output(loaded)->fields;
  fields.count = (size_t)dpsbp_solver_info(solver)->fields;
  for (size_t k = 0; k < maxima->count; k++) fields.items[fields.count++] = maxima->items[k];
  Addition addition = {.clock = dpsbp_solver_clock(solver), .record = record, .names = record_names(solver)};
  solver_inflows(solver, addition.inflows);
  DpsbpStatus status = ranks_agree(describe(&addition, solver));
  const size_t added_bytes =
      (record->history.count + record->snapshots.count + record->probes.rows.count) * sizeof(double) +
      addition.identity.length + (addition.probes ? strlen(addition.probes) : 0);
  const Dataset dataset = {{loaded, solver, record->maxima}, &fields, put_addition, &addition, added_bytes};
  if (status == DPSBP_OK) status = write_with_checksum(path, &dataset);
  text_free(&addition.identity);
  free(addition.probes), free(addition.maxima);
  return status;
}
