/* Any equation spec is refused, or becomes C together with the least operator. */
#include "common/equation/spec.h"
#include "generator/emit/emit.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const char *folder;
  if (!folder) folder = scratch_path("code");
  const char *const specs[] = {fuzz_file("equation.lua", data, size), "dg1"};
  EquationFile *file = NULL;
  if (equation_file_load(specs[0], "b,manning,film", &file) != DPSBP_OK) return 0;
  equation_file_destroy(file);
  emit_specs(specs, COUNT(specs), folder, NULL);
  return 0;
}
