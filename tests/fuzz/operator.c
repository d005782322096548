/* Any operator spec is read or refused, and one that leaves nothing to design is derived or refused. */
#include "generator/derive/operator.h"
#include "generator/operator/spec.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const char *path = fuzz_file("operator.lua", data, size);
  OperatorSpec *spec = NULL;
  if (operator_spec_read(path, &spec) != DPSBP_OK) return 0;
  const bool quick = spec->order <= 6 && (spec->family == FAMILY_DG || (spec->has_pins && spec->rows <= 8));
  operator_spec_destroy(spec);
  Operator *op = NULL;
  if (quick && operator_load(path, &op) == DPSBP_OK) operator_destroy(op);
  return 0;
}
