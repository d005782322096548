/* Beyond the readers: whatever they accept must get a verdict, and a report, and be run or refused. */
#include "generator/audit/adopt.h"
#include "generator/audit/report.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Audit audit;
  Text text = {0};
  Operator *op = NULL;
  const char *path = fuzz_file("table.txt", data, size);
  if (audit_run(path, 0, &audit) == DPSBP_OK) {
    report_text(&audit, 1, &text);
    if (report_json(&audit, 1, &text) != DPSBP_OK) abort();
    if (adopt_table(path, &op) == DPSBP_OK && !audit_passed(&audit)) abort();
  }
  operator_destroy(op);
  text_free(&text);
  audit_free(&audit);
  return 0;
}
