#include "generator/export/export.h"

#include "generator/export/code.h"
#include "generator/export/data.h"
#include "generator/export/latex.h"
#include "generator/operator/decimal.h"

#include <string.h>

/* Fortran allows 63 characters in a name and 132 in a line. */
enum { MOST_FORTRAN_NAME = 63 - (sizeof "_least_nodes" - 1), MOST_FORTRAN_DIGITS = 21 };

static bool is_code(const ExportRequest *request) {
  return request->format == EXPORT_C || request->format == EXPORT_FORTRAN;
}

static DpsbpStatus check_request(const OperatorInfo *info, const ExportRequest *request) {
  if (request->format == EXPORT_FORTRAN && strlen(info->name) > MOST_FORTRAN_NAME)
    return FAIL(DPSBP_BAD_INPUT, "name: \"%s\" is too long for Fortran; shorten it to %d characters",
                info->name, MOST_FORTRAN_NAME);
  if (request->format == EXPORT_FORTRAN && request->digits > MOST_FORTRAN_DIGITS)
    return FAIL(DPSBP_BAD_INPUT, "--digits: the Fortran module holds doubles; give at most %d",
                MOST_FORTRAN_DIGITS);
  if (request->fractions && request->digits > 0)
    return FAIL(DPSBP_BAD_INPUT, "--fractions are exact and have no --digits; give one of the two");
  if (request->fractions && (request->format == EXPORT_MARKET || is_code(request)))
    return FAIL(DPSBP_BAD_INPUT,
                "this format has no fractions; use --digits, or the format json, csv or latex");
  if (request->nodes > 0 && info->nodes > 0 && request->nodes != info->nodes)
    return FAIL(DPSBP_BAD_INPUT, "%s has %d nodes, not %d; leave out --nodes", info->name, info->nodes,
                request->nodes);
  if (request->nodes > 0 && request->nodes < info->least_nodes)
    return FAIL(DPSBP_BAD_INPUT, "%s needs at least %d nodes, not %d; raise --nodes", info->name,
                info->least_nodes, request->nodes);
  return DPSBP_OK;
}

static DpsbpStatus write_operator(const Operator *op, const ExportRequest *request, Text *text) {
  static DpsbpStatus (*const writers[])(const Writer *) = {write_json,  write_csv,  write_market,
                                                           write_latex, write_code, write_code};
  const OperatorInfo *info = operator_info(op);
  TRY(check_request(info, request));
  const bool closures =
      info->nodes == 0 && (is_code(request) || (request->format == EXPORT_LATEX && !request->nodes));
  int32_t nodes = info->nodes > 0 ? info->nodes : roomy_nodes(info->rows, info->reach);
  if (request->nodes > 0 && !closures) nodes = request->nodes;
  Matrices *matrices = NULL;
  TRY(operator_matrices(op, nodes, &matrices));
  if (!closures) matrices_to_unit_interval(matrices);
  const Writer writer = {info, request, matrices, closures, text};
  const DpsbpStatus status =
      matrices->bits > 0 && request->fractions
          ? FAIL(DPSBP_BAD_INPUT, "%s is derived in floating point; use --digits in place of --fractions",
                 info->name)
          : writers[request->format](&writer);
  matrices_destroy(matrices);
  return status == DPSBP_OK ? text_status(text) : status;
}

DpsbpStatus export_operator(const char *name_or_path, const ExportRequest *request, Text *text) {
  enum { GUARD_BITS = 32 };
  Operator *op = NULL;
  TRY(operator_load_precise(name_or_path, request->digits * 10 / 3 + GUARD_BITS, &op));
  const DpsbpStatus status = write_operator(op, request, text);
  operator_destroy(op);
  return status;
}
