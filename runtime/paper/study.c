#include "runtime/paper/study.h"

#include <math.h>
#include <string.h>

static void name_job(Job *job, const Work *work, const char *operator_name, const char *kind) {
  snprintf(job->name, sizeof job->name, "%s/%s-%s", work->study->name, operator_name, kind);
}

void work_plan(Work *work, const char *operator_name, const char *kind, const char *format, ...) {
  if (work->job_count == MOST_JOBS) return;
  Job *job = &work->jobs[work->job_count++];
  name_job(job, work, operator_name, kind);
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(job->command, sizeof job->command, format, arguments);
  va_end(arguments);
  for (size_t end = strlen(job->command); end > 0 && job->command[end - 1] == ' ';)
    job->command[--end] = '\0';
}

const Job *work_job(Work *work, const char *operator_name, const char *kind) {
  Job wanted;
  name_job(&wanted, work, operator_name, kind);
  for (size_t i = 0; i < work->job_count; i++)
    if (work->jobs[i].summary && strcmp(work->jobs[i].name, wanted.name) == 0) return &work->jobs[i];
  work->incomplete = true;
  return NULL;
}

bool work_file(Work *work, const char *operator_name, const char *kind, const char *name, Path *path) {
  const Job *job = work_job(work, operator_name, kind);
  return job && path_format(path, "%s/%s/%s", work->root, job->name, name) == DPSBP_OK;
}

double work_number(Work *work, const char *operator_name, const char *kind, const char *keys) {
  const Job *job = work_job(work, operator_name, kind);
  const json_t *value = job ? job->summary : NULL;
  for (const char *key = keys; *key; key += *key == '.') {
    const size_t length = strcspn(key, ".");
    value = json_object_getn(value, key, length);
    key += length;
  }
  if (json_is_boolean(value)) return json_is_true(value);
  return json_is_number(value) ? json_number_value(value) : NAN;
}

Range work_ratio(Work *work, const char *kind, const char *keys, const char *to_keys) {
  Range range = {INFINITY, -INFINITY};
  bool known = true;
  for (const char *const *name = work->study->operators; *name; name++) {
    const double value =
        work_number(work, *name, kind, keys) / (to_keys ? work_number(work, *name, kind, to_keys) : 1);
    known &= !isnan(value);
    range = (Range){fmin(range.least, value), fmax(range.most, value)};
  }
  return known ? range : (Range){NAN, NAN};
}

Range work_range(Work *work, const char *kind, const char *keys) {
  return work_ratio(work, kind, keys, NULL);
}

Range work_share(Work *work, const char *kind, const char *keys, const char *other_keys) {
  const Range odds = work_ratio(work, kind, other_keys, keys);
  return (Range){1 / (1 + odds.most), 1 / (1 + odds.least)};
}

void range_describe(Text *text, const char *before, Range range) {
  char least[32], most[32];
  snprintf(least, sizeof least, "%.3g", range.least);
  snprintf(most, sizeof most, "%.3g", range.most);
  text_add(text, before);
  text_add(text, isnan(range.least) ? "not found" : least);
  if (strcmp(least, most) != 0) text_printf(text, " to %s", most);
}
