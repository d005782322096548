#include "runtime/study/figures.h"

#include "common/note.h"
#include "runtime/data/container.h"
#include "runtime/data/sheet.h"
#include "runtime/data/table.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SUGGESTED = 64, MOST_VALUES = 1 << 23 };

DpsbpStatus figures_find_entry(const Study *study, const char *name, Jobs *jobs) {
  const Part *part = study->current;
  size_t entry = 0;
  TRY(names_find("item of runs", name, part->entries, part->entry_count, &entry));
  *jobs = (Jobs){0};
  for (const Job *job = part->jobs; job < part->jobs + part->job_count; job++)
    if (job->entry == entry && jobs->count++ == 0) jobs->first = job;
  return DPSBP_OK;
}

DpsbpStatus figures_find_job(const Study *study, const char *name, const Job **job) {
  const Part *part = study->current;
  const char *names[MOST_JOBS];
  size_t index = 0;
  for (size_t i = 0; i < part->job_count; i++) names[i] = path_name(part->jobs[i].name);
  TRY(names_find("run", name, names, part->job_count, &index));
  *job = &part->jobs[index];
  return DPSBP_OK;
}

static DpsbpStatus explain_absence(const Job *job, const char *keys, json_t *holder, const char *key) {
  const char *names[MOST_SUGGESTED];
  size_t count = 0;
  for (void *at = json_object_iter(holder); at && count < COUNT(names);
       at = json_object_iter_next(holder, at))
    names[count++] = json_object_iter_key(at);
  if (count)
    names_explain_unknown("key", key, names, count);
  else
    error_set("there is no \"%s\" in that place; look at the file", key);
  return FAIL(DPSBP_BAD_INPUT, "%.200s is not in %s/summary.json: %s", keys, job->name,
              dpsbp_error_message());
}

DpsbpStatus figures_get(Study *study, const Job *job, const char *keys, json_t **figure) {
  *figure = json_object_get(job->varied, keys);
  if (*figure) return DPSBP_OK;
  json_t *value = job->summary;
  for (const char *at = keys; value && !json_is_null(value) && *at; at += strspn(at, ".[]")) {
    char key[2 * NAME_SIZE];
    int64_t position = 0;
    const size_t length = strcspn(at, ".[]");
    snprintf(key, sizeof key, "%.*s", (int)length, at);
    json_t *inner = json_is_array(value) && text_to_integer(key, &position)
                        ? json_array_get(value, (size_t)position - 1)
                        : json_object_get(value, key);
    if (!inner && !job->failed) return explain_absence(job, keys, value, key);
    value = inner, at += length;
  }
  *figure = json_is_null(value) ? NULL : value;
  study->incomplete |= !job->summary;
  study->lacking |= !*figure;
  return DPSBP_OK;
}

typedef struct {
  const char *name;
  Text *values;
} Wanted;

static DpsbpStatus read_variable(int id, void *context) {
  const Wanted *wanted = context;
  int variable = 0, rank = 0, dimensions[NC_MAX_VAR_DIMS];
  if (nc_inq_varid(id, wanted->name, &variable) != NC_NOERR)
    return FAIL(DPSBP_BAD_INPUT, "it has no variable \"%.100s\"; add that to the run's output.fields",
                wanted->name);
  TRY(container_status(nc_inq_var(id, variable, NULL, NULL, &rank, dimensions, NULL)));
  double count = 1;
  for (int d = 0; d < rank; d++) {
    size_t length = 0;
    TRY(container_status(nc_inq_dimlen(id, dimensions[d], &length)));
    count *= (double)length;
  }
  if (!(count <= MOST_VALUES))
    return FAIL(DPSBP_BAD_INPUT, "a study may read %d values at once; use output.totals or output.maxima",
                MOST_VALUES);
  double *values = calloc((size_t)count + 1, sizeof *values);
  const DpsbpStatus status =
      values ? container_status(nc_get_var_double(id, variable, values)) : OUT_OF_MEMORY();
  if (status == DPSBP_OK) text_add_bytes(wanted->values, values, (size_t)count * sizeof *values);
  free(values);
  return status;
}

static DpsbpStatus read_column(const char *path, const Wanted *wanted) {
  Text text = {0};
  DataSheet sheet = {0};
  size_t column = 0;
  DpsbpStatus status = text_read(&text, path);
  text_add(&text, "\n");
  if (status == DPSBP_OK) status = text_status(&text);
  if (status == DPSBP_OK) status = data_sheet_read(&sheet, text.data);
  if (status == DPSBP_OK)
    status = names_find("column", wanted->name, sheet.labels, sheet.labels ? sheet.columns : 0, &column);
  for (size_t row = 0; status == DPSBP_OK && row < sheet.rows; row++)
    text_add_bytes(wanted->values, &(double){data_sheet_cell(&sheet, row, column)}, sizeof(double));
  data_sheet_free(&sheet), text_free(&text);
  return status;
}

DpsbpStatus figures_read(Study *study, const Job *job, const char *file, const char *name) {
  Path path;
  text_clear(&study->scratch);
  if (strchr(file, '/'))
    return FAIL(DPSBP_BAD_INPUT, "\"%.200s\" is a path; give the name of a file in the run's folder", file);
  if (!job_result(job, study->root, file, &path) || !file_exists(path.text)) {
    if (job->summary) note_send("%s has no %s, which the study asks for", job->name, file);
    study->incomplete |= !job->summary, study->lacking = true;
    return DPSBP_OK;
  }
  Wanted wanted = {name, &study->scratch};
  DataFile opened = {0};
  DpsbpStatus status = data_file_open(&opened, path.text);
  if (status == DPSBP_OK)
    status = container_is_one(&opened) ? container_read(&opened, read_variable, &wanted)
                                       : read_column(path.text, &wanted);
  data_file_close(&opened);
  if (status != DPSBP_OK) error_prefix("%s/%s: ", job->name, file);
  return status == DPSBP_OK ? text_status(&study->scratch) : status;
}
