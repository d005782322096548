#include "runtime/run/checkpoint.h"

#include "runtime/case/grid.h"
#include "runtime/output/dataset.h"
#include "runtime/parallel/ranks.h"
#include "runtime/run/checksum.h"
#include "runtime/run/identity.h"
#include "runtime/solver/inspect.h"
#include "runtime/solver/times.h"

#include <errno.h>
#include <math.h>
#include <netcdf.h>
#include <stdlib.h>
#include <string.h>

/* The attribute `clock`. Step counts are exact in a double. */
enum { TIME, STEPS, DT, ANCHOR_TIME, ANCHOR_STEPS, FIRST_DT, CLOCK_VALUES };

/* The variables and dimensions of the record. No field's name has a '.', so the second set never clashes. */
enum { HISTORY, HISTORY_VALUE, SNAPSHOTS, SNAPSHOT, RECORD_NAMES };

static const char *const *record_names(const DpsbpSolver *solver) {
  static const char *const names[][RECORD_NAMES] = {
      {"run_history", "run_history_value", "run_snapshots", "run_snapshot"},
      {"run.history", "run.history_value", "run.snapshots", "run.snapshot"}};
  const DpsbpInfo *info = dpsbp_solver_info(solver);
  for (int32_t k = 0; k < info->fields * RECORD_NAMES; k++)
    if (strcmp(info->field_names[k / RECORD_NAMES], names[0][k % RECORD_NAMES]) == 0) return names[1];
  return names[0];
}

/* ---- Writing ---- */

typedef struct {
  DpsbpClock clock;
  const Record *record;
  const char *const *names;
  Text identity;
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
  TRY_NC(dataset_put_text(file, NC_GLOBAL, "identity", text_string(&addition->identity)));
  TRY_NC(
      put_series(file, addition->names[HISTORY], addition->names[HISTORY_VALUE], &addition->record->history));
  return put_series(file, addition->names[SNAPSHOTS], addition->names[SNAPSHOT],
                    &addition->record->snapshots);
}

static DpsbpStatus write_with_checksum(const char *path, const Dataset *dataset) {
  Draft draft;
  TRY(stream_begin_file(&draft, path));
  DpsbpStatus status = dataset_write(&draft, dataset);
  if (status == DPSBP_OK && ranks_self() == 0) status = checksum_add(&draft);
  return stream_end_file(&draft, status);
}

DpsbpStatus checkpoint_write(const char *path, const DpsbpCase *loaded, DpsbpSolver *solver,
                             const Record *record) {
  Quantities fields = case_output(loaded)->fields;
  fields.count = (size_t)dpsbp_solver_info(solver)->fields;
  Addition addition = {dpsbp_solver_clock(solver), record, record_names(solver), {0}};
  DpsbpStatus status = ranks_agree(identity_describe(&addition.identity, solver, record->totals));
  const size_t added_bytes =
      (record->history.count + record->snapshots.count) * sizeof(double) + addition.identity.length;
  if (status == DPSBP_OK)
    status =
        write_with_checksum(path, &(Dataset){loaded, solver, &fields, put_addition, &addition, added_bytes});
  text_free(&addition.identity);
  return status;
}

/* ---- Reading. Rank 0 alone has the file, and trusts no size or value in it. ---- */

typedef struct {
  DpsbpSolver *solver;
  FILE *stream;
  size_t bytes;
  int file, variable;
} Reader;

/* What rank 0 tells the others. */
typedef struct {
  DpsbpClock clock;
  double first_dt;
  bool retuned;
} Header;

#define DAMAGED(...)                                                                                         \
  (error_set(__VA_ARGS__),                                                                                   \
   FAIL(DPSBP_BAD_INPUT, "the checkpoint is damaged: %s; put back a copy, or start afresh with --overwrite", \
        dpsbp_error_message()))

static DpsbpStatus open_file(Reader *reader, const char *path) {
  reader->stream = fopen(path, "rb");
  if (!reader->stream) return FAIL(DPSBP_BAD_INPUT, "cannot read it: %s", strerror(errno));
  if (!checksum_is_intact(reader->stream)) return DAMAGED("its checksum is wrong");
  reader->bytes = (size_t)ftello(reader->stream);
  int file = 0;
  const int code = nc_open(dataset_path(reader->stream).text, NC_NOWRITE, &file);
  if (code != NC_NOERR) return DAMAGED("%s", nc_strerror(code));
  reader->file = file;
  return DPSBP_OK;
}

static DpsbpStatus get_numbers(const Reader *reader, const char *name, size_t count, double *values) {
  size_t length = 0;
  if (nc_inq_attlen(reader->file, NC_GLOBAL, name, &length) != NC_NOERR || length != count ||
      nc_get_att_double(reader->file, NC_GLOBAL, name, values) != NC_NOERR)
    return DAMAGED("it has no %s", name);
  return DPSBP_OK;
}

static bool is_count(double value) { return value >= 0 && value <= 0x1p53 && value == floor(value); }

static DpsbpStatus get_clock(const Reader *reader, Header *header) {
  double v[CLOCK_VALUES];
  TRY(get_numbers(reader, "clock", CLOCK_VALUES, v));
  /* An automatic step has a code below 0 for its anchor's steps. */
  const double lag = v[TIME] - (v[ANCHOR_TIME] + (v[STEPS] - v[ANCHOR_STEPS]) * v[DT]);
  bool possible =
      is_count(v[STEPS]) && is_count(fabs(v[ANCHOR_STEPS])) &&
      (v[ANCHOR_STEPS] < 0 || (v[ANCHOR_STEPS] <= v[STEPS] && fabs(lag) <= v[DT] + TIME_ROUND_OFF * v[TIME]));
  for (int i = 0; i < CLOCK_VALUES; i++)
    possible = possible && isfinite(v[i]) && (v[i] >= 0 || i == ANCHOR_STEPS);
  if (!possible) return DAMAGED("its clock is impossible");
  header->first_dt = v[FIRST_DT];
  header->clock = (DpsbpClock){v[TIME], (int64_t)v[STEPS], v[DT], v[ANCHOR_TIME], (int64_t)v[ANCHOR_STEPS]};
  return DPSBP_OK;
}

static DpsbpStatus check_identity(const Reader *reader, const Record *record, bool *retuned) {
  size_t length = 0;
  if (nc_inq_attlen(reader->file, NC_GLOBAL, "identity", &length) != NC_NOERR || length > reader->bytes)
    return DAMAGED("it has no identity");
  char *stored = calloc(length + 1, 1);
  if (!stored) return OUT_OF_MEMORY();
  const DpsbpStatus status = nc_get_att_text(reader->file, NC_GLOBAL, "identity", stored) == NC_NOERR
                                 ? identity_adopt(stored, reader->solver, record->totals, retuned)
                                 : DAMAGED("it has no identity");
  free(stored);
  return status;
}

static DpsbpStatus get_header(Reader *reader, const char *path, const Record *record, Header *header) {
  TRY(open_file(reader, path));
  double version = 0;
  TRY(get_numbers(reader, "checkpoint_version", 1, &version));
  if (version != 1 && version != CHECKPOINT_VERSION)
    return FAIL(DPSBP_BAD_INPUT,
                "the checkpoint has version %g, and this program reads versions 1 to %d; "
                "restart with the program that wrote it",
                version, CHECKPOINT_VERSION);
  TRY(check_identity(reader, record, &header->retuned));
  return get_clock(reader, header);
}

/* Selects a variable of `rank` dimensions, and gives their lengths. */
static DpsbpStatus find_variable(Reader *reader, const char *name, int rank, size_t *lengths) {
  int found_rank = 0, dimensions[3];
  bool good = nc_inq_varid(reader->file, name, &reader->variable) == NC_NOERR &&
              nc_inq_varndims(reader->file, reader->variable, &found_rank) == NC_NOERR &&
              found_rank == rank && nc_inq_vardimid(reader->file, reader->variable, dimensions) == NC_NOERR;
  for (int d = 0; good && d < rank; d++)
    good = nc_inq_dimlen(reader->file, dimensions[d], &lengths[d]) == NC_NOERR &&
           lengths[d] <= reader->bytes / sizeof(double);
  return good ? DPSBP_OK : DAMAGED("it has no %s", name);
}

static DpsbpStatus get_series(Reader *reader, const char *name, Series *series) {
  const bool reading = ranks_self() == 0;
  size_t count = 0;
  TRY(ranks_agree(reading ? find_variable(reader, name, 1, &count) : DPSBP_OK));
  ranks_broadcast(&count, sizeof count);
  TRY(series_extend(series, count));
  const int code =
      reading && count ? nc_get_var_double(reader->file, reader->variable, series->values) : NC_NOERR;
  TRY(ranks_agree(code == NC_NOERR ? DPSBP_OK : DAMAGED("%s: %s", name, nc_strerror(code))));
  ranks_broadcast(series->values, count * sizeof *series->values);
  return DPSBP_OK;
}

/* Whether every `stride`-th value is a time, in order, up to `now`. */
static bool is_timeline(const Series *series, size_t stride, double now) {
  double last = -1;
  for (size_t i = 0; i < series->count; i += stride) {
    const double time = series->values[i];
    if (!(time >= 0 && time > last && time <= now)) return false;
    last = time;
  }
  return series->count % stride == 0;
}

static DpsbpStatus get_record(Reader *reader, double now, Record *record) {
  TRY(get_series(reader, record_names(reader->solver)[HISTORY], &record->history));
  TRY(get_series(reader, record_names(reader->solver)[SNAPSHOTS], &record->snapshots));
  if (record_rows(record) > 0 && is_timeline(&record->history, record_columns(record), now) &&
      is_timeline(&record->snapshots, 1, now))
    return DPSBP_OK;
  return DAMAGED("its history is out of order");
}

static DpsbpStatus get_piece(void *context, const Piece *piece) {
  const Reader *reader = context;
  const Slab slab = dataset_slab(dpsbp_solver_info(reader->solver), piece);
  const int code = nc_get_vara_double(reader->file, reader->variable, slab.start, slab.count, piece->values);
  return code == NC_NOERR ? DPSBP_OK : DAMAGED("%s", nc_strerror(code));
}

static DpsbpStatus get_state(Reader *reader, double *state) {
  const DpsbpInfo *info = dpsbp_solver_info(reader->solver);
  for (size_t k = 0; k < (size_t)info->fields; k++) {
    size_t lengths[3];
    TRY(ranks_agree(ranks_self() == 0
                        ? find_variable(reader, info->field_names[k], 1 + info->problem.dimensions, lengths)
                        : DPSBP_OK));
    TRY(stream_in(reader->solver, &state[k * info->nodes], get_piece, reader));
  }
  return dpsbp_solver_set_state(reader->solver, state) == DPSBP_OK ? DPSBP_OK
                                                                   : DAMAGED("%s", dpsbp_error_message());
}

static DpsbpStatus restore(Reader *reader, const char *path, Record *record) {
  Header header = {0};
  TRY(ranks_agree(ranks_self() == 0 ? get_header(reader, path, record, &header) : DPSBP_OK));
  ranks_broadcast(&header, sizeof header);
  const size_t parameters = (size_t)equation_first_frozen(solver_equation(reader->solver)->spec) +
                            (size_t)solver_scheme(reader->solver)->frozen.count;
  ranks_broadcast(solver_parameters(reader->solver), parameters * sizeof(double));
  DpsbpClock clock = header.clock;
  TRY(get_record(reader, clock.time, record));
  record->first_dt = header.retuned ? 0 : header.first_dt;
  if (header.retuned)
    clock =
        (DpsbpClock){clock.time, clock.steps, dpsbp_solver_clock(reader->solver).dt, clock.time, clock.steps};

  double *state = NULL;
  TRY(grid_allocate(reader->solver, dpsbp_solver_info(reader->solver)->fields, &state));
  const DpsbpStatus status = get_state(reader, state);
  free(state);
  if (status == DPSBP_OK) dpsbp_solver_set_clock(reader->solver, clock);
  return status;
}

DpsbpStatus checkpoint_read(const char *path, DpsbpSolver *solver, Record *record) {
  Reader reader = {.solver = solver, .file = -1};
  const DpsbpStatus status = restore(&reader, path, record);
  if (reader.file >= 0) nc_close(reader.file);
  if (reader.stream) fclose(reader.stream);
  if (status != DPSBP_OK) error_prefix("%s: ", path);
  return status;
}
