#include "generator/export/export.h"

#include "common/file.h"
#include "common/names.h"
#include "generator/cli/commands.h"
#include "generator/import/table.h"

enum { MOST_DIGITS = 2000 };

static DpsbpStatus write_operator(const char *name, const ExportRequest *request, const char *path) {

  Text text = {0};
  DpsbpStatus status = export_operator(name, request, &text);
  if (status == DPSBP_OK && path) status = file_write(path, &text);
  if (status == DPSBP_OK && !path) fputs(text_string(&text), stdout);
  text_free(&text);
  return status;
}

DpsbpStatus command_export(int argc, char **argv) {
  static const char *const formats[] = {"json", "csv",     "mtx", "latex",
                                        "c",    "fortran", NULL}; /* as ExportFormat */
  const char *format = NULL, *path = NULL;
  ExportRequest request = {0};
  const Option options[] = {
      {"--format", "FORMAT", "json, csv, mtx, latex, c or fortran", .text = &format, .choices = formats,
       .required = true},
      {"--nodes", "N", "the node count (default: enough to show the interior)", .integer = &request.nodes,
       .least = 2, .most = TABLE_MOST_NODES},
      {"--digits", "N", "significant digits (default: those of a double)", .integer = &request.digits,
       .least = 1, .most = MOST_DIGITS},
      {"--fractions", NULL, "exact fractions, for a rational operator", .flag = &request.fractions},
      {"-o", "FILE", "write to FILE, not to standard output", .text = &path},
  };
  const Usage usage = {
      "dpsbp-gen export",
      "OPERATOR",
      "Writes an operator, given by its name or its spec, as matrices on [0, 1], as LaTeX,\n"
      "or as a C header or a Fortran module that serves any node count and needs no library.",
      "dpsbp-gen export fd4 --nodes 21 --format json\n"
      "dpsbp-gen export fd6 --format latex --fractions\n"
      "dpsbp-gen export drp5 --format c -o drp5.h",
      options,
      COUNT(options),
      .least_operands = 1,
      .most_operands = 1};
  Arguments arguments;
  TRY(options_parse(&usage, argc, argv, &arguments));
  if (arguments.helped) return DPSBP_OK;
  size_t choice = 0;
  TRY(names_find("format", format, formats, COUNT(formats) - 1, &choice));
  request.format = (ExportFormat)choice;
  return write_operator(arguments.operands.items[0], &request, path);
}
