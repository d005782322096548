/* Rank 0 alone has the file, and trusts no size or value in it. */
#include "runtime/run/checkpoint.h"

#include "common/checksum.h"
#include "runtime/case/grid.h"
#include "runtime/output/console.h"
#include "runtime/output/dataset.h"
#include "runtime/parallel/ranks.h"
#include "runtime/run/checkpoint_names.h"
#include "runtime/run/identity.h"
#include "runtime/solver/inspect.h"
#include "runtime/solver/times.h"

#include <errno.h>
#include <math.h>
#include <netcdf.h>
#include <stdlib.h>

typedef struct {
  DpsbpSolver *solver;
  FILE *stream;
  size_t bytes;
  int file, variable;
} Reader;

/* What rank 0 tells the others. */
typedef struct {
  DpsbpClock clock;
  double first_dt, inflows[MOST_FIELDS];
  bool retuned, limited;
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

/* Appends an attribute, unless it is absent. */
static DpsbpStatus get_text(const Reader *reader, const char *name, Text *text) {
  size_t length = 0;
  if (nc_inq_attlen(reader->file, NC_GLOBAL, name, &length) == NC_ENOTATT) return DPSBP_OK;
  if (length == 0 || length > reader->bytes) return DAMAGED("it has no %s", name);
  char *stored = calloc(length + 1, 1);
  if (!stored) return OUT_OF_MEMORY();
  const int code = nc_get_att_text(reader->file, NC_GLOBAL, name, stored);
  text_add_bytes(text, stored, length);
  free(stored);
  return code == NC_NOERR ? text_status(text) : DAMAGED("it has no %s", name);
}

/* Gives all ranks an attribute's object, or NULL if it is absent. Release it even after a failure. */
static DpsbpStatus get_object(const Reader *reader, const char *name, json_t **object) {
  Text text = {0};
  DpsbpStatus status = ranks_agree(ranks_self() == 0 ? get_text(reader, name, &text) : DPSBP_OK);
  size_t length = text.length;
  ranks_broadcast(&length, sizeof length);
  if (ranks_self() > 0 && length > 0) text_printf(&text, "%*s", (int)length, "");
  if (status == DPSBP_OK) status = ranks_agree(text_status(&text));
  if (status == DPSBP_OK && length > 0) {
    ranks_broadcast(text.data, length);
    *object = json_loadb(text.data, length, 0, NULL);
    status = ranks_agree(json_is_object(*object) ? DPSBP_OK : DAMAGED("its %s cannot be read", name));
  }
  text_free(&text);
  return status;
}

static DpsbpStatus check_identity(const Reader *reader, const Record *record, bool *retuned) {
  Text stored = {0};
  DpsbpStatus status = get_text(reader, "identity", &stored);
  if (status == DPSBP_OK)
    status = stored.length ? identity_adopt(stored.data, reader->solver, record->totals, retuned)
                           : DAMAGED("it has no identity");
  text_free(&stored);
  return status;
}

static DpsbpStatus get_header(Reader *reader, const char *path, const Record *record, Header *header) {
  TRY(open_file(reader, path));
  double version = 0;
  TRY(get_numbers(reader, "checkpoint_version", 1, &version));
  if (version != 1 && version != 2 && version != CHECKPOINT_VERSION)
    return FAIL(DPSBP_BAD_INPUT,
                "the checkpoint has version %g, and this program reads versions 1 to %d; "
                "restart with the program that wrote it",
                version, CHECKPOINT_VERSION);
  TRY(check_identity(reader, record, &header->retuned));
  if (record->inflows) TRY(get_numbers(reader, "inflows", record->inflows, header->inflows));
  header->limited = nc_inq_attid(reader->file, NC_GLOBAL, "limited_area", NULL) == NC_NOERR;
  return get_clock(reader, header);
}

/* Selects a variable of `rank` dimensions, and gives their lengths. */
static DpsbpStatus find_variable(Reader *reader, const char *name, int rank, size_t *lengths) {
  int found_rank = 0, dimensions[1 + MOST_DIMENSIONS];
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
  enum { PIECE = 1 << 24 }; /* MPI counts bytes in an int */
  for (size_t first = 0; first < count; first += PIECE)
    ranks_broadcast(series->values + first, (count - first < PIECE ? count - first : PIECE) * sizeof(double));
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

static DpsbpStatus get_probes(Reader *reader, double now, ProbeLog *log) {
  TRY(get_object(reader, PROBES_ATTRIBUTE, &log->plan));
  if (!log->plan) return DPSBP_OK;
  if (!probe_plan_is_sound(log->plan)) return DAMAGED("its probes cannot be read");
  TRY(get_series(reader, PROBES_VARIABLE, &log->rows));
  return is_timeline(&log->rows, probe_log_columns(log), now) ? DPSBP_OK
                                                              : DAMAGED("its probes are out of order");
}

static DpsbpStatus get_piece(void *context, const Piece *piece) {
  const Reader *reader = context;
  const Slab slab = dataset_slab(reader->solver, piece);
  const int code = nc_get_vara_double(reader->file, reader->variable, slab.start, slab.count, piece->values);
  return code == NC_NOERR ? DPSBP_OK : DAMAGED("%s", nc_strerror(code));
}

static DpsbpStatus get_field(Reader *reader, const char *name, double *values) {
  const int rank = 1 + dpsbp_solver_info(reader->solver)->problem.dimensions;
  size_t lengths[1 + MOST_DIMENSIONS];
  TRY(ranks_agree(ranks_self() == 0 ? find_variable(reader, name, rank, lengths) : DPSBP_OK));
  return stream_in(reader->solver, values, get_piece, reader);
}

/* `stored` has the time from which each was taken. `values` is room for a grid function. */
static DpsbpStatus get_maxima(Reader *reader, json_t *stored, double now, Record *record, double *values) {
  const Quantities *wanted = record->maxima ? &record->wanted_maxima->of : &(Quantities){0};
  const char *name = NULL;
  const json_t *since = NULL;
  json_object_foreach(stored, name, since) {
    if (quantities_find(wanted, name) == wanted->count)
      return FAIL(
          DPSBP_BAD_INPUT,
          "output.maxima has \"%s\" in the checkpoint and not in the case, so it would be lost; add it, "
          "or start afresh with --overwrite",
          name);
  }
  for (size_t k = 0; k < wanted->count; k++) {
    since = json_object_get(stored, wanted->items[k]);
    record->since[k] = since ? json_number_value(since) : now;
    if (!since) {
      console_note("note: the maximum of %s is new, and is taken from t = %.10g on.\n", wanted->items[k],
                   now);
      continue;
    }
    TRY(get_field(reader, record->wanted_maxima->names.items[k], values));
    maxima_set(record->maxima, k, values);
  }
  return DPSBP_OK;
}

static DpsbpStatus get_state(Reader *reader, bool dropped_limiter, double *state) {
  const DpsbpInfo *info = dpsbp_solver_info(reader->solver);
  for (size_t k = 0; k < (size_t)info->fields; k++)
    TRY(get_field(reader, info->field_names[k], &state[k * info->nodes]));
  if (dpsbp_solver_set_state(reader->solver, state) == DPSBP_OK) return DPSBP_OK;
  return dropped_limiter ? DPSBP_BAD_INPUT : DAMAGED("%s", dpsbp_error_message());
}

static DpsbpStatus restore(Reader *reader, const char *path, Record *record) {
  Header header = {0};
  TRY(ranks_agree(ranks_self() == 0 ? get_header(reader, path, record, &header) : DPSBP_OK));
  ranks_broadcast(&header, sizeof header);
  const size_t parameters = (size_t)equation_first_frozen(solver_equation(reader->solver)->spec) +
                            (size_t)solver_scheme(reader->solver)->frozen.count;
  ranks_broadcast(solver_parameters(reader->solver), parameters * sizeof(double));
  solver_set_inflows(reader->solver, header.inflows);
  DpsbpClock clock = header.clock;
  record->limited = header.limited;
  TRY(get_record(reader, clock.time, record));
  if (solver_is_limited(reader->solver)) TRY(record_add_limited(record));
  TRY(get_probes(reader, clock.time, &record->probes));
  record->first_dt = header.retuned ? 0 : header.first_dt;
  if (header.retuned)
    clock =
        (DpsbpClock){clock.time, clock.steps, dpsbp_solver_clock(reader->solver).dt, clock.time, clock.steps};

  double *state = NULL;
  TRY(grid_allocate(reader->solver, dpsbp_solver_info(reader->solver)->fields, &state));
  json_t *maxima = NULL;
  DpsbpStatus status = get_state(reader, header.limited && !solver_is_limited(reader->solver), state);
  if (status == DPSBP_OK) status = get_object(reader, MAXIMA_ATTRIBUTE, &maxima);
  if (status == DPSBP_OK) status = get_maxima(reader, maxima, clock.time, record, state);
  json_decref(maxima);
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
