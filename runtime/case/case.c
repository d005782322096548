#include "common/shipped.h"
#include "runtime/case/private.h"
#include "runtime/parallel/ranks.h"

#include <stdlib.h>
#include <string.h>

static DpsbpStatus load(DpsbpCase *loaded, const char *name, const char *const *overrides, size_t count) {
  Path path;
  TRY(shipped_find(&path, "case", name));
  loaded->name = path_stem(path.text);
  TRY(script_open(&loaded->script));
  TRY(script_run_file(loaded->script, path.text, &loaded->root));
  for (size_t i = 0; i < count; i++) {
    TRY(script_override(loaded->root, overrides[i]));
    text_printf(&loaded->overrides, "%s\n", overrides[i]);
  }
  TRY(text_status(&loaded->overrides));
  TRY(case_read(loaded));
  return case_read_output(loaded);
}

DpsbpStatus dpsbp_case_load(const char *name, const char *const *overrides, size_t override_count,
                            DpsbpCase **loaded) {
  *loaded = calloc(1, sizeof **loaded);
  const DpsbpStatus status =
      ranks_agree(*loaded ? load(*loaded, name, overrides, override_count) : OUT_OF_MEMORY());
  if (status != DPSBP_OK) {
    dpsbp_case_destroy(*loaded);
    *loaded = NULL;
  }
  return status;
}

void dpsbp_case_destroy(DpsbpCase *loaded) {
  if (!loaded) return;
  while (loaded->links) {
    SourceLink *link = loaded->links;
    loaded->links = link->next;
    free(link);
  }
  if (loaded->script) script_close(loaded->script);
  text_free(&loaded->overrides);
  free(loaded->output.snapshots);
  free(loaded);
}

DpsbpProblem dpsbp_case_problem(const DpsbpCase *loaded) { return loaded->problem; }

double dpsbp_case_stop(const DpsbpCase *loaded) { return loaded->stop; }

const CaseOutput *case_output(const DpsbpCase *loaded) { return &loaded->output; }

const char *case_name(const DpsbpCase *loaded) { return loaded->name.text; }

const char *case_text(const DpsbpCase *loaded) { return script_source(loaded->script); }

const char *case_overrides(const DpsbpCase *loaded) { return text_string(&loaded->overrides); }

bool case_has_exact(const DpsbpCase *loaded) { return value_present(loaded->exact); }

Value case_table(const DpsbpCase *loaded) { return loaded->root; }

DpsbpStatus case_require_stop(const DpsbpCase *loaded) {
  TRY(value_require(loaded->root, "time", "{ stop = 1 }"));
  const Value time = value_field(loaded->root, "time");
  const DpsbpStatus status = value_require(time, "stop", "1");
  value_release(time);
  return status;
}

const char *case_units(const DpsbpCase *loaded, const char *name) {
  const Value output = value_field(loaded->root, "output");
  const char *units = "1"; /* the case's table keeps the string alive */
  if (value_string(value_field(value_field(output, "units"), name), &units) != DPSBP_OK) units = "1";
  value_release(output);
  return units;
}

bool case_overridden(const DpsbpCase *loaded, const char *key) {
  const size_t length = strlen(key);
  for (const char *line = case_overrides(loaded); *line; line = strchr(line, '\n') + 1)
    if (strncmp(line, key, length) == 0 && line[length + strspn(line + length, " ")] == '=') return true;
  return false;
}

DpsbpStatus case_blame(const DpsbpCase *loaded, DpsbpStatus status) {
  if (status != DPSBP_OK) error_prefix("%s: ", script_name(loaded->script));
  return status;
}
