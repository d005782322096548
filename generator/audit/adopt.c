#include "generator/audit/adopt.h"

#include "common/file.h"
#include "common/note.h"
#include "generator/audit/repair.h"
#include "generator/audit/report.h"
#include "generator/import/import.h"
#include "generator/operator/spec.h"

#include <string.h>

/* With fewer, a table's rounding shows beside that of doubles. */
enum { AMPLE_DIGITS = 13 };

bool adopt_is_table(const char *path) {
  static const char *const endings[] = {".json", ".csv", ".mtx", ".table"};
  if (path_ends_with(path, ".lua")) return false;
  bool table = file_is_folder(path);
  for (size_t i = 0; i < COUNT(endings); i++) table |= path_ends_with(path, endings[i]);
  Text text = {0};
  table = table ||
          (file_exists(path) && text_read(&text, path) == DPSBP_OK && !strstr(text_string(&text), "return"));
  text_free(&text);
  return table;
}

/* The file's stem, made a valid name. */
static void name_after(const char *path, char name[NAME_SIZE]) {
  static const char valid[] = "0123456789_-abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
  size_t length = strlen(path);
  while (length > 1 && path[length - 1] == '/') length--;
  Path stem;
  snprintf(stem.text, sizeof stem.text, "%.*s", (int)length, path);
  stem = path_stem(stem.text);
  const bool lettered = *stem.text != '\0' && strchr(strchr(valid, 'a'), *stem.text);
  snprintf(name, NAME_SIZE, "%s%.40s", lettered ? "" : "table", stem.text);
  while (*(name += strspn(name, valid)) != '\0') *name = '_';
}

static DpsbpStatus refuse_failure(const Audit *audit) {
  Text cause = {0};
  report_cause(audit, &cause);
  error_set("the table fails the audit, and is not run: %s", text_string(&cause));
  text_free(&cause);
  return DPSBP_FAILED;
}

static DpsbpStatus check_runnable(const Audit *audit, const Matrices *m, const Matrices *uncertainty) {
  const Shape shape = audit->shape;
  if (!audit_passed(audit)) return refuse_failure(audit);
  if (audit->kind != ENDS_ON_NODES)
    return FAIL(
        DPSBP_BAD_INPUT,
        "the solver cannot run a %s operator, since it joins elements at their end nodes; give a table "
        "with a node at either end of its interval",
        ends_kind_name(audit->kind));
  if (!shape_is_mirrored(m, uncertainty))
    return FAIL(DPSBP_BAD_INPUT,
                "the solver cannot run an asymmetric operator; give a table whose right end is "
                "the mirror image of its left");
  if (shape.width == 0 && m->nodes > MOST_DG_DEGREE + 1)
    return FAIL(DPSBP_BAD_INPUT,
                "the solver cannot run an element of %d nodes, but only of up to %d; if the operator has an "
                "interior stencil, give it on enough nodes to show that in two rows",
                m->nodes, MOST_DG_DEGREE + 1);
  if (shape.rows > MOST_ROWS || 2 * shape.reach > MOST_WIDTH)
    return FAIL(
        DPSBP_BAD_INPUT,
        "the solver cannot run a wide operator, of %d boundary rows and a reach of %d; give one of at "
        "most %d and %d",
        shape.rows, shape.reach, MOST_ROWS, MOST_WIDTH / 2);
  return DPSBP_OK;
}

static DpsbpStatus adopt_audited(const char *path, const Audit *audit, const Matrices *m,
                                 const Matrices *uncertainty, const Text *source, Operator **op) {
  TRY(check_runnable(audit, m, uncertainty));
  const Shape shape = audit->shape;
  const int32_t digits = audit->judgement.digits;
  char name[NAME_SIZE];
  name_after(path, name);
  Text caveat = {0};
  if (digits > 0 && digits < AMPLE_DIGITS)
    text_printf(
        &caveat,
        "%s is good to %d digits: it was adjusted within them to conserve exactly, but its errors will "
        "not fall below that rounding",
        name, digits);
  const OperatorInfo info = {.name = name,
                             .family = "table",
                             .caveat = caveat.data,
                             .order = audit->figures.order,
                             .boundary_order = audit->judgement.verification.boundary_order,
                             .nodes = shape.width > 0 ? 0 : m->nodes,
                             .least_nodes = shape.least_nodes,
                             .rows = shape.rows,
                             .reach = shape.reach,
                             .first = shape.first,
                             .width = shape.width};
  Matrices *repaired = NULL;
  DpsbpStatus status = text_status(&caveat);
  if (status == DPSBP_OK) status = repair_table(m, shape, largest_rounding(m, uncertainty), &repaired);
  if (status == DPSBP_OK)
    status = operator_adopt(&info, &audit->judgement.verification, repaired, text_string(source), op);
  if (status == DPSBP_OK && info.caveat) note_send("%s", info.caveat);
  text_free(&caveat);
  return status;
}

DpsbpStatus adopt_table(const char *path, Operator **op) {
  Table table = {0};
  Text source = {0};
  Audit audit = {0};
  Matrices *uncertainty = NULL;
  DpsbpStatus status = import_table(path, &table, &source);
  if (status == DPSBP_OK) {
    status = text_status(&source);
    if (status == DPSBP_OK) status = audit_table(&table, 0, &uncertainty, &audit);
    if (status == DPSBP_OK) status = adopt_audited(path, &audit, table.matrices, uncertainty, &source, op);
    if (status != DPSBP_OK) error_prefix("%s: ", path);
  }
  matrices_destroy(uncertainty);
  audit_free(&audit);
  text_free(&source);
  table_free(&table);
  return status;
}
