/* A case's life: from a file or a text, with its overrides. */
#include "common/kinds.h"
#include "common/shipped.h"
#include "runtime/case/private.h"
#include "runtime/parallel/ranks.h"

#include <stdlib.h>
#include <string.h>

static DpsbpStatus parse(DpsbpCase *loaded, const char *file, const char *text, const char *const *overrides,
                         size_t count) {
  loaded->name = path_stem(file);
  TRY(script_open(&loaded->script));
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
  return case_read_output(loaded);
}

/* `status` is that of getting the text. */
static DpsbpStatus create(DpsbpStatus status, const char *file, Text *text, const char *const *overrides,
                          size_t count, DpsbpCase **loaded) {
  *loaded = calloc(1, sizeof **loaded);
  if (status == DPSBP_OK)
    status = *loaded ? parse(*loaded, file, text_string(text), overrides, count) : OUT_OF_MEMORY();
  text_free(text);
  status = ranks_agree(status);
  if (status != DPSBP_OK) {
    dpsbp_case_destroy(*loaded);
    *loaded = NULL;
  }
  return status;
}

DpsbpStatus dpsbp_case_load(const char *name, const char *const *overrides, size_t override_count,
                            DpsbpCase **loaded) {
  Path path = {""};
  Text text = {0};
  DpsbpStatus status = shipped_find(&path, "case", name);
  if (status == DPSBP_OK) status = text_read(&text, path.text);
  return create(status, path.text, &text, overrides, override_count, loaded);
}

DpsbpStatus dpsbp_case_parse(const char *name, const char *text, const char *const *overrides,
                             size_t override_count, DpsbpCase **loaded) {
  Text decoded = {0};
  return create(text_decode(&decoded, text, strlen(text)), name, &decoded, overrides, override_count, loaded);
}

void dpsbp_case_destroy(DpsbpCase *loaded) {
  if (!loaded) return;
  while (loaded->links) {
    SourceLink *link = loaded->links;
    loaded->links = link->next;
    free(link);
  }
  script_close(loaded->script);
  catalogue_close_equation(&loaded->equation);
  text_free(&loaded->overrides), text_free(&loaded->assignments);
  free(loaded->output.snapshots);
  free(loaded);
}
