#include "common/kinds.h"

static const struct {
  const char *keys[4]; /* that no other kind has */
  const char *name, *use;
} kinds[] = {
    [KIND_CASE] = {{"equation", "mesh", "initial"}, "a case", "run it with dpsbp run"},
    [KIND_EQUATION] = {{"fields", "forms"}, "an equation's spec", "name it as a case's equation"},
    [KIND_OPERATOR] = {{"family"}, "an operator's spec", "name it as a case's operator"},
    [KIND_STEPPER] = {{"a", "b", "alpha", "beta"}, "a stepper's spec", "name it as a case's time.method"},
    [KIND_STUDY] = {{"runs", "claims", "parts"}, "a study", "run it with dpsbp study"},
};

static bool has_keys_of(Value table, SpecKind kind) {
  bool found = false;
  for (size_t k = 0; k < COUNT(kinds[kind].keys) && kinds[kind].keys[k]; k++) {
    const Value field = value_field(table, kinds[kind].keys[k]);
    found |= value_present(field);
    value_release(field);
  }
  return found;
}

SpecKind kind_of(Value root) {
  const Value first = value_item(root, 0);
  SpecKind kind = has_keys_of(first, KIND_EQUATION) ? KIND_EQUATION : KIND_CASE;
  while (kind < KIND_UNKNOWN && !has_keys_of(root, kind) && !has_keys_of(first, kind)) kind++;
  value_release(first);
  return kind;
}

SpecKind kind_of_file(const char *path) {
  Script *script = NULL;
  Value root;
  const bool runs = script_open(&script) == DPSBP_OK && script_run_file(script, path, &root) == DPSBP_OK;
  const SpecKind kind = runs ? kind_of(root) : KIND_UNKNOWN;
  script_close(script);
  return kind;
}

DpsbpStatus kind_require(Value root, SpecKind wanted) {
  const SpecKind kind = kind_of(root);
  if (kind == KIND_UNKNOWN || kind == wanted || has_keys_of(root, wanted)) return DPSBP_OK;
  return VALUE_FAIL(root, "this is %s, not %s; %s", kinds[kind].name, kinds[wanted].name, kinds[kind].use);
}
