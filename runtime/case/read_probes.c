#include "runtime/case/read_probes.h"

#include "common/unicode.h"

#include <float.h>
#include <jansson.h>
#include <math.h>
#include <string.h>

static const char *const POINTS[] = {"x or { x }", "{ x, y }", "{ x, y, z }"};

static bool is_printable(const char *name) {
  for (size_t left = strlen(name), length = 0; left; name += length, left -= length) {
    uint32_t character = 0;
    length = utf8_read((const uint8_t *)name, left, &character);
    if (!length || character < ' ' || character == 0x7F) return false;
  }
  return true;
}

static DpsbpStatus read_name(Value table, const char *key, char name[PROBE_NAME_SIZE]) {
  if (!*key || !is_printable(key))
    return VALUE_FAIL(table, "a probe's name is empty, or is not printable text; rename it");
  if (strlen(key) >= PROBE_NAME_SIZE)
    return VALUE_FAIL(table, "the name \"%s\" is too long; use at most %d bytes", key, PROBE_NAME_SIZE - 1);
  memcpy(name, key, strlen(key) + 1);
  return DPSBP_OK;
}

/* A point that misses an end of the domain by round-off is on that end. */
static DpsbpStatus read_coordinate(Value point, Value item, const double domain[2], int32_t d, double *x) {
  TRY(value_number(item, x));
  const double slack = 4 * DBL_EPSILON * fmax(fabs(domain[0]), fabs(domain[1]));
  if (*x < domain[0] - slack || *x > domain[1] + slack)
    return VALUE_FAIL(point, "%c = %s is outside the domain, which runs from %s to %s; move the probe inside",
                      "xyz"[d], text_number(*x).text, text_number(domain[0]).text,
                      text_number(domain[1]).text);
  *x = fmax(domain[0], fmin(*x, domain[1]));
  return DPSBP_OK;
}

static DpsbpStatus read_point(Value point, const Box *box, double *position) {
  const bool listed = value_type(point) == LUA_TTABLE;
  size_t length = 1;
  if ((listed && value_list(point, 0, SIZE_MAX, &length) != DPSBP_OK) || length != (size_t)box->dimensions)
    return VALUE_FAIL(point, "this is no point in %dD; give %s", box->dimensions,
                      POINTS[box->dimensions - 1]);
  for (int32_t d = 0; d < box->dimensions; d++)
    TRY(read_coordinate(point, listed ? value_item(point, (size_t)d) : point, box->domain[d], d,
                        &position[d]));
  return DPSBP_OK;
}

/* `owners` has the probe of each column so far, by what a reader of the CSV file finds in its heading. */
static DpsbpStatus claim_column(Value table, json_t *owners, const char *probe, const char *field) {
  Text column = {0}, cell = {0};
  text_printf(&column, "%s_%s", probe, field);
  text_add_csv(&cell, text_string(&column));
  const bool quoted = *text_string(&cell) == '"';
  if (quoted) cell.data[--cell.length] = 0;
  const char *heading = text_string(&cell) + quoted;
  const char *owner = json_string_value(json_object_get(owners, heading));
  DpsbpStatus status = DPSBP_OK;
  if (column.failed || cell.failed ||
      (!owner && json_object_set_new(owners, heading, json_string(probe)) != 0))
    status = OUT_OF_MEMORY();
  else if (owner)
    status = VALUE_FAIL(table, "the probes \"%s\" and \"%s\" would both have a column \"%s\"; rename one",
                        owner, probe, heading);
  text_free(&column), text_free(&cell);
  return status;
}

static DpsbpStatus check_columns(Value table, const CaseProbes *probes, const Quantities *fields) {
  json_t *owners = json_object();
  DpsbpStatus status = DPSBP_OK;
  for (size_t i = 0; status == DPSBP_OK && i < probes->count * fields->count; i++)
    status = claim_column(table, owners, probes->names[i / fields->count], fields->items[i % fields->count]);
  json_decref(owners);
  return status;
}

DpsbpStatus case_read_probes(Value output, const Box *box, const Quantities *fields, CaseProbes *probes) {
  TRY(value_positive(value_field(output, "probe_every"), &probes->every));
  const Value table = value_field(output, "probes");
  bool on = true;
  if (value_type(table) == LUA_TBOOLEAN) TRY(value_boolean(table, &on));
  if (!on || !value_present(table)) return DPSBP_OK;
  if (value_type(table) != LUA_TTABLE || value_present(value_item(table, 0)))
    return VALUE_FAIL(table, "each probe needs a name; write { gauge = %s }",
                      box->dimensions == 1 ? "x" : POINTS[box->dimensions - 1]);
  const char *keys[MOST_PROBES];
  TRY(value_list_keys(table, keys, MOST_PROBES, &probes->count));
  for (size_t i = 0; i < probes->count; i++) {
    TRY(read_name(table, keys[i], probes->names[i]));
    const Value point = value_field(table, keys[i]);
    if (!value_present(point)) return VALUE_FAIL(table, "a probe's name holds a zero byte; rename it");
    TRY(read_point(point, box, probes->points[i]));
    value_release(point);
  }
  return check_columns(table, probes, fields);
}
