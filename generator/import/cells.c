#include "generator/import/cells.h"

#include "generator/import/complete.h"
#include "generator/import/plan.h"

#include <stdlib.h>
#include <string.h>

static DpsbpStatus check_off_diagonal(const Cell *cell) {
  mpq_t value;
  Written written;
  mpq_init(value);
  DpsbpStatus status = numeral_read(cell->text, value, &written);
  if (status == DPSBP_OK && mpq_sgn(value) != 0)
    status = FAIL(DPSBP_BAD_INPUT, "an entry off the diagonal is not zero; only a diagonal H can be audited");
  mpq_clear(value);
  if (status != DPSBP_OK) error_prefix("h(%d, %d): ", cell->row + 1, cell->column + 1);
  return status;
}

static DpsbpStatus read_cell(const Plan *plan, Part part, const Cell *cell, bool *given, Table *table) {
  const Sheet *sheet = plan->sheets[part];
  Entry entry = {part, cell->row, cell->column};
  if (!part_is_matrix(part)) {
    if (sheet->rows > 1 && sheet->columns > 1 && cell->row != cell->column) return check_off_diagonal(cell);
    if (cell->column > cell->row) entry.row = cell->column;
  }
  mpq_ptr value = entry_value(table->given, entry);
  given += entry_index(table->given, entry);
  const DpsbpStatus status = *given ? FAIL(DPSBP_BAD_INPUT, "given twice; keep one")
                                    : numeral_read(cell->text, value, table_written(table, entry));
  *given = true;
  if (cell->negated) mpq_neg(value, value);
  if (status != DPSBP_OK) error_prefix("%s: ", entry_name(table->form, entry).text);
  return status;
}

/* The cells of `sheet` go to the part, but those of an interior stencil go to the row after the closure. */
static DpsbpStatus read_part(const Plan *plan, Part part, const Sheet *sheet, Table *table) {
  bool *given = calloc(part_size(table->given, part), sizeof *given);
  DpsbpStatus status = given ? DPSBP_OK : OUT_OF_MEMORY();
  for (size_t i = 0; status == DPSBP_OK && i < sheet->count; i++) {
    Cell cell = sheet->cells[i];
    if (sheet == plan->interior) {
      cell.column += cell.row + plan->form.rows + plan->first;
      cell.row = plan->form.rows;
    }
    status = read_cell(plan, part, &cell, given, table);
    if (status != DPSBP_OK && cell.line > 0) error_prefix("line %d: ", cell.line);
  }
  free(given);
  return status;
}

/* Where both marks occur, one of them may group thousands: 1,234 beside 0.5. */
static DpsbpStatus check_decimal_marks(const Sheet sheets[KEY_COUNT]) {
  const Cell *point = NULL, *comma = NULL;
  for (Key key = 0; key < KEY_COUNT; key++)
    for (size_t i = 0; i < sheets[key].count; i++) {
      const Cell *cell = &sheets[key].cells[i];
      if (!point && strchr(cell->text, '.')) point = cell;
      if (!comma && strchr(cell->text, ',')) comma = cell;
    }
  if (!point || !comma) return DPSBP_OK;
  error_set(
      "\"%.40s\" is ambiguous, since \"%.40s\" has a decimal point; use one decimal mark throughout, and "
      "no thousands separator",
      comma->text, point->text);
  if (comma->line > 0) error_prefix("line %d: ", comma->line);
  return DPSBP_BAD_INPUT;
}

static DpsbpStatus read_parts(const Sheet sheets[KEY_COUNT], const Plan *plan, Table *table) {
  for (Part part = 0; part < PART_COUNT; part++)
    if (plan->sheets[part]) TRY(read_part(plan, part, plan->sheets[part], table));
  if (plan->interior) TRY(read_part(plan, PART_D_PLUS, plan->interior, table));
  TRY(check_decimal_marks(sheets));
  return table_complete(table);
}

DpsbpStatus sheets_to_table(const Sheet sheets[KEY_COUNT], Table *table) {
  Plan plan;
  TRY(plan_table(sheets, &plan));
  TRY(table_create(plan.nodes, plan.form, table));
  const DpsbpStatus status = read_parts(sheets, &plan, table);
  if (status != DPSBP_OK) table_free(table);
  return status;
}

DpsbpStatus wide_sheet_to_table(const Sheet *wide, Table *table) {
  const int32_t n = wide->rows;
  const bool single = wide->columns == (int64_t)n + 2;
  if (!single && wide->columns != 2 * (int64_t)n + 2)
    return FAIL(DPSBP_BAD_INPUT,
                "the table has %d rows and %d columns; give a row for each of the N nodes, with the 2N + 2 "
                "columns [x h d_plus d_minus] or the N + 2 columns [x h d]",
                n, wide->columns);
  const int32_t first_column[PART_COUNT] = {0, 1, 2, 2 + n};
  const Key keys[PART_COUNT] = {KEY_X, KEY_H, single ? KEY_D : KEY_D_PLUS, KEY_D_MINUS};
  Sheet sheets[KEY_COUNT] = {0};
  for (Part part = 0; part < (single ? PART_D_MINUS : PART_COUNT); part++)
    sheets[keys[part]] = (Sheet){.rows = n, .columns = part_is_matrix(part) ? n : 1};
  DpsbpStatus status = DPSBP_OK;
  for (size_t i = 0; status == DPSBP_OK && i < wide->count; i++) {
    Cell cell = wide->cells[i];
    Part part = PART_D_MINUS;
    while (cell.column < first_column[part]) part--;
    cell.column -= first_column[part];
    status = sheet_add(&sheets[keys[part]], cell);
  }
  if (status == DPSBP_OK) status = sheets_to_table(sheets, table);
  sheets_free(sheets);
  return status;
}
