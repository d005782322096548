/* A NetCDF variable on its coordinate variables, by the CF conventions. */
#include "runtime/data/container.h"
#include "runtime/data/readers.h"

#include <math.h>
#include <string.h>

enum { MOST_RANK = 8, MOST_MARKS = 8, MOST_SHOWN = 8 };

/* Its axes, the fastest first, without those of a single point. */
typedef struct {
  int variable;
  int32_t dimensions;
  int axes[MOST_AXES];
  size_t counts[MOST_AXES];
  char names[MOST_AXES][NC_MAX_NAME + 1];
} Shape;

typedef struct {
  const DataChoice *choice;
  DataTable *table;
} Request;

static bool is_numeric(int id, int variable, int *rank, int *dimensions) {
  nc_type type = NC_NAT;
  return nc_inq_var(id, variable, NULL, &type, rank, NULL, NULL) == NC_NOERR && type != NC_CHAR &&
         type < NC_STRING && *rank <= MOST_RANK && nc_inq_vardimid(id, variable, dimensions) == NC_NOERR;
}

static bool is_gridded(int id, int variable, Shape *shape) {
  int rank = 0, dimensions[MOST_RANK];
  *shape = (Shape){.variable = variable};
  if (!is_numeric(id, variable, &rank, dimensions)) return false;
  while (rank-- > 0) {
    char name[NC_MAX_NAME + 1];
    size_t length = 0;
    int axis = 0, axis_rank = 0, along[MOST_RANK];
    if (nc_inq_dim(id, dimensions[rank], name, &length) != NC_NOERR || length == 0) return false;
    if (length == 1) continue;
    if (shape->dimensions == MOST_AXES || nc_inq_varid(id, name, &axis) != NC_NOERR || axis == variable ||
        !is_numeric(id, axis, &axis_rank, along) || axis_rank != 1 || along[0] != dimensions[rank])
      return false;
    memcpy(shape->names[shape->dimensions], name, sizeof name);
    shape->axes[shape->dimensions] = axis, shape->counts[shape->dimensions++] = length;
  }
  return shape->dimensions > 0;
}

static DpsbpStatus choose(int id, const Pick *pick, Shape *chosen) {
  int variables = 0, gridded = 0, matches = 0;
  TRY(container_status(nc_inq_nvars(id, &variables)));
  Text names = {0};
  for (int variable = 0; variable < variables; variable++) {
    char name[NC_MAX_NAME + 1];
    Shape shape;
    if (!is_gridded(id, variable, &shape) || nc_inq_varname(id, variable, name) != NC_NOERR) continue;
    if (gridded++ < MOST_SHOWN) text_printf(&names, "%s%.32s", names.length ? ", " : "", name);
    if (!pick_is_made(pick) || strcmp(name, pick->name) == 0) *chosen = shape, matches++;
  }
  if (gridded == 0)
    error_set(
        "no variable lies on a grid; give one up to %d dimensions, each with a coordinate variable of the "
        "dimension's name",
        MOST_AXES);
  else if (matches != 1)
    error_set("%s; pick one of %s, as in data(PATH, \"NAME\")",
              matches ? "several variables lie on a grid" : "no variable of that name lies on a grid",
              text_string(&names));
  text_free(&names);
  return matches == 1 ? DPSBP_OK : DPSBP_BAD_INPUT;
}

/* ---- Values ---- */

/* The text of an attribute of a few letters, or an empty one. */
static Digits short_text(int id, int variable, const char *name) {
  Digits text = {""};
  size_t length = 0;
  if (nc_inq_attlen(id, variable, name, &length) == NC_NOERR && length < sizeof text.text)
    nc_get_att_text(id, variable, name, text.text);
  return text;
}

/* What marks a gap, in the stored units. */
typedef struct {
  double marks[1 + MOST_MARKS], valid[2];
  size_t count;
} Gaps;

static Gaps gaps_of(int id, int variable, nc_type type) {
  static const double unwritten[NC_STRING] = {[NC_BYTE] = NAN,
                                              [NC_UBYTE] = NAN,
                                              [NC_SHORT] = NC_FILL_SHORT,
                                              [NC_USHORT] = NC_FILL_USHORT,
                                              [NC_INT] = NC_FILL_INT,
                                              [NC_UINT] = NC_FILL_UINT,
                                              [NC_FLOAT] = NC_FILL_FLOAT,
                                              [NC_DOUBLE] = NC_FILL_DOUBLE,
                                              [NC_INT64] = (double)NC_FILL_INT64,
                                              [NC_UINT64] = (double)NC_FILL_UINT64};
  Gaps gaps = {.marks = {unwritten[type]}, .valid = {-INFINITY, INFINITY}};
  container_numbers(id, variable, "_FillValue", gaps.marks, 1);
  gaps.count = 1 + container_numbers(id, variable, "missing_value", gaps.marks + 1, MOST_MARKS);
  container_numbers(id, variable, "valid_range", gaps.valid, 2);
  container_numbers(id, variable, "valid_min", gaps.valid, 1);
  container_numbers(id, variable, "valid_max", gaps.valid + 1, 1);
  for (size_t k = 0; type == NC_FLOAT && k < gaps.count; k++) gaps.marks[k] = (float)gaps.marks[k];
  return gaps;
}

static DpsbpStatus read_unpacked(int id, int variable, double *values, size_t count) {
  nc_type type = NC_NAT;
  size_t size = 0;
  TRY(container_status(nc_inq_vartype(id, variable, &type)));
  TRY(container_status(nc_inq_type(id, type, NULL, &size)));
  TRY(container_status(nc_get_var_double(id, variable, values)));
  double packing[] = {1, 0};
  static const char *const names[] = {"scale_factor", "add_offset"};
  for (size_t k = 0; k < COUNT(names); k++)
    if (!container_numbers(id, variable, names[k], &packing[k], 1) &&
        nc_inq_attid(id, variable, names[k], NULL) == NC_NOERR)
      return FAIL(DPSBP_BAD_INPUT, "the attribute %s is not one number; store it as one", names[k]);
  Gaps gaps = gaps_of(id, variable, type);
  const bool wraps = type < NC_FLOAT && strcmp(short_text(id, variable, "_Unsigned").text, "true") == 0;
  const double wrap = wraps ? ldexp(1, 8 * (int)size) : 0;
  for (size_t k = 0; k < 2; k++) gaps.valid[k] += gaps.valid[k] < 0 ? wrap : 0;
  for (size_t i = 0; i < count; i++) {
    const double value = values[i] < 0 ? values[i] + wrap : values[i];
    bool gap = value < gaps.valid[0] || value > gaps.valid[1];
    for (size_t k = 0; k < gaps.count; k++) gap |= values[i] == gaps.marks[k];
    values[i] = gap ? NAN : value * packing[0] + packing[1];
  }
  return DPSBP_OK;
}

/* ---- Axes ---- */

static DpsbpStatus order_as_picked(const Shape *shape, const DataChoice *choice, Lookup *lookup) {
  int32_t from[MOST_AXES] = {0}, found = 0;
  for (int32_t d = 0; d < shape->dimensions; d++)
    for (int32_t k = 0; k < choice->dimensions; k++)
      if (strcmp(shape->names[d], choice->coordinates[k].name) == 0) from[k] = d, found |= 1 << d;
  if (choice->dimensions != shape->dimensions || found + 1 != 1 << shape->dimensions)
    return FAIL(DPSBP_BAD_INPUT, "`coordinates` must name each of the variable's once: %.32s %.32s %.32s",
                shape->names[0], shape->names[1], shape->names[2]);
  const Lookup before = *lookup;
  for (int32_t k = 0; k < choice->dimensions; k++) lookup->axes[k] = before.axes[from[k]];
  return DPSBP_OK;
}

static DpsbpStatus read_table(int id, void *context) {
  const Request *request = context;
  DataTable *table = request->table;
  Shape shape = {0};
  TRY(choose(id, &request->choice->value, &shape));
  TRY(data_table_allocate(table, shape.dimensions, shape.counts, false));
  double centred = 0; /* the points are the centres of cells, which reach half a cell further */
  if (!container_numbers(id, shape.variable, "node_offset", &centred, 1))
    container_numbers(id, NC_GLOBAL, "node_offset", &centred, 1);
  Digits letters[MOST_AXES];
  const char *names[MOST_AXES];
  for (int32_t d = 0; d < shape.dimensions; d++) {
    LookupAxis *axis = &table->lookup.axes[d];
    TRY(read_unpacked(id, shape.axes[d], axis->at, shape.counts[d]));
    if (centred == 1 && d < 2) axis->margin = fabs(axis->at[1] - axis->at[0]) / 2;
    letters[d] = short_text(id, shape.axes[d], "axis");
    names[d] = *letters[d].text ? letters[d].text : shape.names[d];
  }
  TRY(read_unpacked(id, shape.variable, table->values, table->count));
  TRY(data_table_finish(table, request->choice));
  if (request->choice->dimensions) return order_as_picked(&shape, request->choice, &table->lookup);
  data_table_order_axes(table, names);
  return DPSBP_OK;
}

DpsbpStatus variable_read(const DataFile *file, const DataChoice *choice, DataTable *table) {
  return container_read(file, read_table, &(Request){choice, table});
}
