/* Beyond the readers: whatever they accept must get a verdict, and a report. */
#include "generator/audit/report.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Audit audit;
  Text text = {0};
  if (audit_run(fuzz_file("table.txt", data, size), 0, &audit) == DPSBP_OK) {
    report_text(&audit, 1, &text);
    if (report_json(&audit, 1, &text) != DPSBP_OK) abort();
  }
  text_free(&text);
  audit_free(&audit);
  return 0;
}
