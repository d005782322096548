#include "common/file.h"
#include "generator/audit/report.h"
#include "generator/cli/commands.h"
#include "generator/stepper/report.h"

#include <stdlib.h>

typedef struct {
  bool json;
  int32_t digits;
  const char *folder;
} Request;

static DpsbpStatus audit_all(const Words *subjects, const Request *request, Audit *audits, Text *text) {
  const size_t count = subjects->count;
  size_t failed = 0;
  for (size_t i = 0; i < count; i++) {
    TRY(audit_run(subjects->items[i], request->digits, &audits[i]));
    failed += !audit_passed(&audits[i]);
  }
  if (request->folder) TRY(file_make_folders(request->folder));
  if (request->json)
    TRY(report_json(audits, count, text));
  else
    report_text(audits, count, text);
  TRY(text_status(text));
  fputs(text_string(text), stdout);
  if (request->folder) TRY(report_pictures(audits, count, request->folder));
  if (failed == 0) return DPSBP_OK;
  if (count == 1) return FAIL(DPSBP_FAILED, "%s fails the audit", subjects->items[0]);
  return FAIL(DPSBP_FAILED, "the audit fails for %zu of %zu operators", failed, count);
}

DpsbpStatus command_audit(int argc, char **argv) {
  Request request = {0};
  const Option options[] = {
      {"--json", NULL, "report as JSON", .flag = &request.json},
      {"--digits", "N", "trust N digits of a table (default: the digits it gives)",
       .integer = &request.digits, .least = TABLE_FEWEST_DIGITS, .most = TABLE_MOST_DIGITS},
      {"--out", "DIR", "draw dispersion.png and dissipation.png there", .text = &request.folder},
  };
  const Usage usage = {
      "dpsbp-gen audit",
      "OPERATOR|FILE...",
      "Checks A.1 to A.4 and measures an operator: a shipped name, a Lua spec, or a table in\n"
      "JSON, CSV or Matrix Market of x and h with d, q, or d_plus and d_minus, whole or as a\n"
      "boundary closure. Several give one comparison.\n"
      "For one time stepper, checks the order conditions, and --out draws its stability.png.",
      "dpsbp-gen audit fd4\n"
      "dpsbp-gen audit my-table.csv --json\n"
      "dpsbp-gen audit fd6 drp6 dg6 --out pictures",
      options,
      COUNT(options),
      .least_operands = 1,
      .most_operands = MOST_WORDS};
  Arguments arguments;
  TRY(options_parse(&usage, argc, argv, &arguments));
  if (arguments.helped) return DPSBP_OK;
  Path stepper;
  if (arguments.operands.count == 1 && stepper_find(arguments.operands.items[0], &stepper))
    return request.json ? FAIL(DPSBP_BAD_INPUT, "--json: a stepper's report is text; leave the option out")
                        : stepper_report(stepper.text, request.folder);
  Audit *audits = calloc(arguments.operands.count, sizeof *audits);
  if (!audits) return OUT_OF_MEMORY();
  Text text = {0};
  const DpsbpStatus status = audit_all(&arguments.operands, &request, audits, &text);
  for (size_t i = 0; i < arguments.operands.count; i++) audit_free(&audits[i]);
  free(audits);
  text_free(&text);
  return status;
}
