#include "runtime/study/provenance.h"

#include "common/note.h"
#include "runtime/cache/digest.h"
#include "runtime/catalogue/catalogue.h"
#include "runtime/output/console.h"
#include "runtime/study/named_tables.h"

#include <errno.h>
#include <string.h>

typedef struct {
  const Request *request;
  DpsbpCase *loaded;
  DataStore *store;
  Text *record;
} Recorder;

static void add_text(Text *record, const char *what, const char *text) {
  text_printf(record, "%s %s\n", digest_of(text, strlen(text)).hex, what);
}

/* The digest of the digests of its blocks, since a data file may not fit in memory. */
static DpsbpStatus add_stream(Text *record, const char *what, FILE *stream) {
  char block[1 << 16];
  Text digests = {0};
  for (size_t size; (size = fread(block, 1, sizeof block, stream)) > 0;) digest_add(&digests, block, size);
  const DpsbpStatus status =
      ferror(stream)
          ? FAIL(DPSBP_BAD_INPUT, "%s: cannot read it: %s; check its permissions", what, strerror(errno))
          : text_status(&digests);
  add_text(record, what, text_string(&digests));
  text_free(&digests);
  return status;
}

static DpsbpStatus add_file(Text *record, const char *what, const char *path) {
  DataFile file = {0};
  DpsbpStatus status = data_file_open(&file, path);
  if (status == DPSBP_OK)
    status = add_stream(record, what, file.stream);
  else
    error_prefix("%s: ", path);
  data_file_close(&file);
  return status;
}

/* The shipped operators, equations and steppers are compiled in, and can change under the same version. */
static DpsbpStatus add_program(Text *record) {
  static char line[2 * DIGEST_LENGTH];
  Text made = {0};
  const DpsbpStatus status = *line ? DPSBP_OK : add_file(&made, "program", "/proc/self/exe");
  if (!*line && status == DPSBP_OK) snprintf(line, sizeof line, "%s", text_string(&made));
  text_free(&made);
  text_add(record, line);
  return status;
}

/* A line with a closing bracket may end a block comment, and so decide what runs. */
static bool is_remark(const char *line, size_t length) {
  return strncmp(line + strspn(line, " "), "-- ", 3) == 0 && !memchr(line, ']', length);
}

static void add_case(Text *record, const char *source) {
  Text code = {0};
  for (const char *line = source; *line;) {
    size_t length = strcspn(line, "\n");
    length += line[length] == '\n';
    if (!is_remark(line, length)) text_add_bytes(&code, line, length);
    line += length;
  }
  add_text(record, "case", text_string(&code));
  record->failed |= code.failed;
  text_free(&code);
}

static DpsbpStatus add_method(const Recorder *r) {
  const Value root = case_table(r->loaded);
  const char *name = "";
  TRY(value_string(value_field(value_field(root, "time"), "method"), &name));
  if (!catalogue_is_path(name)) return DPSBP_OK;
  if (*name == '/' || request_sets(r->request, "time.method")) return add_file(r->record, "method", name);
  Path path;
  TRY(path_join(&path, path_folder(script_name(root.script)).text, name));
  return add_file(r->record, "method", path.text);
}

static DpsbpStatus add_specs(const Recorder *r) {
  const DpsbpProblem problem = dpsbp_case_problem(r->loaded);
  OpenEquation equation = {0};
  OpenOperator op = {0};
  DpsbpStatus status = DPSBP_OK;
  if (catalogue_is_path(problem.equation))
    status = catalogue_open_equation(problem.equation, NULL, problem.dimensions, &equation);
  if (status == DPSBP_OK) status = catalogue_open_operator(problem.operator_name, &op);
  if (status == DPSBP_OK && equation.spec)
    add_text(r->record, "equation", catalogue_equation_text(&equation));
  if (status == DPSBP_OK && op.owned) add_text(r->record, "operator", op.table->spec);
  catalogue_close_equation(&equation), catalogue_close_operator(&op);
  TRY(status);
  return add_method(r);
}

/* Passes over a name that is no file which the case may read. */
static DpsbpStatus add_data(const Recorder *r, const char *name) {
  Path what;
  TRY(path_format(&what, "data %s", name));
  DataFile file = {0};
  const bool found = data_file_find(&file, data_store_folders(r->store), name) == DPSBP_OK;
  const DpsbpStatus status = found ? add_stream(r->record, what.text, file.stream) : DPSBP_OK;
  data_file_close(&file);
  return status;
}

/* With a table that cannot be known, the record matches no other process's. */
static DpsbpStatus add_tables(const Recorder *r) {
  static double first_time;
  const Words overrides = request_split(&r->request->overrides);
  json_t *names = json_object();
  bool complete = true;
  DpsbpStatus status = named_tables(r->loaded, &overrides, r->store, names, &complete);
  for (void *at = json_object_iter(names); at && status == DPSBP_OK; at = json_object_iter_next(names, at))
    status = add_data(r, json_object_iter_key(at));
  json_decref(names);
  if (status != DPSBP_OK || complete) return status;
  if (first_time == 0) first_time = console_seconds();
  text_printf(r->record, "unknown data %.17g\n", first_time);
  note_send("%s puts a table's name together inside a function, so its runs are always redone; to keep them, "
            "call data() at the top of the file",
            text_string(&r->request->case_name));
  return DPSBP_OK;
}

static DpsbpStatus add_initial(const Recorder *r) {
  const Value initial = value_field(case_table(r->loaded), "initial");
  const char *name = "";
  if (value_type(initial) != LUA_TSTRING) return DPSBP_OK;
  TRY(value_string(initial, &name));
  return request_sets(r->request, "initial") ? add_file(r->record, "initial", name) : add_data(r, name);
}

static DpsbpStatus add_all(Recorder *r) {
  const Words *data = r->request->data;
  text_printf(r->record, "dpsbp job %d\n", RECORD_VERSION);
  Request bare = *r->request; /* the files count, and not the folders that they were found in */
  bare.data = &(Words){0};
  request_describe(&bare, r->record);
  text_add(r->record, "\n");
  TRY(add_program(r->record));
  TRY(request_load(r->request, &r->loaded));
  add_case(r->record, case_text(r->loaded));
  TRY(add_specs(r));
  TRY(data_store_create(script_name(case_table(r->loaded).script), data->items, data->count, &r->store));
  TRY(add_initial(r));
  TRY(add_tables(r));
  return text_status(r->record);
}

DpsbpStatus provenance_record(const Request *request, Text *record) {
  Recorder recorder = {.request = request, .record = record};
  DpsbpStatus status = DPSBP_OK;
#pragma omp critical(provenance)
  {
    status = add_all(&recorder);
    data_store_destroy(recorder.store);
    dpsbp_case_destroy(recorder.loaded);
  }
  return status;
}
