#include "runtime/study/provenance.h"

#include "runtime/cache/digest.h"
#include "runtime/case/case.h"
#include "runtime/case/tables.h"
#include "runtime/catalogue/catalogue.h"

#include <errno.h>
#include <string.h>

typedef struct {
  const Request *request;
  DpsbpCase *loaded;
  DataStore *store;
  Text names; /* that were looked for, each between newlines */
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
static DpsbpStatus add_data(Recorder *r, const char *name, size_t length) {
  Path path, line;
  if (length == 0 || length > PATH_SIZE / 2) return DPSBP_OK;
  TRY(path_format(&path, "%.*s", (int)length, name));
  TRY(path_format(&line, "\n%s\n", path.text));
  if (strstr(text_string(&r->names), line.text)) return DPSBP_OK;
  text_add(&r->names, line.text);
  TRY(path_format(&line, "data %s", path.text));
  DataFile file = {0};
  const bool found = data_file_find(&file, data_store_folders(r->store), path.text) == DPSBP_OK;
  const DpsbpStatus status = found ? add_stream(r->record, line.text, file.stream) : DPSBP_OK;
  data_file_close(&file);
  return status;
}

static int note_and_read(lua_State *lua) {
  size_t length = 0;
  const char *name = lua_type(lua, 1) == LUA_TSTRING ? lua_tolstring(lua, 1, &length) : "";
  Recorder *r = lua_touserdata(lua, lua_upvalueindex(2));
  r->record->failed |= add_data(r, name, length) != DPSBP_OK;
  lua_pushvalue(lua, lua_upvalueindex(1));
  lua_insert(lua, 1);
  lua_call(lua, lua_gettop(lua) - 1, 1);
  return 1;
}

static int watch_data(lua_State *lua) {
  if (lua_getglobal(lua, "data") == LUA_TNIL) return 0;
  lua_pushvalue(lua, 1);
  lua_pushcclosure(lua, note_and_read, 2);
  lua_setglobal(lua, "data");
  return 0;
}

/* A function may call data() long after the file has run, so any string counts that names a file. */
static DpsbpStatus add_quoted(Recorder *r, const char *text) {
  for (const char *at = text; (at = strpbrk(at, "\"'")); at++)
    TRY(add_data(r, at + 1, strcspn(at + 1, *at == '"' ? "\"\n" : "'\n")));
  return DPSBP_OK;
}

/* Runs the case again, to see the names that it computes. */
static DpsbpStatus add_tables(Recorder *r, Script *script) {
  const char *text = case_text(r->loaded), *overrides = case_overrides(r->loaded);
  const Words words = request_split(&r->request->overrides);
  if (!strstr(text, "data") && !strstr(overrides, "data")) return DPSBP_OK;
  Value root;
  TRY(tables_install(script, text, r->store, NULL));
  TRY(script_protect(script, watch_data, r, NULL));
  TRY(script_run_text(script, script_name(case_table(r->loaded).script), text, &root));
  for (size_t i = 0; i < words.count; i++) TRY(script_override(root, words.items[i]));
  TRY(add_quoted(r, text));
  return add_quoted(r, overrides);
}

static DpsbpStatus add_initial(Recorder *r) {
  const Value initial = value_field(case_table(r->loaded), "initial");
  const char *name = "";
  if (value_type(initial) != LUA_TSTRING) return DPSBP_OK;
  TRY(value_string(initial, &name));
  return request_sets(r->request, "initial") ? add_file(r->record, "initial", name)
                                             : add_data(r, name, strlen(name));
}

static DpsbpStatus add_all(Recorder *r, Script **script) {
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
  TRY(script_open(script));
  TRY(add_tables(r, *script));
  return text_status(r->record);
}

DpsbpStatus provenance_record(const Request *request, Text *record) {
  Recorder recorder = {.request = request, .record = record};
  Script *script = NULL;
  DpsbpStatus status = DPSBP_OK;
#pragma omp critical(provenance)
  {
    status = add_all(&recorder, &script);
    script_close(script);
    data_store_destroy(recorder.store);
    dpsbp_case_destroy(recorder.loaded);
  }
  text_free(&recorder.names);
  return status;
}
