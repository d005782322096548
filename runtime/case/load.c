/* A case's life: from a file or a text, with its overrides. */
#include "common/kinds.h"
#include "common/shipped.h"
#include "runtime/case/initial.h"
#include "runtime/case/sides.h"
#include "runtime/case/tables.h"
#include "runtime/parallel/ranks.h"

#include <stdlib.h>
#include <string.h>

static DpsbpStatus parse(DpsbpCase *loaded, const char *file, const char *text, const char *const *overrides,
                         size_t count) {
  loaded->name = path_stem(file);
  TRY(script_open(&loaded->script));
  TRY(tables_install(loaded->script, text, loaded->tables, NULL));
  TRY(script_run_text(loaded->script, file, text, &loaded->root));
  TRY(kind_require(loaded->root, KIND_CASE));
  const Value equation = value_field(loaded->root, "equation");
  if (value_type(equation) == LUA_TSTRING) TRY(value_string(equation, &loaded->own_equation));
  for (size_t i = 0; i < count; i++) {
    TRY(script_override(loaded->root, overrides[i]));
    text_printf(&loaded->overrides, "%s\n", overrides[i]);
    text_add_bytes(&loaded->assignments, overrides[i], strlen(overrides[i]) + 1);
  }
  TRY(text_status(&loaded->overrides));
  TRY(text_status(&loaded->assignments));
  TRY(case_read(loaded));
  TRY(case_read_output(loaded));
  return initial_open(loaded);
}

static DpsbpStatus get_text(const char *name, const char *given, Path *path, Text *text) {
  if (given) {
    TRY(path_format(path, "%s", name));
    return text_decode(text, given, strlen(given));
  }
  TRY(shipped_find(path, "case", name));
  return text_read(text, path->text);
}

DpsbpStatus dpsbp_case_open(const char *name, const char *text, const char *const *overrides,
                            size_t override_count, const char *const *folders, size_t folder_count,
                            DpsbpCase **loaded) {
  Path path = {""};
  Text decoded = {0};
  *loaded = calloc(1, sizeof **loaded);
  DpsbpStatus status = *loaded ? get_text(name, text, &path, &decoded) : OUT_OF_MEMORY();
  if (status == DPSBP_OK) status = data_store_create(path.text, folders, folder_count, &(*loaded)->tables);
  if (status == DPSBP_OK)
    status = parse(*loaded, path.text, text_string(&decoded), overrides, override_count);
  text_free(&decoded);
  status = ranks_agree(status);
  if (status != DPSBP_OK) {
    dpsbp_case_destroy(*loaded);
    *loaded = NULL;
  }
  return status;
}

DpsbpStatus dpsbp_case_load(const char *name, const char *const *overrides, size_t override_count,
                            DpsbpCase **loaded) {
  return dpsbp_case_open(name, NULL, overrides, override_count, NULL, 0, loaded);
}

DpsbpStatus dpsbp_case_parse(const char *name, const char *text, const char *const *overrides,
                             size_t override_count, DpsbpCase **loaded) {
  return dpsbp_case_open(name, text, overrides, override_count, NULL, 0, loaded);
}

void dpsbp_case_destroy(DpsbpCase *loaded) {
  if (!loaded) return;
  while (loaded->links) {
    SourceLink *link = loaded->links;
    loaded->links = link->next;
    free(link);
  }
  sides_free(loaded);
  script_close(loaded->script);
  data_store_destroy(loaded->tables), data_file_close(&loaded->initial_file);
  catalogue_close_equation(&loaded->equation);
  text_free(&loaded->overrides), text_free(&loaded->assignments);
  free(loaded->output.snapshots);
  free(loaded);
}
