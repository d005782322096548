#include "generator/import/sheet.h"

#include "common/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

DpsbpStatus sheet_add(Sheet *sheet, Cell cell) {
  if (sheet->count == sheet->capacity) {
    const size_t capacity = 2 * sheet->capacity + 64;
    Cell *cells = realloc(sheet->cells, capacity * sizeof *cells);
    if (!cells) return OUT_OF_MEMORY();
    sheet->cells = cells;
    sheet->capacity = capacity;
  }
  sheet->cells[sheet->count++] = cell;
  if (cell.row >= sheet->rows) sheet->rows = cell.row + 1;
  if (cell.column >= sheet->columns) sheet->columns = cell.column + 1;
  return DPSBP_OK;
}

void sheet_free(Sheet *sheet) {
  free(sheet->cells);
  *sheet = (Sheet){0};
}

void sheets_free(Sheet sheets[PART_COUNT]) {
  for (Part part = 0; part < PART_COUNT; part++) sheet_free(&sheets[part]);
}

static bool is_vector(const Sheet *sheet) { return sheet->rows == 1 || sheet->columns == 1; }

static int32_t longer_side(const Sheet *sheet) {
  return sheet->rows > sheet->columns ? sheet->rows : sheet->columns;
}

static DpsbpStatus check_shape(const Sheet *sheet, Part part, int32_t n) {
  const char *name = part_names[part];
  if (!part_is_matrix(part) && is_vector(sheet)) {
    if (longer_side(sheet) == n) return DPSBP_OK;
    return FAIL(DPSBP_BAD_INPUT, "%s has %d entries, but x has %d; give one for each node", name,
                longer_side(sheet), n);
  }
  if (part == PART_X)
    return FAIL(DPSBP_BAD_INPUT, "x is %d by %d; give the nodes as one row or one column", sheet->rows,
                sheet->columns);
  if (sheet->sparse ? longer_side(sheet) <= n : sheet->rows == n && sheet->columns == n) return DPSBP_OK;
  return FAIL(DPSBP_BAD_INPUT, "%s is %d by %d, but x has %d nodes; give the whole %d by %d matrix", name,
              sheet->rows, sheet->columns, n, n, n);
}

static DpsbpStatus check_shapes(const Sheet sheets[PART_COUNT], int32_t n) {
  for (Part part = 0; part < PART_COUNT; part++)
    if (longer_side(&sheets[part]) == 0)
      return FAIL(DPSBP_BAD_INPUT, "%s is missing or empty; give x, h, d_plus and d_minus", part_names[part]);
  if (n < 2 || n > TABLE_MOST_NODES)
    return FAIL(DPSBP_BAD_INPUT, "x has %d node%s; give the operator on 2 to %d nodes", n, n == 1 ? "" : "s",
                TABLE_MOST_NODES);
  for (Part part = 0; part < PART_COUNT; part++) TRY(check_shape(&sheets[part], part, n));
  return DPSBP_OK;
}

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

static DpsbpStatus read_cell(const Sheet *sheet, const Cell *cell, Part part, bool *given, Table *table) {
  Entry entry = {part, cell->row, cell->column};
  if (!part_is_matrix(part)) {
    if (!is_vector(sheet) && cell->row != cell->column) return check_off_diagonal(cell);
    if (cell->column > cell->row) entry.row = cell->column;
  }
  mpq_ptr value = entry_value(table->matrices, entry);
  given += entry_index(table->matrices, entry);
  const DpsbpStatus status = *given ? FAIL(DPSBP_BAD_INPUT, "given twice; keep one")
                                    : numeral_read(cell->text, value, table_written(table, entry));
  *given = true;
  if (cell->negated) mpq_neg(value, value);
  if (status != DPSBP_OK) error_prefix("%s: ", entry_name(entry).text);
  return status;
}

static DpsbpStatus read_part(const Sheet *sheet, Part part, Table *table) {
  bool *given = calloc(part_size(table->matrices, part), sizeof *given);
  DpsbpStatus status = given ? DPSBP_OK : OUT_OF_MEMORY();
  for (size_t i = 0; status == DPSBP_OK && i < sheet->count; i++) {
    const Cell *cell = &sheet->cells[i];
    status = read_cell(sheet, cell, part, given, table);
    if (status != DPSBP_OK && cell->line > 0) error_prefix("line %d: ", cell->line);
  }
  free(given);
  return status;
}

/* Where both marks occur, one of them may group thousands: 1,234 beside 0.5. */
static DpsbpStatus check_decimal_marks(const Sheet sheets[PART_COUNT]) {
  const Cell *point = NULL, *comma = NULL;
  for (Part part = 0; part < PART_COUNT; part++)
    for (size_t i = 0; i < sheets[part].count; i++) {
      const Cell *cell = &sheets[part].cells[i];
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

DpsbpStatus sheets_to_table(const Sheet sheets[PART_COUNT], Table *table) {
  const int32_t n = longer_side(&sheets[PART_X]);
  TRY(check_shapes(sheets, n));
  TRY(table_create(n, table));
  DpsbpStatus status = DPSBP_OK;
  for (Part part = 0; status == DPSBP_OK && part < PART_COUNT; part++)
    status = read_part(&sheets[part], part, table);
  if (status == DPSBP_OK) status = check_decimal_marks(sheets);
  if (status != DPSBP_OK) table_free(table);
  return status;
}

DpsbpStatus wide_sheet_to_table(const Sheet *wide, Table *table) {
  const int32_t n = wide->rows;
  if (wide->columns != 2 * (int64_t)n + 2)
    return FAIL(DPSBP_BAD_INPUT,
                "the table has %d rows and %d columns; give a row for each of the N nodes, with the 2N + 2 "
                "columns [x h d_plus d_minus]",
                n, wide->columns);
  const int32_t first_column[PART_COUNT] = {0, 1, 2, 2 + n};
  Sheet sheets[PART_COUNT];
  for (Part part = 0; part < PART_COUNT; part++)
    sheets[part] = (Sheet){.rows = n, .columns = part_is_matrix(part) ? n : 1};
  DpsbpStatus status = DPSBP_OK;
  for (size_t i = 0; status == DPSBP_OK && i < wide->count; i++) {
    Cell cell = wide->cells[i];
    Part part = PART_D_MINUS;
    while (cell.column < first_column[part]) part--;
    cell.column -= first_column[part];
    status = sheet_add(&sheets[part], cell);
  }
  if (status == DPSBP_OK) status = sheets_to_table(sheets, table);
  sheets_free(sheets);
  return status;
}

DpsbpStatus check_version(const char *version) {
  double number = 0;
  if (!text_to_number(version, &number) || number < 1)
    return FAIL(DPSBP_BAD_INPUT, "\"%.40s\" is not a format version; write %d, or leave it out", version,
                TABLE_VERSION);
  if (number > TABLE_VERSION)
    return FAIL(DPSBP_BAD_INPUT,
                "the file has format version %.40s, and this program reads up to %d; update dpsbp", version,
                TABLE_VERSION);
  return DPSBP_OK;
}

DpsbpStatus check_version_comment(const char *comment) {
  const char *phrase = strstr(comment, "format version ");
  char version[16];
  if (!phrase || sscanf(phrase, "format version %15[0-9]", version) != 1) return DPSBP_OK;
  return check_version(version);
}

char *take_line(char **rest) {
  char *line = *rest;
  if (*line == '\0') return NULL;
  *rest += strcspn(line, "\n");
  if (**rest != '\0') *(*rest)++ = '\0';
  return line;
}
