#include "runtime/run/probe_log.h"

#include "runtime/output/csv.h"
#include "runtime/parallel/ranks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static json_t *points_of(const json_t *plan) { return json_object_get(plan, "points"); }
static json_t *fields_of(const json_t *plan) { return json_object_get(plan, "fields"); }

DpsbpStatus probe_log_create(ProbeLog *log, const DpsbpCase *loaded) {
  const CaseOutput *output = case_output(loaded);
  *log = (ProbeLog){0};
  if (output->probes.count == 0) return DPSBP_OK;
  log->plan = json_pack("{s:i, s:{}, s:[]}", "format_version", PROBES_VERSION, "points", "fields");
  int failures = 0;
  for (size_t p = 0; p < output->probes.count; p++) {
    json_t *point = json_array();
    for (int32_t d = 0; d < dpsbp_case_problem(loaded).dimensions; d++)
      failures |= json_array_append_new(point, json_real(output->probes.points[p][d]));
    failures |= json_object_set_new(points_of(log->plan), output->probes.names[p], point);
  }
  for (size_t k = 0; k < output->fields.count; k++)
    failures |= json_array_append_new(fields_of(log->plan), json_string(output->fields.items[k]));
  return ranks_agree(failures ? OUT_OF_MEMORY() : DPSBP_OK);
}

void probe_log_free(ProbeLog *log) {
  json_decref(log->plan);
  free(log->rows.values);
  *log = (ProbeLog){0};
}

bool probe_plan_is_sound(const json_t *plan) {
  const size_t points = json_object_size(points_of(plan)), fields = json_array_size(fields_of(plan));
  for (size_t k = 0; k < fields; k++)
    if (!json_is_string(json_array_get(fields_of(plan), k))) return false;
  return json_integer_value(json_object_get(plan, "format_version")) == PROBES_VERSION && points > 0 &&
         points <= MOST_PROBES && fields > 0 && fields <= MOST_NAMES;
}

size_t probe_log_columns(const ProbeLog *log) {
  return 1 + json_object_size(points_of(log->plan)) * json_array_size(fields_of(log->plan));
}

double *probe_log_last_row(const ProbeLog *log) {
  return log->rows.count ? &log->rows.values[log->rows.count - probe_log_columns(log)] : NULL;
}

/* ---- Restarts ---- */

/* The first column of the probe with this name and point, or 0. */
static size_t find_probe(const json_t *plan, const char *name, const json_t *point) {
  size_t column = 1;
  const char *key = NULL;
  const json_t *value = NULL;
  json_object_foreach(points_of(plan), key, value) {
    if (strcmp(key, name) == 0 && json_equal(value, point)) return column;
    column += json_array_size(fields_of(plan));
  }
  return 0;
}

/* Sets each column's origin in the earlier plan, which stays 0 if it has none, and counts those that have. */
static size_t match_columns(const json_t *plan, const json_t *earlier, size_t *origins) {
  size_t column = 1, matched = 0;
  const char *name = NULL;
  const json_t *point = NULL;
  json_object_foreach(points_of(plan), name, point) {
    const size_t first = find_probe(earlier, name, point);
    for (size_t k = 0; k < json_array_size(fields_of(plan)); k++, column++)
      for (size_t j = 0; first && !origins[column] && j < json_array_size(fields_of(earlier)); j++)
        if (json_equal(json_array_get(fields_of(plan), k), json_array_get(fields_of(earlier), j)))
          origins[column] = first + j, matched++;
  }
  return matched;
}

static DpsbpStatus copy_rows(ProbeLog *log, const ProbeLog *earlier, size_t *origins, size_t *lost) {
  const size_t columns = probe_log_columns(log), width = probe_log_columns(earlier);
  const size_t matched = match_columns(log->plan, earlier->plan, origins);
  const size_t rows = matched ? earlier->rows.count / width : 0;
  *lost = width - 1 - matched;
  TRY(series_extend(&log->rows, rows * columns));
  for (size_t i = 0; i < rows; i++)
    for (size_t c = 0; c < columns; c++)
      log->rows.values[i * columns + c] =
          c == 0 || origins[c] ? earlier->rows.values[i * width + origins[c]] : NAN;
  return DPSBP_OK;
}

DpsbpStatus probe_log_inherit(ProbeLog *log, const ProbeLog *earlier, size_t *lost) {
  size_t *origins = calloc(probe_log_columns(log), sizeof *origins);
  DpsbpStatus status = ranks_agree(origins ? DPSBP_OK : OUT_OF_MEMORY());
  if (status == DPSBP_OK && origins) status = copy_rows(log, earlier, origins, lost);
  free(origins);
  return status;
}

/* ---- The file ---- */

/* Each ends with a zero. */
static void add_headings(Text *headings, const json_t *plan) {
  const char *name = NULL;
  const json_t *point = NULL;
  text_add_bytes(headings, "time", sizeof "time");
  json_object_foreach(points_of(plan), name, point) {
    for (size_t k = 0; k < json_array_size(fields_of(plan)); k++) {
      text_printf(headings, "%s_%s", name, json_string_value(json_array_get(fields_of(plan), k)));
      text_add_bytes(headings, "", 1);
    }
  }
}

DpsbpStatus probe_log_write(const ProbeLog *log, const char *path) {
  const size_t columns = probe_log_columns(log);
  Text headings = {0};
  add_headings(&headings, log->plan);
  const char **names = calloc(columns, sizeof(const char *));
  DpsbpStatus status = ranks_agree(names ? text_status(&headings) : OUT_OF_MEMORY());
  if (status == DPSBP_OK && names) {
    for (size_t c = 0, at = 0; c < columns; at += strlen(names[c++]) + 1) names[c] = headings.data + at;
    status = csv_write_table(path, names, columns, log->rows.values, log->rows.count / columns);
  }
  free((void *)names);
  text_free(&headings);
  return status;
}
